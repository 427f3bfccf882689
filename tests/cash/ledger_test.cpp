// Seeded histories of bills, receipts, reversals, funds, deferrals and payouts, against sums kept beside the ledger.

#include "billing/cash/payout.hpp"
#include "domain/errors.hpp"
#include "tests/support/office.hpp"
#include "tools/generator/random.hpp"

namespace tuos::testing {
namespace {

class CashHistory {
 public:
  explicit CashHistory(std::uint64_t seed) : random_{seed} {
    reference_.rules.add({Parameter::interest_rate, "6.25"});
    reference_.rules.add({Parameter::default_interest_margin, "3"});
    reference_.rules.add({Parameter::interest_year_days, "360"});
    bill();
  }

  void step() {
    now_.microseconds += random_.between(1, 72) * 3'600'000'000;
    const std::int64_t choice = random_.between(0, 11);
    if (choice == 0) return bill();
    if (choice == 1) return reverse();
    if (choice == 2) return fund();
    if (choice == 3) return defer();
    if (choice < 7) return pay_out(any_run());
    // Some receipts are entered days after they came.
    receive(any_member(), {random_.between(1, 90'000'000)}, random_.between(0, 5));
  }

  void settle_everything() {
    now_.microseconds += 1;
    for (const std::string& member : members_) receive(member, {100'000'000'000}, 0);
    for (const RunBills& run : books_.runs) pay_out(run.id);
    const Ledger ledger(books_);
    for (const std::string& member : members_) EXPECT_EQ(ledger.owes(member) + ledger.owed(member), Money{}) << member;
    EXPECT_EQ(paid_, billed_);
    for (const auto& [run, pool] : ledger.pools()) EXPECT_EQ(pool.funds + pool.interest + pool.spare(), Money{});
  }

  void check() const {
    const Ledger ledger(books_);
    std::map<Book, ByName<Money>> balances;
    for (const JournalEntry& entry : ledger.journal()) {
      Money sum;
      for (const Movement& each : entry.movements) {
        sum += each.amount;
        balances[each.book][each.party] += each.amount;
      }
      EXPECT_EQ(sum, Money{}) << entry.description;
    }
    EXPECT_EQ(balances[Book::bank][""], bank_);
    EXPECT_GE(bank_, Money{});
    for (const std::string& member : members_) {
      EXPECT_EQ(balances[Book::receivable][member], ledger.owes(member));
      EXPECT_EQ(-balances[Book::prepaid][member], ledger.prepaid(member));
      EXPECT_EQ(-balances[Book::payable][member], ledger.owed(member));
      EXPECT_TRUE(ledger.owes(member).zero() || ledger.prepaid(member).zero());
    }
    for (const auto& [key, amount] : paid_) EXPECT_LE(amount, billed_.at(key));
  }

 private:
  template <class Kept>
  Timed<Kept> stamped(const Kept& record) {
    ++position_;
    return {record, position_, position_, now_};
  }
  const std::string& any_member() { return members_.at(random_.between(0, std::ssize(members_) - 1)); }
  RunId any_run() { return books_.runs.at(random_.between(0, std::ssize(books_.runs) - 1)).id; }

  void bill() {
    Run run{
        .order = {.id = {Period{2026, 1}.plus(static_cast<int>(books_.runs.size())), RunKind::final}, .issued = now_},
        .due = Moment::of(now_.date() + 12, 54'000)};
    Money rest;
    for (const std::string& member : members_) {
      const Money net = member == members_.back() ? rest : Money{random_.between(-99'999'999, 99'999'999)};
      rest -= net;
      run.statements.push_back({.account = member,
                                .member = member,
                                .lines = {{Charge::energy, {{}, net}}},
                                .in_mindanao = random_.one_in(4)});
      if (net.positive()) billed_[{run.order.id, member}] = net;
    }
    books_.runs.emplace_back(run, ++position_);
  }

  void receive(const std::string& member, Money amount, std::int64_t days_ago) {
    const std::string name = std::to_string(position_);
    cash_.receipts[name] = stamped(Receipt{name, member, amount, {now_.microseconds - days_ago * 86'400'000'000}});
    bank_ += amount;
  }

  void reverse() {
    if (cash_.receipts.empty()) return;
    const Receipt& receipt =
        std::next(cash_.receipts.begin(), random_.between(0, std::ssize(cash_.receipts) - 1))->second;
    if (!cash_.reversals.emplace(receipt.reference, stamped(Reversal{receipt.reference})).second) return;
    try {
      require_solvent(Ledger(books_));
      bank_ -= receipt.amount;
    } catch (const Refusal&) {
      cash_.reversals.erase(receipt.reference);
    }
  }

  void fund() {
    cash_.fundings.push_back(stamped(Funding{std::to_string(position_), any_run(), {random_.between(1, 30'000'000)}}));
    bank_ += cash_.fundings.back().amount;
  }

  void defer() {
    cash_.deferrals.push_back(stamped(Deferral{
        any_run(), any_member(), {Moment::of(now_.date() + 20, 54'000), Moment::of(now_.date() + 50, 54'000)}}));
  }

  void pay_out(const RunId& run) {
    const Position batch = position_ + 1;
    Money left = ready_to_pay(Ledger(books_, {now_, true}).pools().at(run));
    for (const PlannedPayout& plan : plan_payout(books_, run, now_)) {
      left -= plan.payout.total();
      const Payout& payout = plan.payout;
      EXPECT_GE(std::min({payout.principal, payout.interest, payout.funds}), Money{});
      if (payout.total().zero()) continue;
      cash_.payouts.push_back(stamped(payout));
      cash_.payouts.back().batch = batch;
      bank_ -= payout.total();
      if (payout.principal.positive()) paid_[{run, payout.member}] += payout.principal;
    }
    EXPECT_EQ(left, Money{});
  }

  Random random_;
  std::vector<std::string> members_{"A", "B", "C", "D", "E", operator_account};
  Reference reference_;
  CashRecords cash_;
  ByName<Dispute> disputes_;
  Books books_{reference_, cash_, disputes_, {}, [this](Position) { return reference_.rules; }};
  Moment now_ = moment("2026-02-12 09:00");
  Position position_ = 0;
  Money bank_;
  std::map<std::pair<RunId, std::string>, Money> billed_;
  std::map<std::pair<RunId, std::string>, Money> paid_;
};

TEST(SeededLedger, BalancesNeverPaysMoreThanCameInAndOverpaysNobody) {
  for (std::uint64_t seed = 1; seed <= 150 && !HasFailure(); ++seed) {
    CashHistory history(seed);
    for (int step = 0; step < 80 && !HasFailure(); ++step) {
      SCOPED_TRACE(fmt::format("seed {}, step {}", seed, step));
      history.step();
      history.check();
    }
    SCOPED_TRACE(fmt::format("seed {}", seed));
    history.settle_everything();
    history.check();
  }
}

}  // namespace
}  // namespace tuos::testing
