#include "projections/treasury.hpp"

#include <ranges>

#include "billing/statements/bill.hpp"
#include "domain/platform/threads.hpp"

namespace tuos {
namespace {

/// The periods that have begun and have data, each with the markets that have no run for it.
std::map<Period, std::vector<Market>> unbilled_periods(const LogView& view, Date today) {
  std::set<Cycle> billed;
  for (const RunHeader& header : view.run_headers()) billed.insert(header.run.order.id.cycle());
  std::map<Period, std::vector<Market>> periods;
  for (const Period period : view.source().periods(view.position())) {
    for (const Market market : both_markets) {
      const bool exists = market == Market::energy || view.reference().rules.bills_reserve_apart(period.range());
      if (exists && !billed.contains({period, market}) && period.first_day() < today) periods[period].push_back(market);
    }
  }
  return periods;
}

}  // namespace

Books books_of(const LogView& view) {
  const HeadStart start = view.head_start();
  const Calculation& formulas = view.formulas();
  Books books{formulas.ledger,  formulas.security, view.reference(), view.cash(), view.disputes(), {},
              start.checkpoint, start.billed};
  for (const RunHeader& header : view.run_headers()) books.runs.push_back(view.bills(header));
  std::map<Cycle, Moment> next_issued;
  std::vector<const RunBills*> unread;
  for (RunBills& run : std::views::reverse(books.runs)) {
    Moment& next = next_issued.try_emplace(run.id.cycle(), never).first->second;
    run.followed = std::exchange(next, std::min(next, run.issued));
    if (run.id.kind != RunKind::preliminary && run.event > start.position && !run.amounts.is_made())
      unread.push_back(&run);
  }
  // Every ledger needs these. A few are read sooner than a second connection opens.
  if (unread.size() > 4) in_order(unread.size(), view.threads(), [&](std::size_t i) { unread[i]->members(); }, nullptr);
  return books;
}

Books books_with_journal(const LogView& view) {
  Books books = books_of(view);
  books.checkpoint = nullptr;
  return books;
}

Unbilled::Unbilled(const LogView& view, Date today) {
  ByName<Money> earlier;
  for (const auto& [period, markets] : unbilled_periods(view, today)) {
    std::vector<Date> days = period.days();
    std::erase_if(days, [&](Date day) { return day >= today; });
    std::vector<PeriodResult> settled;
    for (const Market market : markets) settled.push_back(view.in(market).settle(days));
    std::vector<PeriodResult> so_far(markets.size());
    for (std::size_t day = 0; day < days.size(); ++day) {
      if (std::ranges::any_of(settled, [&](const PeriodResult& each) { return !each.days[day].settled(); }))
        left_out.push_back(days[day]);
      if (std::ranges::all_of(settled, [&](const PeriodResult& each) { return each.days[day].amounts.empty(); }))
        continue;
      ByName<Money>& totals = running[days[day]] = earlier;
      for (std::size_t i = 0; i < markets.size(); ++i) {
        if (!settled[i].days[day].amounts.empty()) so_far[i].days.push_back(settled[i].days[day]);
        Billing billing = view.billing(period);
        billing.market = markets[i];
        for (const auto& [key, line] : billing.bill_of(so_far[i]).lines) {
          if (!is_memo(key.charge)) totals[key.member] -= line.amount;
        }
      }
    }
    if (!running.empty()) earlier = running.rbegin()->second;
  }
}

NoticeRequest notice_request(const LogView& view, Moment at, Delivery delivery) {
  const auto estimate = std::make_shared<std::optional<Unbilled>>();
  return {at, delivery, [&view, estimate, at](const std::string& member) {
            if (!*estimate) estimate->emplace(view, at.date());
            const auto& running = (*estimate)->running;
            return running.empty() ? Money{} : value_in(running.rbegin()->second, member);
          }};
}

std::vector<Timed<Notice>> notices_at(const LogView& view, Moment at, Delivery delivery) {
  return view.formulas().notices_due(books_of(view), view.sparse_events(), notice_request(view, at, delivery));
}

}  // namespace tuos
