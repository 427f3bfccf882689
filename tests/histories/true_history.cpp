#include "tests/histories/true_history.hpp"

#include <gtest/gtest.h>
#include <algorithm>

#include "billing/cash/act_rules.hpp"
#include "billing/prudential/security_rules.hpp"
#include "domain/apportion.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

constexpr std::int64_t an_hour = 3'600'000'000;

Money bank_by_records(const CashRecords& cash, Moment until) {
  Money bank;
  for (const EnteredReceipt& each : cash.receipts)
    bank += each.reversal || each.received > until ? Money{} : each.amount;
  for (const auto& each : cash.fundings) bank += each.amount;
  for (const auto& each : cash.moves) bank -= each.change();
  for (const auto& each : cash.refunds) bank -= each.amount;
  for (const auto& each : cash.payouts) bank -= each.sent();
  for (const auto& each : cash.returns) bank += each.amount;
  return bank;
}

void check_member_books(const Ledger& ledger, const std::string& member, std::map<Book, ByName<Money>>& balances) {
  Money owes;
  for (const Debt& debt : ledger.debts(member)) {
    owes += debt.unpaid();
    EXPECT_FALSE(debt.principal.negative() || debt.interest.negative()) << member;
    EXPECT_TRUE(debt.instalment || ledger.prepaid(member).zero() || ledger.debts(member).front().instalment) << member;
    EXPECT_TRUE(value_in(ledger.pools().at(debt.cycle()).creditors, member).unpaid().zero())
        << member << " was not set off";
  }
  EXPECT_EQ(balances[Book::receivable][member].units, owes.units) << member;
  EXPECT_EQ(-balances[Book::prepaid][member].units, ledger.prepaid(member).units) << member;
  EXPECT_FALSE(ledger.prepaid(member).negative()) << member;
  EXPECT_EQ(value_in(ledger.owed(), member).units, ledger.owed(member).units) << member;
  EXPECT_EQ(-(balances[Book::payable][member] + balances[Book::held][member]).units, ledger.owed(member).units)
      << member;
}

}  // namespace

void check_books(const Books& books, Moment at) {
  const Ledger ledger = Ledger::as_known(books, at);
  std::map<Book, ByName<Money>> balances;
  for (const JournalEntry& entry : ledger.journal()) {
    Money sum;
    for (const Movement& each : entry.movements) {
      sum += each.amount;
      balances[each.book][each.party] += each.amount;
    }
    EXPECT_EQ(sum.units, 0) << entry.description;
  }
  Money held;
  for (const std::string& member : history_members) {
    check_member_books(ledger, member, balances);
    held += ledger.prepaid(member);
  }
  for (const auto& [period, pool] : ledger.pools()) {
    EXPECT_EQ((pool.unpaid() + pool.funds).units, (pool.cash + total_of(ledger.debtors(period))).units)
        << period.text();
    held += pool.holds();
  }
  EXPECT_EQ(balances[Book::bank][""].units, bank_by_records(books.cash, ledger.horizon()).units);
  EXPECT_EQ(balances[Book::bank][""].units, held.units);
  ByName<Money> on_hold;
  for (const auto& [key, amount] : ledger.on_hold()) on_hold[key.first.account] += amount;
  for (const auto& [account, amount] : on_hold)
    EXPECT_EQ(-(balances[Book::to_collect_on_hold][account] + balances[Book::to_pay_on_hold][account]).units,
              amount.units)
        << account;
}

void check_in_good_standing(const Books& books, const std::string& member, Moment at) {
  EXPECT_FALSE(recent_default(books, member, at, books.known_until(at)).has_value()) << at.text();
  for (const Notice& each :
       notices_due(books, {.at = at, .unbilled = [](const std::string& /*member*/) { return Money{}; }})) {
    EXPECT_FALSE(each.member == member &&
                 (each.kind == NoticeKind::default_notice || each.kind == NoticeKind::suspension))
        << name_of(each.kind) << " for " << each.about << " at " << at.text();
  }
}

ByName<Money> paid_by(const HistoryLog& log, std::size_t number) {
  ByName<Money> paid;
  for (const auto& [member, payout] : log.payouts_of(number)) paid[member] = payout.total();
  return paid;
}

bool enter_and_check(HistoryLog& log, std::size_t number, const Entry& entry) {
  const LogView before = log.now();
  if (!log.enter(number, entry)) return false;
  const Books& books = log.books();
  check_books(books, entry.at);
  if (entry.kind == Entry::Kind::payout) {
    const Books earlier = books_with_journal(before);
    const Money held =
        value_in(Ledger::as_known(earlier, entry.at).pools(), books.cash.payouts.back().run.cycle()).holds();
    EXPECT_LE(total_of(paid_by(log, number)).units, held.units);
    EXPECT_GE(bank_by_records(books.cash, books.known_until(entry.at)).units, 0);
  }
  return true;
}

TrueHistory::TrueHistory(Random& random, bool plain, Bills bills)
    : log(history_members, bills), now(moment("2026-02-02 09:00")), random_(random), plain_(plain) {
  add(invent(Entry::Kind::run, now, log.books()));
  for (int step = 0; step < 40 && !::testing::Test::HasFailure(); ++step) {
    const Moment next{now.microseconds + random_.between(1, 90) * an_hour};
    pay_punctually(next);
    now = next;
    const Entry entry = invent(any_kind(), now, log.books());
    if (!add(entry)) continue;
    if (entry.kind == Entry::Kind::notices) meet_calls();
    check_in_good_standing(log.books(), punctual, now);
  }
}

bool TrueHistory::add(const Entry& entry) {
  if (!enter_and_check(log, entries.size(), entry)) return false;
  entries.push_back(entry);
  if (entry.kind == Entry::Kind::run && entry.run.cycle() == Cycle{period_} && entry.run.kind == RunKind::final)
    period_ = period_.plus(1);
  return true;
}

Entry::Kind TrueHistory::any_kind() {
  using enum Entry::Kind;
  constexpr std::array kinds{receipt,       receipt,    receipt,    receipt,  receipt, payout,   payout,
                             payout,        payout,     run,        run,      run,     rate,     holiday,
                             security,      security,   projection, reversal, funds,   drawdown, drawdown,
                             restoration,   refund,     deferral,   hold,     release, waiver,   write_off,
                             payout_return, suspension, revocation, notices,  notices};
  return kinds.at(random_.between(0, plain_ ? 13 : std::ssize(kinds) - 1));
}

const std::string& TrueHistory::any_member() { return history_members.at(random_.between(plain_ ? 2 : 0, 4)); }

Money TrueHistory::up_to(Money most) {
  return most.positive() && random_.one_in(2) ? most
                                              : Money{random_.between(1, most.positive() ? most.units : 50'000'000)};
}

std::size_t TrueHistory::any_entry(const std::function<bool(const Entry&)>& wanted) {
  std::vector<std::size_t> numbers;
  for (std::size_t number = 0; number < entries.size(); ++number) {
    if (wanted(entries[number])) numbers.push_back(number);
  }
  return numbers.empty() ? 0 : numbers.at(random_.between(0, std::ssize(numbers) - 1));
}

void TrueHistory::invent_run(Entry& entry, const Books& books) {
  const bool adjusts = !plain_ && !entries.empty() && random_.one_in(2);
  entry.run = {period_, !plain_ && !entries.empty() && random_.one_in(4) ? RunKind::preliminary : RunKind::final};
  if (log.bills() == Bills::with_options && random_.one_in(2)) entry.run.market = Market::reserve;
  if (adjusts)
    entry.run = {entries.at(entry.about).run.period, RunKind::adjustment, 1, entries.at(entry.about).run.market};
  if (entry.at.date() <= entry.run.period.last_day())
    entry.run.period = Period::containing(entry.at.date()).plus(-1 - references_);
  entry.time = on_a_working_day(Moment::of(entry.at.date() + static_cast<int>(random_.between(-1, 12)), 54'000),
                                books.reference.rules);
  entry.member = entry.run.period.month % 3 == 0 ? "C" : "";
  const std::int64_t most = adjusts ? 40'000'000 : 99'999'999;
  for (const std::string& member : history_members) {
    const bool sells = member == "B";
    if (member != "A")
      entry.bills[member] = {random_.between(plain_ && sells ? 1 : -most, plain_ ? (sells ? 1000 : -1000) : most)};
  }
  entry.bills["A"] = -total_of(entry.bills);
}

Entry TrueHistory::invent(Entry::Kind kind, Moment at, const Books& books) {
  using enum Entry::Kind;
  Entry entry{
      .kind = kind, .at = at, .member = any_member(), .reference = fmt::format("R{}", ++references_), .time = at};
  entry.about = any_entry([](const Entry& each) { return each.kind == run && each.run.kind != RunKind::preliminary; });
  const Ledger ledger(books, {at});
  const std::string& member = entry.member;
  if (member == operator_account && (kind == security || kind >= suspension)) entry.member = "D";
  const Security& posted = value_in(books.cash.securities, "S-" + member);
  Money overdue;
  for (const Debt& debt : ledger.debts(member))
    overdue += debt.due < at ? debt.unpaid() + debt.running_interest(at, books.reference.rules).value() : Money{};
  entry.amount = up_to(kind == refund || kind == restoration ? ledger.prepaid(member)
                       : random_.one_in(2)                   ? overdue
                                                             : ledger.owes(member));
  if (kind == receipt && random_.one_in(6)) entry.amount += up_to({});
  if (kind == restoration) entry.amount = std::min(entry.amount, up_to(posted.amount - books.cash.value_of(posted)));
  if (kind == security) {
    entry.amount = posted.amount + up_to({});
    if (!posted.id.empty()) entry.time = Moment::of(posted.valid.from);
  }
  if (kind == projection && random_.one_in(2)) entry.member = punctual;
  if (kind == rate) entry = {.kind = rate, .at = at, .amount = {random_.between(100, 900)}, .time = at};
  // Interest that was given up earlier that day would have been worked out at a wrong rate, which is itself a slip.
  const auto gave_up_today = [&](const Entry& each) {
    return (each.kind == waiver || each.kind == write_off) && each.at.date() == at.date();
  };
  if (kind == rate && std::ranges::any_of(entries, gave_up_today)) entry.time.microseconds += 24 * an_hour;
  if (kind == holiday) entry.time.microseconds += random_.between(24, 240) * an_hour;
  if (kind == run) invent_run(entry, books);
  if (kind == funds) entry.amount = up_to(value_in(ledger.pools(), entries.at(entry.about).run.cycle()).shortfall());
  if (kind == waiver) entry.amount = {random_.between(1, 20'000)};
  if (kind == deferral) entry.time = Moment::of(at.date() + 14);
  if (kind == reversal)
    entry.reference =
        entries.at(any_entry([](const Entry& each) { return each.kind == receipt && each.member != punctual; }))
            .reference;
  if (kind == payout_return) entry.about = any_entry([](const Entry& each) { return each.kind == payout; });
  if (kind == release || kind == revocation)
    entry.member =
        entries.at(any_entry([&](const Entry& each) { return each.kind == (kind == release ? hold : suspension); }))
            .member;
  if (kind == notices) entry.member = "";
  return entry;
}

/// It pays on its own reckoning of each bill, at the latest at the very time that it is due.
void TrueHistory::pay_punctually(Moment until) {
  const Ledger ledger(log.books(), {now});
  for (const Debt& debt : ledger.debts(punctual)) {
    if (debt.due > until) break;
    now = {std::min(debt.due.microseconds,
                    random_.one_in(2) ? until.microseconds - 1'000'000 : now.microseconds + 1'000'000)};
    add({.at = now,
         .member = punctual,
         .reference = fmt::format("R{}", ++references_),
         .amount = debt.principal,
         .time = now});
  }
}

void TrueHistory::meet_calls() {
  const std::vector<Timed<Notice>> issued = value_in(log.books().cash.notices, punctual);
  const Moment sent = now;
  for (const Timed<Notice>& each : issued) {
    if (each.at != sent || !runs_in_working_days(each.kind)) continue;
    now.microseconds += 1'000'000;
    const Security posted = value_in(log.books().cash.securities, std::string("S-") + punctual);
    if (each.kind == NoticeKind::margin_call && random_.one_in(2)) {
      add({.at = now,
           .member = punctual,
           .reference = fmt::format("R{}", ++references_),
           .amount = *each.amount,
           .time = now});
    } else {
      add({.kind = Entry::Kind::security,
           .at = now,
           .member = punctual,
           .amount = posted.amount + *each.amount,
           .time = posted.id.empty() ? now : Moment::of(posted.valid.from)});
    }
  }
}

void TrueHistory::settle_everything() {
  now.microseconds += 24 * an_hour * 60;
  std::string receipts = "payment,member,amount,received\n";
  for (const std::string& member : history_members)
    receipts += fmt::format("Last-{0},{0},1000000000,{1}\n", member, now.text());
  log.enter_file(receipts, now);
  check_books(log.books(), now);
  for (const std::string& member : history_members) add({.kind = Entry::Kind::release, .at = now, .member = member});
  for (std::size_t number = 0, count = entries.size(); number < count; ++number) {
    if (entries[number].kind == Entry::Kind::run) add({.kind = Entry::Kind::payout, .at = now, .about = number});
  }
  const Ledger ledger(log.books(), {now});
  for (const std::string& member : history_members)
    EXPECT_EQ((ledger.owes(member) + ledger.owed(member)).units, 0) << member;
  for (const auto& [period, pool] : ledger.pools())
    EXPECT_TRUE(pool.funds.zero() && pool.holds().zero()) << period.text();
}

}  // namespace tuos::testing
