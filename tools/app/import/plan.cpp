#include "tools/app/import/plan.hpp"

#include <set>

#include "domain/platform/threads.hpp"
#include "tools/app/import/bank_statements.hpp"

namespace tuos {

Plan::Count& Plan::Count::operator+=(const Count& more) {
  rows += more.rows;
  events += more.events;
  if (more.centavos) centavos = centavos.value_or(0) + *more.centavos;
  energy = {energy[0] + more.energy[0], energy[1] + more.energy[1]};
  replaced.insert(more.replaced.begin(), more.replaced.end());
  return *this;
}

void sort_files(ParsedFiles& files) {
  std::stable_sort(files.begin(), files.end(), [](const auto& a, const auto& b) {
    return std::tie(a->kind, a->source) < std::tie(b->kind, b->source);
  });
}

std::vector<Date> days_in(const ParsedFiles& files, const Limits& limits) {
  std::set<Date> days;
  for (const auto& file : files) {
    for (const Date day : file->rows.days()) days.insert(day);
  }
  if (days.size() > limits.days) {
    throw Refusal("nothing was imported: the files cover {} trading days, and the limit is {}", days.size(),
                  limits.days);
  }
  return {days.begin(), days.end()};
}

void plan_files(const ParsedFiles& files, const std::vector<Date>& days, Reference& reference,
                const ImportContext& context, unsigned threads,
                const std::function<void(Plan, std::size_t days_done)>& accept) {
  constexpr std::size_t worth_a_thread = 1000;
  std::vector<Plan> plans(days.size() + 1);
  plans[0] = plan_facts(files, reference, context);
  Plan bank = plan_bank_statements(files, context);
  const bool shared = threads > 1 && (days.size() > 1 || plans[0].events.size() > worth_a_thread);
  // The days can use the memory of a large register's rows.
  for (const auto& file : files) file->facts = std::vector<Fact>();
  // One more, since the thread that accepts mostly waits for the database.
  in_order(
      plans.size(), shared ? threads + 1 : 1,
      [&](std::size_t i) {
        if (i > 0) plans[i] = plan_day(files, days[i - 1], context);
      },
      [&](std::size_t i) { accept(std::move(plans[i]), i); });
  accept(std::move(bank), 0);
}

}  // namespace tuos
