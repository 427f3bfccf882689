#include "tools/dev/history/office_history.hpp"

#include "domain/platform/threads.hpp"
#include "tools/dev/generator/input_text.hpp"
#include "tools/dev/history/invented_quarter.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

void join_work(OfficeWork part, OfficeWork& whole) {
  whole.files.merge(part.files);
  std::ranges::move(part.steps, std::back_inserter(whole.steps));
  std::ranges::move(part.movements, std::back_inserter(whole.movements));
  std::ranges::move(part.statement_days, std::back_inserter(whole.statement_days));
}

/// Each is imported on the evening of its last day.
void add_bank_statements(Money balance, OfficeWork& work) {
  std::ranges::stable_sort(work.movements, {}, &BankMovement::booked);
  work.statement_days.push_back(work.movements.back().booked.date());
  auto next = work.movements.begin();
  for (const Date day : std::set(work.statement_days.begin(), work.statement_days.end())) {
    const std::string name = fmt::format("bank-{}.csv", day.text());
    std::string& text = work.files[name] = "statement_of,booked,amount,balance,reference,text\n";
    for (; next != work.movements.end() && next->booked.date() <= day; ++next) {
      put_row(text, {invented_bank_account, next->booked.text(), next->amount.text(), (balance += next->amount).text(),
                     next->reference, next->text});
    }
    work.steps.push_back({Moment::of(day, 18 * 3600), "import " + name});
  }
}

}  // namespace

Report generate_history(const GenerateRequest& request, int months) {
  const InventedMarket market(request.size, 1, request.seed);
  const Period first = request.period.plus(1 - months);
  std::vector<std::vector<Period>> quarters((months + 2) / 3);
  for (int month = 0; month < months; ++month) quarters[month / 3].push_back(first.plus(month));
  OfficeWork work = opening_work(market, first);
  const auto rehearse = [&](std::size_t i) { return quarter_of(market, first, quarters[i]); };
  for (OfficeWork& each : parallel_map(quarters.size(), request.threads, rehearse)) join_work(std::move(each), work);
  add_bank_statements(
      {invented_deposit.units * std::ranges::count(market.accounts, Category::customer, &Account::category)}, work);

  std::ranges::stable_sort(work.steps, {}, &OfficeStep::at);
  std::string& steps = work.files["steps.sh"];
  for (const auto& [at, words] : work.steps) {
    std::string time = at.text();
    std::ranges::replace(time, ' ', 'T');
    steps += fmt::format("tuos {} --at {}\n", words, time);
  }
  make_folder(request.folder);
  for (const auto& [name, text] : work.files) write_new(request.folder + "/" + name, text);

  Report report;
  Table table{{"first"}, {"last"}, {"accounts", Cells::count}, {"commands", Cells::count}};
  table.add(
      {first.text(), request.period.text(), std::to_string(market.accounts.size()), std::to_string(work.steps.size())});
  report.add(std::move(table));
  report.say(fmt::format("Wrote an invented history. Enter it into a new database with `cd {} && sh -e steps.sh`.",
                         shell_word(request.folder)));
  return report;
}

}  // namespace tuos
