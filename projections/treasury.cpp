#include "projections/treasury.hpp"

#include <ranges>

#include "domain/platform/threads.hpp"
#include "projections/own_period.hpp"
#include "projections/publications.hpp"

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

/// The days with a node in those periods after the last billed one that have no data. Before any run, the first period
/// with data begins the market.
std::vector<Date> days_with_no_data(const LogView& view, const std::map<Period, std::vector<Market>>& with_data,
                                    Date today) {
  std::optional<Period> last;
  for (const RunHeader& header : view.run_headers()) last = std::max(last, std::optional(header.run.order.id.period));
  if (!last && !with_data.empty()) last = with_data.begin()->first;
  std::vector<Date> days;
  for (Date day = last ? last->last_day() + 1 : today; day < today; ++day) {
    if (!with_data.contains(Period::containing(day)) && !view.reference().parties.nodes(day).empty())
      days.push_back(day);
  }
  return days;
}

ByName<Money> totals_over(const std::vector<ByName<Money>>& cycles, const SecurityFormulas& formulas) {
  ByName<std::vector<Money>> amounts;
  for (const ByName<Money>& cycle : cycles) {
    for (const auto& [member, amount] : cycle) amounts[member].push_back(amount);
  }
  ByName<Money> totals;
  for (const auto& [member, own] : amounts) totals[member] = formulas.unbilled_total(own);
  return totals;
}

}  // namespace

ByName<Money> payable_on(const Bill& bill) {
  ByName<Money> payable;
  for (const auto& [key, line] : bill.lines) {
    if (!is_memo(key.charge)) payable[key.member] -= line.amount;
  }
  return payable;
}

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

bool holds_own_data(const LogView& view, const PeriodResult& settled) {
  if (std::ranges::none_of(settled.days, &DayResult::partial) || has_computed_run(view)) return false;
  const Period period = Period::containing(settled.days.front().day);
  std::set<std::string> members;
  for (const std::string& each : accounts_with_data(view, period))
    members.insert(view.reference().parties.holder(each, period.last_day()).member);
  return members.size() == 1;
}

std::map<Date, ByName<Money>> own_payable(const LogView& view, Period period, Date today) {
  const OwnPeriod own(view, {.period = period, .today = today});
  std::map<Date, ByName<Money>> running;
  ByName<Exact> sums;
  for (const DayResult& day : own.settled.days) {
    for (const auto& [key, sum] : day.amounts) {
      if (!is_memo(key.charge) && own.lines.contains({{key.account, ""}, key.charge}))
        sums[view.reference().parties.holder(key.account, day.day).member] -= in_pesos(key.charge, sum.amount);
    }
    ByName<Money>& payable = running[day.day];
    for (const auto& [member, sum] : sums) payable[member] = round_to_centavo(sum);
  }
  return running;
}

Unbilled::Unbilled(const LogView& view, Date today) {
  const std::map<Period, std::vector<Market>> periods = unbilled_periods(view, today);
  std::vector<ByName<Money>> cycles;
  for (const auto& [period, markets] : periods) {
    std::vector<Date> days = period.days();
    std::erase_if(days, [&](Date day) { return day >= today; });
    std::vector<PeriodResult> settled;
    for (const Market market : markets) settled.push_back(view.in(market).settle(days));
    if (holds_own_data(view, settled.front())) {
      is_own = true;
      // The log has no payments, so a bill whose time has passed is taken as paid.
      if (timetable(period, view.reference().rules).payment.due.date() < today) continue;
      for (const Market market : markets) {
        cycles.emplace_back();
        for (const auto& [day, payable] : own_payable(view.in(market), period, today)) {
          cycles.back() = by_cycle[{period, market}] = payable;
          if (day < today) running[day] = totals_over(cycles, view.formulas().security);
        }
      }
      continue;
    }
    std::ranges::copy(settled.front().whole_market_cautions(), std::back_inserter(cautions));
    std::vector<PeriodResult> so_far(markets.size());
    const std::size_t first = cycles.size();
    cycles.resize(first + markets.size());
    for (std::size_t day = 0; day < days.size(); ++day) {
      if (std::ranges::any_of(settled, [&](const PeriodResult& each) { return !each.days[day].settled(); }))
        left_out.push_back(days[day]);
      if (std::ranges::all_of(settled, [&](const PeriodResult& each) { return each.days[day].amounts.empty(); }))
        continue;
      for (std::size_t i = 0; i < markets.size(); ++i) {
        if (!settled[i].days[day].amounts.empty()) so_far[i].days.push_back(settled[i].days[day]);
        Billing billing = view.billing(period);
        billing.market = markets[i];
        cycles[first + i] = by_cycle[{period, markets[i]}] = payable_on(billing.bill_of(so_far[i]));
      }
      running[days[day]] = totals_over(cycles, view.formulas().security);
    }
  }
  std::ranges::copy(days_with_no_data(view, periods, today), std::back_inserter(left_out));
  std::ranges::sort(left_out);
}

Money Unbilled::estimate(const std::string& member) const {
  return running.empty() ? Money{} : value_in(running.rbegin()->second, member);
}

UnbilledTrading Unbilled::of(const std::string& member, const Register& parties) const {
  UnbilledTrading trading{.estimate = estimate(member)};
  std::ranges::copy_if(left_out, std::back_inserter(trading.left_out), [&](Date day) {
    return std::ranges::any_of(parties.nodes(day),
                               [&](const Node& node) { return parties.holder(node.account, day).member == member; });
  });
  return trading;
}

NoticeRequest notice_request(const LogView& view, Moment at, Delivery delivery) {
  const Lazy<Unbilled> unbilled([&view, at] { return Unbilled(view, at.date()); });
  return {at, delivery, [unbilled](const std::string& member) { return unbilled->estimate(member); }};
}

std::vector<Timed<Notice>> notices_at(const LogView& view, Moment at, Delivery delivery) {
  return view.formulas().notices_due(books_of(view), view.sparse_events(), notice_request(view, at, delivery));
}

}  // namespace tuos
