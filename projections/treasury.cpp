#include "projections/treasury.hpp"

#include "billing/statements/bill.hpp"
#include "projections/parallel.hpp"

namespace tuos {
namespace {

/// The periods that have begun, and have data and no run.
std::vector<Period> unbilled_periods(const Snapshot& snapshot, Date today) {
  std::set<Period> billed;
  for (const RunHeader& header : snapshot.run_headers()) billed.insert(header.run.order.id.period);
  std::vector<Period> periods = snapshot.source().periods(snapshot.position());
  std::erase_if(periods, [&](Period period) { return billed.contains(period) || period.first_day() >= today; });
  return periods;
}

}  // namespace

Books books_of(const Snapshot& snapshot) {
  Books books{snapshot.reference(), snapshot.cash(), snapshot.disputes()};
  const std::vector<RunHeader>& headers = snapshot.run_headers();
  const auto read = [&](std::size_t i) {
    return std::optional(RunBills(snapshot.run(headers[i]), headers[i].position));
  };
  for (auto& bills : parallel_map(headers.size(), snapshot.threads(), read)) books.runs.push_back(std::move(*bills));
  return books;
}

Unbilled::Unbilled(const Snapshot& snapshot, Date today) {
  ByName<Money> earlier;
  for (const Period period : unbilled_periods(snapshot, today)) {
    std::vector<Date> days = period.days();
    std::erase_if(days, [&](Date day) { return day >= today; });
    PeriodResult so_far;
    for (DayResult& day : snapshot.settle(days).days) {
      if (!day.settled()) left_out.push_back(day.day);
      if (day.amounts.empty()) continue;
      ByName<Money>& totals = running[day.day] = earlier;
      so_far.days.push_back(std::move(day));
      for (const auto& [key, line] : snapshot.billing(period).bill_of(so_far).lines) {
        if (!is_memo(key.charge)) totals[key.member] -= line.amount;
      }
    }
    if (!running.empty()) earlier = running.rbegin()->second;
  }
}

NoticeRequest notice_request(const Snapshot& snapshot, Moment at, Delivery delivery) {
  const auto estimate = std::make_shared<std::optional<Unbilled>>();
  return {at, delivery, [&snapshot, estimate, at](const std::string& member) {
            if (!*estimate) estimate->emplace(snapshot, at.date());
            const auto& running = (*estimate)->running;
            return running.empty() ? Money{} : value_in(running.rbegin()->second, member);
          }};
}

std::vector<PlannedPayout> payout_at(const Snapshot& snapshot, const RunId& run, Moment at) {
  return snapshot.formulas().plan_payout(books_of(snapshot), snapshot.undated_events(), run, at);
}

std::vector<Timed<Notice>> notices_at(const Snapshot& snapshot, Moment at, Delivery delivery) {
  return snapshot.formulas().notices_due(books_of(snapshot), snapshot.undated_events(),
                                         notice_request(snapshot, at, delivery));
}

}  // namespace tuos
