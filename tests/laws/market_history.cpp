#include "tests/laws/market_history.hpp"

#include <ranges>

#include "billing/cash/ledger.hpp"
#include "billing/prudential/standing.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

using StepKind = BillingStep::Kind;

constexpr std::int64_t a_minute = 60'000'000;

Moment morning_of(Date day) { return Moment::of(day, 9 * 3600); }

Features drawn_features(Random& random) {
  Features features;
  for (int each = 0; each <= static_cast<int>(Feature::no_interest); ++each) {
    const auto feature = static_cast<Feature>(each);
    if (random.one_in(feature == Feature::hold || feature <= Feature::tax_tags ? 2 : 3)) features.add(feature);
  }
  return features;
}

std::string receipt_file(int number, const std::string& member, Money amount, Moment received) {
  return fmt::format("payment,member,amount,received\nBANK-{},{},{},{}\n", number, member, amount.text(),
                     received.text());
}

}  // namespace

Moment MarketHistory::start() { return moment("2026-07-14 09:00"); }
Moment MarketHistory::end() { return moment("2026-11-02 09:00"); }

MarketHistory::MarketHistory(std::uint64_t seed)
    : random{seed}, features(drawn_features(random)), facts(random, features) {
  plan_register();
  for (const Period period : traded_periods) plan_period(period);
  plan_corrections();
  for (int count = 0; count < 10; ++count) plan(any_time(start(), 100), [this] { pay_carelessly(); });
  for (int count = 0; count < 36; ++count) plan(any_time(start(), 100), [this] { draw_step(""); });
  for (const char* often : {"payout", "payout", "payout", "payout", "write-off", "notices", "notices", "notices"})
    plan(any_time(moment("2026-07-27 09:00"), 80), [this, often] { draw_step(often); });
  plan(end(), [this] { std::ranges::for_each(traded_periods, [this](Period period) { adjust(period); }); });
}

void MarketHistory::plan(Moment at, std::function<void()> step) { planned_.emplace(at, std::move(step)); }

Moment MarketHistory::any_time(Moment from, int days) {
  return {from.microseconds + random.between(0, std::int64_t{days} * 24 * 60) * a_minute};
}

void MarketHistory::run_until(Moment until, const Watcher& watcher) {
  watcher_ = &watcher;
  while (!planned_.empty() && planned_.begin()->first <= until && !::testing::Test::HasFailure()) {
    const auto next = planned_.extract(planned_.begin());
    now = next.key();
    next.mapped()();
  }
  watcher_ = nullptr;
}

Answer MarketHistory::take(const Command& command) {
  const LogView before = office.now();
  Answer answer = office.run(command);
  if (answer.recorded) {
    accepted.insert(command.operation);
    if (const auto feature = feature_of(command)) features.add(*feature);
    if (command.operation.starts_with("issue")) plan_own_payments();
  }
  if (watcher_ != nullptr) (*watcher_)(command, answer, before);
  return answer;
}

void MarketHistory::take_billing(Command command, StepKind kind) {
  const Answer answer = take(command);
  EXPECT_FALSE(command.operation == "import" && answer.refusal) << answer.refusal.value_or("").text();
  if (!answer.refusal) billing.push_back({std::move(command), kind});
}

void MarketHistory::plan_import(Moment at, std::string csv, StepKind kind) {
  plan(at, [this, csv = std::move(csv), kind] { take_billing(upload(csv, now), kind); });
}

void MarketHistory::plan_register() {
  const Moment at = moment("2026-05-04 09:00");
  plan_import(at, facts.parameters(), StepKind::setting);
  plan_import(at, facts.accounts(false), StepKind::accounts);
  plan_import(at, facts.nodes(), StepKind::setting);
  std::string securities = "security,member,form,amount,from\nS-P,P,cash,90000000,2026-01-01\n";
  for (const char* member : {"G1", "B1", "B2"})
    securities += fmt::format("S-{0},{0},cash,{1},2026-01-01\n", member, random.between(1, 900'000));
  plan(at, [this, securities] {
    office.must(upload(securities, now));
    // What it was paid could be owed back, which its own reckoning of its bills would miss.
    office.must({"member hold", {{"member", paying_member}, {"reason", "Decided"}}, now});
  });
}

void MarketHistory::plan_period(Period period) {
  for (std::string& csv : facts.trading(period)) plan_import(morning_of(trading_day(period) + 1), std::move(csv));
  for (const Market market : both_markets) {
    if (market == Market::reserve && !features.has(Feature::reserve_market)) continue;
    const auto issue = [=, this](const char* operation, int days) {
      plan(morning_of(period.last_day() + days),
           [=, this] { take_billing({operation, {{"period", period.text()}, {"market", name_of(market)}}, now}); });
    };
    if (random.one_in(2)) issue("issue preliminary", 6);
    issue("issue final", market == Market::reserve ? 14 : 18);
  }
  if (!features.has(Feature::hold) || period == traded_periods.back() || (period.month > 6 && random.one_in(2))) return;
  const auto [hold, releases] = facts.hold_and_releases("H-" + period.text(), period);
  const Moment ordered = any_time(morning_of(period.last_day()), 36);
  plan_import(ordered, hold, StepKind::hold);
  plan_import(any_time(ordered, 50), releases, StepKind::hold);
}

void MarketHistory::plan_corrections() {
  if (features.has(Feature::exemption)) {
    const Moment ordered = any_time(morning_of(traded_periods.front().last_day()), 30);
    plan_import(ordered, facts.ordered_prices());
    plan_import(ordered, facts.exemption(), StepKind::exemption);
  }
  if (features.has(Feature::corrected_member))
    plan_import(any_time(start(), 70), facts.accounts(true), StepKind::accounts);
  for (const Period period : traded_periods) {
    if (random.one_in(3)) continue;
    const Moment at = any_time(morning_of(period.last_day() + 19), 45);
    plan_import(at, facts.corrected_reading(period));
    plan(at, [this, period] {
      const std::string id = "M-" + period.text();
      if (random.one_in(2)) return adjust(period);
      const Input reason("reason", "Decided");
      take_billing({"dispute open", {{"dispute", id}, {"period", period.text()}, {"account", "G1"}, reason}, now});
      take_billing({"dispute decide", {{"dispute", id}, {"decision", "reject"}, reason}, now});
      take_billing({"dispute lodge", {{"dispute", id}, reason}, now});
      take_billing({"dispute resolve", {{"dispute", id}, reason}, now});
      adjust(period, id);
    });
  }
  if (random.one_in(3)) return;
  plan(any_time(start(), 10), [this] {
    for (const char* step : {"claim file", "claim complete", "claim approve"}) draw_step(step);
  });
}

void MarketHistory::adjust(Period period, const std::string& dispute) {
  for (const Market market : both_markets) {
    if (market == Market::reserve && !features.has(Feature::reserve_market)) continue;
    const Input grounds =
        dispute.empty() || market == Market::reserve ? Input("reason", "Decided") : Input("dispute", dispute);
    take_billing({"issue adjustment",
                  {{"period", period.text()}, {"market", name_of(market)}, grounds, {"override", "Late"}},
                  now});
  }
}

void MarketHistory::draw_step(const std::string& name) {
  const std::vector<const Operation*>& all = money_operations();
  const Operation& operation =
      name.empty() ? *all.at(random.between(0, std::ssize(all) - 1)) : *operations().find(name);
  if (operation.name == "import") return pay_carelessly();
  const Command command = drawn_step(operation, office, random, now);
  if (is_of_billing(command)) return take_billing(command);
  take(command);
}

void MarketHistory::pay_carelessly() {
  const Ledger ledger(office.books(), {now});
  const std::string& member = careless_members.at(random.between(0, std::ssize(careless_members) - 1));
  const Money owes = ledger.owes(member) + ledger.written_off(member);
  const Money amount{random.one_in(2) && owes.positive() ? owes.units : random.between(1, owes.units + 20'000'000)};
  const Moment received{now.microseconds - (random.one_in(4) ? random.between(0, 20'000) * a_minute : 0)};
  take(upload(receipt_file(++receipts_, member, amount, received), now));
}

/// It goes by its statements alone. By each due time it has paid all that is due by then, and it may pay on a
/// preliminary.
void MarketHistory::plan_own_payments() {
  const RunBills& issued = office.books().runs.back();
  if (!seen_runs_.insert(issued.event).second) return;
  const Moment due = issued.due;
  const auto billed_by_then = [this, due](bool with_preliminaries) {
    const Books& books = office.books();
    Money total;
    for (const RunBills& run : books.runs) {
      const bool counts = run.id.kind != RunKind::preliminary || (with_preliminaries && run.followed == never);
      if (counts && run.due <= due) total += std::max(-value_in(run.members(), paying_member).net(), Money{});
    }
    return total;
  };
  if (random.one_in(2)) plan(any_time(now, 3), [=, this] { pay_in_time(billed_by_then(true)); });
  // Before any other step of that instant, after which it would seem not to have paid.
  planned_.emplace_hint(planned_.lower_bound(due), due, [=, this] { pay_in_time(billed_by_then(false)); });
}

void MarketHistory::pay_in_time(Money total) {
  if (total <= paid_in_time_) return;
  const std::string csv = receipt_file(++receipts_, paying_member, total - paid_in_time_, now);
  paid_in_time_ = total;
  ++unentered_;
  const bool overlooked = random.one_in(4);
  const Moment entered = overlooked ? any_time(now, 25) : now;
  plan(entered, [this, csv] {
    --unentered_;
    take(upload(csv, now));
    if (random.one_in(2)) plan(any_time(now, 20), [this] { restore_needless_drawdown(); });
  });
  for (int days = 1; overlooked && days < entered.date() - now.date(); days += 3) {
    plan(Moment::of(now.date() + days, 16 * 3600), [this] {
      if (random.one_in(3)) {
        const Money amount{random.between(1, 20'000'000)};
        take({"security draw",
              {{"id", "S-P"},
               {"amount", amount.text()},
               {"reference", "DRAW-" + std::to_string(office.now().position())}},
              now});
      } else {
        take({"notices", {{"issue", "true"}, {"member", paying_member}}, now});
      }
    });
  }
}

void MarketHistory::restore_needless_drawdown() {
  const Money drawn = needlessly_drawn(Ledger(office.books(), {now}), paying_member);
  if (drawn.zero()) return;
  take({"security restore",
        {{"id", "S-P"},
         {"amount", drawn.text()},
         {"reference", "BACK-" + std::to_string(office.now().position())},
         {"reason", "Decided"}},
        now});
}

void MarketHistory::settle_everything() {
  now = morning_of(now.date() + 400);
  const std::set<std::string> members = office.books().members(now.date());
  std::string receipts = fmt::format("payment,member,amount,received\nLAST,OPERATOR,90000000,{}\n", now.text());
  for (const std::string& member : members) {
    receipts += fmt::format("LAST-{0},{0},90000000,{1}\n", member, now.text());
    if (office.books().cash.hold_on(member, now) != nullptr)
      office.must({"member release", {{"member", member}, {"reason", "Decided"}}, now});
  }
  office.must(upload(receipts, now));
  for (const RunBills& run : std::vector(office.books().runs)) {
    if (run.id.kind == RunKind::final) office.must({"payout", {{"run", run.id.text()}}, now});
  }
}

}  // namespace tuos::testing
