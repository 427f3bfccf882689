#include "billing/prudential/books_difference.hpp"

#include "billing/cash/ledger.hpp"
#include "billing/prudential/notice_terms.hpp"
#include "domain/errors.hpp"

namespace tuos {
namespace {

using Schedule = std::map<Moment, Money>;

/// All that is compared of one set of books.
struct Positions {
  Positions(const Books& books, Moment until) {
    const Ledger ledger(books, {until});
    std::set<std::string> members = books.members(eternity);
    members.insert(operator_account);
    for (const std::string& member : members) note_member(books, ledger, member);
    for (const auto& [member, owed] : ledger.owed()) amounts[{member, Aspect::is_owed, ""}] = owed;
    for (const RunBills* run : books.preliminaries(never)) {
      for (const auto& [member, bill] : run->members())
        add(member, Aspect::preliminary, std::max(-bill.net(), Money{}));
    }
    for (const auto& [id, held] : books.cash.securities)
      amounts[{held.member, Aspect::security, id}] = books.cash.value_of(held);
    note_cash(books.cash);
  }

  void add(const std::string& member, Aspect aspect, Money amount) {
    if (!amount.zero()) amounts[{member, aspect, ""}] += amount;
  }

  void note_member(const Books& books, const Ledger& ledger, const std::string& member) {
    const Moment until = ledger.horizon();
    add(member, Aspect::owes, ledger.owes(member));
    add(member, Aspect::written_off, ledger.written_off(member));
    add(member, Aspect::prepaid, ledger.prepaid(member));
    for (const Debt& debt : ledger.debts(member)) {
      add(member, Aspect::interest, debt.running_interest(until, books.reference.rules).value_or(Money{}));
      if (debt.principal.positive()) schedules[{member, debt.id.run}][debt.due_now()] += debt.principal;
      debts[member].push_back(debt);
    }
    std::vector<std::string> states;
    if (books.cash.hold_on(member, until) != nullptr) states.emplace_back("payouts held");
    if (books.cash.exempt(member, until)) states.emplace_back("exempt");
    if (!books.cash.may_trade(member, until)) states.emplace_back("may not trade");
    if (!states.empty()) standings[member] = joined(states);
  }

  void note_cash(const CashRecords& cash) {
    for (const EnteredReceipt& each : cash.receipts)
      add(each.member, Aspect::paid_in, each.reversal ? Money{} : each.amount);
    for (const Funding& each : cash.fundings) add(operator_account, Aspect::paid_in, each.amount);
    for (const Payout& each : cash.payouts) add(each.member, Aspect::paid_out, each.sent());
    for (const PayoutReturn& each : cash.returns) add(each.member, Aspect::paid_out, -each.amount);
    for (const Refund& each : cash.refunds) add(each.member, Aspect::paid_out, each.amount);
    for (const RefundReturn& each : cash.refund_returns) add(each.member, Aspect::paid_out, -each.amount);
    for (const SecurityMove& each : cash.moves)
      add(each.member, Aspect::paid_out, each.move == Move::refund ? each.amount : Money{});
  }

  std::map<std::tuple<std::string, Aspect, std::string>, Money> amounts;
  std::map<std::pair<std::string, RunId>, Schedule> schedules;
  ByName<std::string> standings;
  ByName<std::vector<Debt>> debts;
};

/// The most that was due by some time and is now due after it. What is paid or added does not count as moved.
Money put_off(const Schedule& before, const Schedule& after) {
  Schedule change = after;
  Money total;
  for (const auto& [due, amount] : before) change[due] -= amount;
  for (const auto& [due, amount] : change) total += amount;
  Money by_then;
  Money most;
  for (const auto& [due, amount] : change) {
    by_then += amount;
    most = std::max(most, std::min(-by_then, total - by_then));
  }
  return most;
}

/// The step's own time is put in words, so that the same step has the same effect a minute later.
std::string schedule_text(const Schedule& schedule, Moment at) {
  const auto text = [at](Moment due) -> std::string {
    return due == never ? "with the next final" : due == at ? "at once" : due.text();
  };
  const std::string first = text(schedule.begin()->first);
  return schedule.size() == 1
             ? first
             : fmt::format("{} parts, {} to {}", schedule.size(), first, text(schedule.rbegin()->first));
}

void compare_positions(const Positions& was, const Positions& is, Moment at, std::vector<Change>& changes) {
  auto amounts = is.amounts;
  for (const auto& [key, amount] : was.amounts) amounts[key] -= amount;
  for (const auto& [key, amount] : amounts) {
    if (!amount.zero()) changes.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), amount});
  }
  for (const auto& [key, before] : was.schedules) {
    const Schedule& after = value_in(is.schedules, key);
    const Money later = put_off(before, after);
    const Money moved = later.positive() ? later : -put_off(after, before);  // NOLINT(*-suspicious-call-argument)
    if (!moved.zero())
      changes.push_back(
          {key.first, Aspect::due_time, key.second.text(), moved, schedule_text(before, at), schedule_text(after, at)});
  }
  ByName<std::string> members = was.standings;
  members.insert(is.standings.begin(), is.standings.end());
  for (const auto& [member, either] : members) {
    const std::string& before = value_in(was.standings, member);
    if (const std::string& after = value_in(is.standings, member); before != after)
      changes.push_back({member, Aspect::standing, "", {}, before, after});
  }
}

/// The days after `today` on which a term of default interest takes a value.
void add_rate_days(const Rulebook& rules, Date today, std::set<Date>& days) {
  for (const Parameter each :
       {Parameter::interest_rate, Parameter::default_interest_margin, Parameter::interest_year_days}) {
    for (const auto& [day, value] : value_in(rules.settings(), each)) {
      if (day > today) days.insert(day);
    }
  }
}

Money interest_by(Date day, const std::vector<Debt>& debts, const Rulebook& rules) {
  Money total;
  for (const Debt& debt : debts) total += debt.running_interest(Moment::of(day, last_minute), rules).value_or(Money{});
  return total;
}

/// Interest is charged at the rate of its last day, so a rate from tomorrow also changes what has run until today. And
/// a step may be dated before any has run. So other rules are tried on the days to come too.
void compare_later_interest(const Rulebook& before, const Rulebook& after, const Positions& was, const Positions& is,
                            Date today, std::vector<Change>& changes) {
  if (before.settings() == after.settings()) return;
  for (const auto& [member, debts] : is.debts) {
    Date last_due = today;
    for (const Debt& debt : debts) last_due = debt.due == never ? last_due : std::max(last_due, debt.due.date());
    std::set days{last_due + 1};
    add_rate_days(before, today, days);
    add_rate_days(after, today, days);
    for (const Date day : days) {
      const Money change = interest_by(day, debts, after) - interest_by(day, value_in(was.debts, member), before);
      if (!change.zero()) changes.push_back({member, Aspect::later_interest, "if unpaid on " + day.text(), change});
    }
  }
}

std::string validity_text(DateRange days) {
  return "from " + days.from.text() + (days.to == eternity ? "" : " to " + days.to.text());
}

void compare_validity(const CashRecords& before, const CashRecords& after, std::vector<Change>& changes) {
  for (const auto& [id, was] : before.securities) {
    const Security* is = find_in(after.securities, id);
    if (is == nullptr || is->valid == was.valid) continue;
    const bool shorter = !is->valid.contains(was.valid.from) || !is->valid.contains(was.valid.to);
    const Money value = after.value_of(*is);
    changes.push_back({was.member, Aspect::validity, id, shorter ? -value : value, validity_text(was.valid),
                       validity_text(is->valid)});
  }
}

void compare_notices(const Books& before, const Books& after, std::vector<Change>& changes) {
  for (const auto& [member, notices] : after.cash.notices) {
    const std::vector<Timed<Notice>>& earlier = value_in(before.cash.notices, member);
    for (const Timed<Notice>& each : notices) {
      const auto was = std::ranges::find(earlier, each.event, &Timed<Notice>::event);
      const Money asked = each.amount.value_or(Money{});
      if (was == earlier.end()) {
        changes.push_back({member, Aspect::notice, name_of(each.kind), asked, "", each.due_text()});
        continue;
      }
      if (!each.due) continue;
      const Moment from = to_the_minute(deadline_of(*was, before));
      if (const Moment to = to_the_minute(deadline_of(each, after)); to != from) {
        changes.push_back({member, Aspect::deadline, fmt::format("{} {}", name_of(each.kind), each.event),
                           to > from ? asked : -asked, from.text(), to.text()});
      }
    }
  }
}

}  // namespace

std::vector<Change> difference_of(const Books& before, const Books& after, Moment at) {
  const Moment until = after.known_until(before.known_until(at));
  std::vector<Change> changes;
  try {
    const Positions was(before, until);
    const Positions is(after, until);
    compare_positions(was, is, at, changes);
    compare_later_interest(before.reference.rules, after.reference.rules, was, is, until.date(), changes);
  } catch (const Refusal& refusal) {
    changes.push_back(
        {.aspect = Aspect::settlement, .after = "the books cannot be drawn up: " + refusal.message().text()});
  }
  compare_validity(before.cash, after.cash, changes);
  compare_notices(before, after, changes);
  return changes;
}

std::vector<std::string> reserved_effects(const std::vector<Change>& changes) {
  std::set<std::string> found;
  // What is drawn from security pays a debt, and does not give it up.
  ByName<Money> claims;
  for (const Change& each : changes) {
    const auto note_if = [&](bool holds, const char* effect) {
      if (holds) found.emplace(effect);
    };
    switch (each.aspect) {
      case Aspect::owes:
      case Aspect::interest: claims[each.member] += each.amount; break;
      case Aspect::prepaid: claims[each.member] -= each.amount; break;
      case Aspect::security:
        claims[each.member] -= std::min(each.amount, Money{});
        note_if(each.amount.negative(), "lowers security");
        break;
      case Aspect::paid_out: note_if(each.amount.positive(), "pays money out"); break;
      case Aspect::later_interest: note_if(each.amount.negative(), "gives up a debt or interest"); break;
      case Aspect::due_time: note_if(each.amount.positive(), "postpones a debt"); break;
      case Aspect::deadline: note_if(each.amount.positive(), "postpones a notice's deadline"); break;
      case Aspect::validity: note_if(each.amount.negative(), "shortens security"); break;
      case Aspect::payee: found.emplace("changes where somebody is told to pay"); break;
      case Aspect::settlement: note_if(each.about.empty(), "cannot be checked against the books"); break;
      case Aspect::written_off:
      case Aspect::is_owed:
      case Aspect::paid_in:
      case Aspect::preliminary:
      case Aspect::unbilled:
      case Aspect::standing:
      case Aspect::notice: break;
    }
  }
  if (std::ranges::any_of(claims, [](const auto& entry) { return entry.second.negative(); }))
    found.emplace("gives up a debt or interest");
  return {found.begin(), found.end()};
}

}  // namespace tuos
