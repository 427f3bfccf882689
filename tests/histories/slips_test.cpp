// The test of the books' design: a history with slips, each put right, ends with the books of the history without them,
// apart from money that really left.

#include <algorithm>
#include <cstdlib>

#include "billing/cash/act_rules.hpp"
#include "billing/prudential/standing.hpp"
#include "domain/apportion.hpp"
#include "domain/text.hpp"
#include "tests/histories/snapshot_answers.hpp"
#include "tests/histories/true_history.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

using EntryKind = Entry::Kind;

/// Others' default interest that was set off against the punctual member's bills, which it then need not pay.
Money interest_credited(const Books& books, Moment at) {
  const Ledger ledger(books, {at});
  Money credited;
  for (const JournalEntry& entry : ledger.journal()) {
    if (entry.description.ends_with(std::string(" credited to ") + punctual))
      credited += entry.movements.front().amount;
  }
  return credited;
}

/// What the operation worked out for an entry: payouts with their parts, a run's bills, and due times. One that was
/// stated before a holiday was proclaimed counts as moved.
std::string outcome_of(const HistoryLog& log, std::size_t number) {
  std::string text;
  for (const auto& [member, payout] : log.payouts_of(number))
    text += fmt::format("{} {} {} {}\n", member, payout.total().text(), payout.interest.text(), payout.applied.text());
  const Rulebook& rules = log.books().reference.rules;
  for (const Timed<Deferral>& deferral : log.books().cash.deferrals) {
    if (!log.gave(number, deferral.event)) continue;
    for (const Moment due : deferral.dues) text += on_a_working_day(due, rules).text();
  }
  const RunBills* run = log.run_of(number);
  if (run == nullptr) return text;
  for (const auto& [member, bill] : run->members()) text += fmt::format("{} {}\n", member, bill.net().text());
  return text + on_a_working_day(run->due, rules).text();
}

/// The same history as a careless operator enters it, and then puts it right.
class CarelessHistory {
 public:
  /// If money really left, payouts stand as they were made on the wrong books.
  CarelessHistory(TrueHistory& truth, Random& random, bool money_left, bool snapshots)
      : log(history_members, truth.log.bills(), snapshots),
        truth_(truth),
        entries_(truth.entries),
        random_(random),
        money_left_(money_left),
        next_number_(entries_.size()) {}

  void enter_with_slips() {
    for (std::size_t number = 0; number < entries_.size() && !::testing::Test::HasFailure(); ++number) {
      const Entry& entry = entries_[number];
      const bool may_slip = entry.is_fact() || !money_left_;
      const std::int64_t choice = may_slip ? random_.between(0, 9) : 9;
      if (choice > 1) enter(number, entry);
      if (choice == 1 && entry.kind != EntryKind::payout && entry.kind != EntryKind::notices)
        enter_slip(number, mistyped(entry));
      if (random_.one_in(6)) enter_phantom(entry.at);
      if (random_.one_in(5)) mend_something(number);
      if (punctual_is_rightly_entered(number)) check_in_good_standing(log.books(), punctual, entry.at);
    }
  }

  void put_right() {
    while (!slips_.empty()) withdraw(any_of(slips_).first);
    std::map<std::size_t, Entry> facts;
    for (std::size_t number = 0; number < entries_.size(); ++number) {
      if (entries_[number].is_fact()) facts[number] = entries_[number];
    }
    while (!facts.empty()) enter_late(facts.extract(any_of(facts).first).key());
    for (std::size_t number = 0; number < entries_.size() && !money_left_ && !::testing::Test::HasFailure(); ++number) {
      // A notice that went out on wrong books stands. It asks nothing once they are right.
      if (is_right(number) || entries_[number].kind == EntryKind::notices) continue;
      withdraw(number);
      enter_late(number);
      if (is_right(number)) continue;
      // Acts that came later on the wrong books are in its way.
      for (std::size_t later = entries_.size(); later-- > number;) {
        if (!entries_[later].is_fact() && entries_[later].kind != EntryKind::notices) withdraw(later);
      }
      enter_late(number);
      EXPECT_TRUE(is_right(number)) << "entry " << number << " of kind " << static_cast<int>(entries_[number].kind)
                                    << " cannot be put right";
    }
  }

  HistoryLog log;
  std::set<EntryKind> kinds_slipped;

 private:
  const std::pair<const std::size_t, Entry>& any_of(const std::map<std::size_t, Entry>& some) {
    return *std::next(some.begin(), random_.between(0, std::ssize(some) - 1));
  }

  void enter(std::size_t number, const Entry& entry) { enter_and_check(log, number, entry); }

  void enter_slip(std::size_t number, const Entry& entry) {
    if (!enter_and_check(log, number, entry)) return;
    slips_[number] = entry;
    kinds_slipped.insert(entry.kind);
  }

  void withdraw(std::size_t number) {
    if (!log.holds(number)) return;
    log.withdraw(number);
    std::erase_if(slips_, [&](const auto& slip) { return !log.holds(slip.first); });
    check_books(log.books(), {});
  }

  /// A later entry replaces an earlier one of the same security or rate, so those that follow are entered again after
  /// it.
  void enter_late(std::size_t number) {
    if (log.holds(number)) return;
    const Entry& entry = entries_[number];
    std::vector<std::size_t> again{number};
    for (std::size_t later = number + 1; later < entries_.size(); ++later) {
      const Entry& other = entries_[later];
      const bool replaces = entry.kind == EntryKind::security
                                ? other.member == entry.member
                                : entry.kind == EntryKind::rate && other.time.date() == entry.time.date();
      if (other.kind != entry.kind || !replaces || !log.holds(later)) continue;
      withdraw(later);
      again.push_back(later);
    }
    for (const std::size_t each : again) enter(each, entries_[each]);
  }

  Entry mistyped(Entry entry) {
    const std::int64_t days = 86'400'000'000 * (random_.one_in(8) ? 13'149 : random_.between(-9, 9));
    const std::int64_t choice = random_.between(0, 2);
    if (entry.kind == EntryKind::run && choice > 0) {
      std::swap(entry.bills["A"], entry.bills[choice == 1 ? "C" : punctual]);
    } else if (choice == 0) {
      (entry.is_fact() ? entry.time : entry.at).microseconds += days;
    } else if (choice == 1 && entry.kind != EntryKind::security) {
      entry.member = truth_.any_member();
    } else {
      entry.amount = {random_.one_in(2) ? entry.amount.units * 10 : entry.amount.units / 10 + 1};
    }
    return entry;
  }

  /// Something that never happened.
  void enter_phantom(Moment at) {
    Entry entry =
        truth_.invent(money_left_ ? EntryKind::receipt : truth_.any_kind(), {at.microseconds + 1}, log.books());
    if (entry.kind == EntryKind::notices) entry.member = truth_.any_member();
    enter_slip(next_number_++, entry);
  }

  void mend_something(std::size_t up_to) {
    if (!slips_.empty() && random_.one_in(2)) return withdraw(any_of(slips_).first);
    const auto number = static_cast<std::size_t>(random_.between(0, static_cast<std::int64_t>(up_to)));
    if (entries_[number].kind != EntryKind::notices && (entries_[number].is_fact() || !money_left_)) enter_late(number);
  }

  bool is_right(std::size_t number) const {
    return log.holds(number) && outcome_of(log, number) == outcome_of(truth_.log, number);
  }

  /// Whether all that its bills and their due times rest on is entered as it was.
  bool punctual_is_rightly_entered(std::size_t up_to) const {
    const auto bears = [](const Entry& each) {
      return each.member == punctual || each.kind == EntryKind::run || each.kind == EntryKind::holiday ||
             each.kind == EntryKind::notices;
    };
    for (std::size_t number = 0; number <= up_to; ++number) {
      const Entry& entry = entries_[number];
      const bool paid_otherwise =
          value_in(paid_by(log, number), punctual) != value_in(paid_by(truth_.log, number), punctual);
      const bool on_its_credit = entry.kind == EntryKind::write_off || entry.kind == EntryKind::payout_return;
      if (paid_otherwise || ((bears(entry) || on_its_credit) && (!log.holds(number) || slips_.contains(number))))
        return false;
    }
    const bool harmless = std::ranges::all_of(slips_, [&](const auto& slip) {
      return !bears(slip.second) && slip.second.kind == EntryKind::receipt && slip.second.time <= slip.second.at;
    });
    const Moment at = entries_[up_to].at;
    return harmless && interest_credited(log.books(), at) == interest_credited(truth_.log.books(), at);
  }

  TrueHistory& truth_;
  const std::vector<Entry>& entries_;
  Random& random_;
  bool money_left_;
  std::size_t next_number_;
  std::map<std::size_t, Entry> slips_;
};

/// What each account of the journal moved at each instant, and each member's standing. A final has the same name
/// however often it was issued.
std::vector<std::string> books_in_words(const Books& books, Moment at) {
  const Ledger ledger(books, {at});
  ByName<Money> moved;
  for (const JournalEntry& entry : ledger.journal()) {
    for (const Movement& each : entry.movements)
      moved[fmt::format("{} {} {}", entry.at.microseconds, name_of(each.book), each.party.substr(0, 9))] += each.amount;
  }
  std::vector<std::string> lines;
  for (const auto& [account, amount] : moved) {
    if (!amount.zero()) lines.push_back(account + " " + amount.text());
  }
  for (const std::string& member : history_members) {
    const Standing standing(books, ledger, member, at);
    lines.push_back(fmt::format("{} {} {} {}", member, standing.exposure().text(), standing.trading_limit.text(),
                                ledger.arrears(member).size()));
    for (const Debt& debt : ledger.debts(member)) {
      lines.push_back(fmt::format("{} {} {} {} {}", member, debt.cycle().text(), debt.due_now().microseconds,
                                  debt.unpaid().text(),
                                  debt.running_interest(at, books.reference.rules).value().text()));
    }
  }
  return lines;
}

/// What a member has been paid and is owed, interest included, less what it owes.
Money worth_of(const Books& books, const std::string& member, Moment at) {
  Ledger ledger(books, {at});
  for (const RunBills& run : books.runs) ledger.prepare_payout(run.id);
  Money worth = ledger.owed(member) + ledger.prepaid(member) - ledger.owes(member);
  for (const auto& [period, pool] : ledger.pools()) worth += value_in(pool.creditors, member).interest;
  for (const Timed<Payout>& each : books.cash.payouts) worth += each.member == member ? each.total() : Money{};
  return worth;
}

/// What some histories have put to the test.
struct Tried {
  std::set<EntryKind> entries;
  std::set<EntryKind> slips;
  int settled_runs = 0;
  int resumed_ledgers = 0;
};

/// With `settles`, a history that has neither options nor money that really left has its runs settled.
void try_history(int seed, bool settles, Tried& tried) {
  SCOPED_TRACE(fmt::format("seed {}", seed));
  Random random{static_cast<std::uint64_t>(seed) + 1};
  const bool money_left = seed % 5 == 0;
  const bool options = !money_left && seed % 7 == 1;
  TrueHistory truth(random, money_left,
                    options                  ? Bills::with_options
                    : settles && !money_left ? Bills::settled
                                             : Bills::invented);
  CarelessHistory careless(truth, random, money_left, seed % 9 == 3);
  careless.enter_with_slips();
  careless.put_right();
  const Books& clean = truth.log.books();
  const Books& mended = careless.log.books();
  if (money_left) {
    // Interest is shared at each payout, and so can round a centavo otherwise each time.
    for (const std::string& member : history_members) {
      const Money difference = worth_of(mended, member, truth.now) - worth_of(clean, member, truth.now);
      EXPECT_LE(std::abs(difference.units),
                member <= "B" ? std::ssize(clean.cash.payouts) + std::ssize(mended.cash.payouts) : 0)
          << member;
    }
  } else {
    EXPECT_EQ(joined(books_in_words(mended, truth.now), "\n"), joined(books_in_words(clean, truth.now), "\n"));
  }
  check_in_good_standing(mended, punctual, truth.now);
  tried.resumed_ledgers +=
      expect_same_with_snapshots(careless.log.from_events_alone(), truth.entries.front().at, truth.now, random);
  for (const Entry& each : truth.entries) tried.entries.insert(each.kind);
  if (truth.log.bills() == Bills::settled) tried.settled_runs += static_cast<int>(mended.runs.size());
  tried.slips.merge(careless.kinds_slipped);
  truth.settle_everything();
}

/// TUOS_HISTORIES sets how many are tried in all.
class Slips : public ::testing::TestWithParam<int> {};
constexpr int slip_parts = 4;

TEST_P(Slips, EnteredInAnyOrderAndPutRightLeaveTheBooksOfTheCleanHistory) {
  const char* asked = std::getenv("TUOS_HISTORIES");
  const int histories = asked == nullptr ? 300 : std::stoi(asked);
  Tried tried;
  for (int seed = GetParam(); seed < histories && !HasFailure(); seed += slip_parts) {
    try_history(seed, seed % 3 == 2, tried);
  }
  // An operation that refused everything would pass all the other checks.
  EXPECT_GE(tried.entries.size(), 20) << "too few kinds of entry were accepted";
  EXPECT_GE(tried.settled_runs, histories / 25) << "too few runs were settled";
  EXPECT_GE(tried.slips.size(), 17) << "too few kinds of slip were tried";
  EXPECT_GE(tried.resumed_ledgers, histories / slip_parts) << "too few ledgers began from a checkpoint";
}

/// Two receipts at one instant; interest that is set off; another's reversal that shrinks a set-off or moves a share of
/// a loss; a payout with the right totals and the wrong interest or applied part; a security that is posted on the
/// day of its call.
TEST(RareSlips, LeaveTheBooksOfTheCleanHistoryToo) {
  Tried tried;
  for (const int seed : {218, 326, 572, 1133, 1689, 2023, 2092, 3202, 3972, 4599, 5014})
    try_history(seed, false, tried);
  EXPECT_FALSE(tried.slips.empty());
}

INSTANTIATE_TEST_SUITE_P(Seeds, Slips, ::testing::Range(0, slip_parts));

}  // namespace
}  // namespace tuos::testing
