// The test of the books' design: a history with slips, each put right, ends with the books of the history without them,
// apart from money that really left.

#include <algorithm>
#include <cstdlib>

#include "billing/prudential/standing.hpp"
#include "domain/apportion.hpp"
#include "domain/text.hpp"
#include "tests/histories/kept_answers.hpp"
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

/// The same history as a careless operator enters it, and then puts it right.
class CarelessHistory {
 public:
  /// If money really left, payouts stand as they were made on the wrong books.
  CarelessHistory(TrueHistory& truth, Random& random, bool money_left)
      : office(history_members, truth.office.has_options()),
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
      if (punctual_is_rightly_entered(number)) check_in_good_standing(office.books(), punctual, entry.at);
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

  MemoryOffice office;
  std::set<EntryKind> kinds_slipped;

 private:
  const std::pair<const std::size_t, Entry>& any_of(const std::map<std::size_t, Entry>& some) {
    return *std::next(some.begin(), random_.between(0, std::ssize(some) - 1));
  }

  void enter(std::size_t number, const Entry& entry) { enter_and_check(office, number, entry); }

  void enter_slip(std::size_t number, const Entry& entry) {
    if (!enter_and_check(office, number, entry)) return;
    slips_[number] = entry;
    kinds_slipped.insert(entry.kind);
  }

  void withdraw(std::size_t number) {
    if (!office.holds(number)) return;
    office.withdraw(number);
    std::erase_if(slips_, [&](const auto& slip) { return !office.holds(slip.first); });
    check_books(office.books(), {});
  }

  /// A later entry replaces an earlier one of the same security or rate, so those that follow are entered again too.
  void enter_late(std::size_t number) {
    if (office.holds(number)) return;
    const Entry& entry = entries_[number];
    enter(number, entry);
    for (std::size_t later = number + 1; later < entries_.size(); ++later) {
      const Entry& other = entries_[later];
      const bool replaces = entry.kind == EntryKind::security
                                ? other.member == entry.member
                                : entry.kind == EntryKind::rate && other.time.date() == entry.time.date();
      if (other.kind != entry.kind || !replaces || !office.holds(later)) continue;
      withdraw(later);
      enter(later, other);
    }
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
        truth_.invent(money_left_ ? EntryKind::receipt : truth_.any_kind(), {at.microseconds + 1}, office.books());
    if (entry.kind == EntryKind::notices) entry.member = truth_.any_member();
    enter_slip(next_number_++, entry);
  }

  void mend_something(std::size_t up_to) {
    if (!slips_.empty() && random_.one_in(2)) return withdraw(any_of(slips_).first);
    const auto number = static_cast<std::size_t>(random_.between(0, static_cast<std::int64_t>(up_to)));
    if (entries_[number].kind != EntryKind::notices && (entries_[number].is_fact() || !money_left_)) enter_late(number);
  }

  bool is_right(std::size_t number) const {
    return office.holds(number) && office.paid_by(number) == truth_.office.paid_by(number) &&
           office.parts_paid_by(number) == truth_.office.parts_paid_by(number);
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
          value_in(office.paid_by(number), punctual) != value_in(truth_.office.paid_by(number), punctual);
      const bool on_its_credit = entry.kind == EntryKind::write_off || entry.kind == EntryKind::payout_return;
      if (paid_otherwise || ((bears(entry) || on_its_credit) && (!office.holds(number) || slips_.contains(number))))
        return false;
    }
    const bool harmless = std::ranges::all_of(slips_, [&](const auto& slip) {
      return !bears(slip.second) && slip.second.kind == EntryKind::receipt && slip.second.time <= slip.second.at;
    });
    const Moment at = entries_[up_to].at;
    return harmless && interest_credited(office.books(), at) == interest_credited(truth_.office.books(), at);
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
  std::set<EntryKind> slips;
  int kept_ledgers = 0;
};

void try_history(int seed, Tried& tried) {
  SCOPED_TRACE(fmt::format("seed {}", seed));
  Random random{static_cast<std::uint64_t>(seed) + 1};
  const bool money_left = seed % 5 == 0;
  TrueHistory truth(random, money_left, !money_left && seed % 7 == 1);
  CarelessHistory careless(truth, random, money_left);
  careless.enter_with_slips();
  careless.put_right();
  const Books& clean = truth.office.books();
  const Books& mended = careless.office.books();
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
  tried.kept_ledgers += expect_same_with_kept_state(careless.office.now(), truth.entries.front().at, truth.now, random);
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
    try_history(seed, tried);
  }
  EXPECT_GE(tried.slips.size(), 17) << "too few kinds of slip were tried";
  EXPECT_GE(tried.kept_ledgers, histories / slip_parts) << "too few ledgers began from a kept one";
}

/// Two receipts at one instant; interest that is set off; another's reversal that shrinks a set-off or moves a share of
/// a loss; a payout with the right totals and the wrong interest or applied part; a security that is posted on the
/// day of its call.
TEST(RareSlips, LeaveTheBooksOfTheCleanHistoryToo) {
  Tried tried;
  for (const int seed : {218, 326, 572, 1133, 1689, 2023, 2092, 3202, 3972, 4599, 5014}) try_history(seed, tried);
  EXPECT_FALSE(tried.slips.empty());
}

INSTANTIATE_TEST_SUITE_P(Seeds, Slips, ::testing::Range(0, slip_parts));

}  // namespace
}  // namespace tuos::testing
