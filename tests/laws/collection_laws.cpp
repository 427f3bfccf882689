#include "billing/cash/payout.hpp"
#include "billing/prudential/security_rules.hpp"
#include "billing/prudential/standing.hpp"
#include "domain/apportion.hpp"
#include "tests/laws/laws.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

std::set<std::string> everybody_in(const Books& books) {
  std::set<std::string> members = books.members(eternity);
  members.insert(operator_account);
  return members;
}

/// What the market owes a member, dormant or not, less what the member owes.
Money claim_of(const Ledger& ledger, const std::string& member) {
  Money claim = ledger.owed(member) + ledger.prepaid(member) - ledger.owes(member) - ledger.written_off(member);
  for (const auto& [cycle, pool] : ledger.pools()) claim += value_in(pool.creditors, member).borne;
  return claim;
}

}  // namespace

void CollectionWatch::see(const Command& command, const Answer& answer, const LogView& before) {
  const bool from_the_bank = command.operation == "payment reverse" || command.operation == "payout returned";
  const bool undoes_needless_draw = command.operation == "security restore" && command.input("id") == "S-P";
  if (answer.refusal && (undoes_needless_draw || (from_the_bank && command.input("reference") != "None")))
    check_that_it_can_be_recorded(command, *answer.refusal);
  shown_["6: what the bank did"] += from_the_bank && answer.recorded ? 1 : 0;
  if (!answer.recorded || history_.office.books().runs.empty()) return;
  const Ledger ledger(history_.office.books(), {history_.now});
  check_pools(ledger);
  check_write_offs(ledger, before);
  if (history_.is_up_to_date()) check_paying_member(ledger);
  if (command.operation.starts_with("issue")) check_cover_of_next_bills();
  // What is learned later is no fault of the refund's.
  if (command.operation == "import" || (is_of_billing(command) && !command.operation.starts_with("issue")))
    cover_.clear();
  if (answer.cautions.empty()) check_outflow(command, ledger);
}

void CollectionWatch::check_pools(const Ledger& ledger) const {
  const std::set<std::string> members = everybody_in(history_.office.books());
  for (const auto& [cycle, pool] : ledger.pools()) {
    EXPECT_EQ((pool.unpaid() + pool.funds).units, (pool.cash + total_of(ledger.debtors(cycle))).units) << cycle.text();
    Money unborne = -pool.lost_funds;
    for (const std::string& member : members) {
      const Creditor& creditor = value_in(pool.creditors, member);
      unborne += value_in(ledger.dormant(member), cycle).principal - creditor.borne;
      EXPECT_FALSE(creditor.borne.negative()) << member;
    }
    EXPECT_EQ(unborne.units, 0) << "what is written off on " << cycle.text() << " is not what is borne";
  }
}

/// Law 2. With no interest to stop, a write-off leaves every member's claim as it would have been without it.
void CollectionWatch::check_write_offs(const Ledger& ledger, const LogView& before) const {
  const Books& books = history_.office.books();
  if (books.cash.write_offs.empty()) return;
  for (const Timed<Payout>& payout : books.cash.payouts) {
    if (payout.event < before.position() || payout.total() == payout.funds) continue;
    EXPECT_FALSE(ledger.dormant(payout.member).contains(payout.run.cycle())) << payout.member << " was paid";
    ++shown_["2: a payout after a write-off"];
  }
  ByName<Money> given_up;
  for (const Relief& each : books.cash.write_offs) given_up[each.member] += each.amount;
  for (const auto& [member, amount] : given_up) {
    EXPECT_LE(ledger.written_off(member).units, amount.units) << "a dormant debt has grown";
    shown_["2: a recovery"] += ledger.written_off(member) < amount ? 1 : 0;
  }
  if (!history_.features.has(Feature::no_interest)) return;
  CashRecords without = books.cash;
  without.write_offs.clear();
  const Books other = books.with(without);
  const Ledger unforgiven(other, {history_.now});
  for (const std::string& member : books.members(eternity))
    EXPECT_EQ(claim_of(ledger, member).units, claim_of(unforgiven, member).units) << member;
  ++shown_["2: the same books with no write-off"];
}

/// Law 3.
void CollectionWatch::check_paying_member(const Ledger& ledger) const {
  const Books& books = history_.office.books();
  const Moment at = history_.now;
  for (const JournalEntry& entry : ledger.journal()) {
    EXPECT_FALSE(entry.description.starts_with("Default interest on") && entry.movements.front().party == paying_member)
        << entry.at.text() << " " << entry.description;
  }
  for (const Debt& debt : ledger.debts(paying_member)) EXPECT_LE(at, debt.due_now()) << debt.id.run.text();
  EXPECT_TRUE(ledger.arrears(paying_member).empty());
  Money drawn;
  for (const SecurityMove& move : books.cash.moves) drawn -= move.member == paying_member ? move.change() : Money{};
  EXPECT_EQ(needlessly_drawn(ledger, paying_member).units, drawn.units);
  shown_["3: a needless drawdown"] += drawn.positive() ? 1 : 0;
  for (const Forbearance& due : matters_of(books, ledger, paying_member, at).due)
    ADD_FAILURE() << "a notice is due: " << name_of(due.kind) << " for " << due.about;
  const Timed<Notice>* standing = books.cash.standing(paying_member, at);
  shown_["3: a suspension that lost its grounds"] += standing != nullptr ? 1 : 0;
}

/// Law 5, for a step that raised no caution.
void CollectionWatch::check_outflow(const Command& command, const Ledger& ledger) {
  const Books& books = history_.office.books();
  const std::string member = command.input("id").empty() ? command.input("member") : command.input("id").substr(2);
  if (command.operation == "write-off") {
    const Cycle cycle = RunId::parse(command.input("run")).value().cycle();
    Money left;
    for (const Debt& debt : ledger.debts(member)) {
      if (debt.cycle() == cycle)
        left += debt.unpaid() + debt.running_interest(history_.now, books.reference.rules).value();
    }
    EXPECT_LE(security_on(books.cash, member, history_.now.date(), never).units, left.units);
    ++shown_["5: a write-off with no caution"];
  }
  if (command.operation != "payment refund" && command.operation != "security refund") return;
  EXPECT_EQ(books.cash.hold_on(member, history_.now), nullptr);
  Money cover = security_on(books.cash, member, history_.now.date(), never) + ledger.prepaid(member) -
                ledger.owes(member) - ledger.written_off(member);
  std::set<Period> unbilled;
  for (const Period period : traded_periods) {
    const auto is_its_run = [&](const RunBills& run) { return run.id.period == period; };
    if (trading_day(period) + 1 < history_.now.date() && std::ranges::none_of(books.runs, is_its_run))
      unbilled.insert(period);
  }
  for (const RunBills* run : books.preliminaries(history_.now)) cover -= books.debt(*run, member).principal;
  EXPECT_GE(cover.units, 0) << member;
  cover_[member] = {cover, unbilled};
  ++shown_["5: a refund with no caution"];
}

/// The first bill of a period that had been traded at the refund is within what the refund left.
void CollectionWatch::check_cover_of_next_bills() {
  const Books& books = history_.office.books();
  const RunBills& run = books.runs.back();
  for (auto& [member, left] : cover_) {
    if (left.second.erase(run.id.period) == 0) continue;
    left.first -= books.debt(run, member).principal;
    EXPECT_GE(left.first.units, 0) << member << " on " << run.id.text();
    ++shown_["5: a bill after a refund"];
  }
  if (run.id.kind == RunKind::adjustment) cover_.clear();
}

/// Law 6. The operator does as each refusal says, with the amount that the reversal would leave the period short.
void CollectionWatch::check_that_it_can_be_recorded(const Command& command, const Message& refusal) const {
  BackOffice& office = history_.office;
  std::optional<Message> last = refusal;
  for (int tries = 0; last && tries < 8; ++tries) {
    const auto advised = std::ranges::find(last->pieces(), Op::funds, &Message::Piece::operation);
    ASSERT_NE(advised, last->pieces().end()) << last->text();
    std::vector<Input> inputs = advised->inputs;
    inputs.emplace_back("reference", fmt::format("COVER-{}", office.now().position()));
    inputs.emplace_back("reason", "Decided");
    office.must({"funds", inputs, command.at});
    last = office.run(command).refusal;
  }
  EXPECT_FALSE(last) << command.text();
  ++shown_["6: a refusal whose advice was followed"];
}

void CollectionWatch::check_that_nothing_is_left() const {
  const Books& books = history_.office.books();
  const Ledger ledger(books, {history_.now});
  check_pools(ledger);
  for (const std::string& member : everybody_in(books))
    EXPECT_EQ((ledger.owes(member) + ledger.owed(member) + ledger.written_off(member)).units, 0) << member;
  for (const auto& [cycle, pool] : ledger.pools())
    EXPECT_TRUE(pool.funds.zero() && pool.lost_funds.zero() && pool.holds().zero()) << cycle.text();
}

}  // namespace tuos::testing
