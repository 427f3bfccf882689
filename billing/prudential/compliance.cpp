#include "billing/prudential/compliance.hpp"

#include <algorithm>

#include "billing/prudential/maximum_exposure.hpp"
#include "billing/prudential/notice_terms.hpp"
#include "billing/prudential/standing.hpp"

namespace tuos {

Compliance::Compliance(const Books& books, const Ledger& ledger, const std::string& member, Moment at)
    : books_(books), ledger_(ledger), member_(member), at_(at) {
  margin_calls = demands_of(NoticeKind::margin_call);
  uncalled_margin = follow(margin_calls, margin_answers(margin_calls), at_, ledger_.horizon());
  follow_replacements();
  top_ups = demands_of(NoticeKind::top_up);
  unasked_security = follow(top_ups, top_up_answers(), at_, ledger_.horizon());
  defaults = demands_of(NoticeKind::default_notice);
  for (Demand& each : defaults) follow_default(each);
}

std::vector<Demand> Compliance::demands_of(NoticeKind kind) const {
  std::vector<Demand> all;
  for (const Timed<Notice>& each : value_in(books_.cash.notices, member_)) {
    if (each.kind != kind) continue;
    all.push_back({.notice = &each,
                   .dated = each.at,
                   .opened = books_.known_until(each.at, each.event),
                   .deadline = deadline_of(each, books_),
                   .rest = each.amount.value_or(Money{})});
  }
  return all;
}

const Demand* Compliance::demand_made_by(Position notice) const {
  for (const std::vector<Demand>* kind : {&margin_calls, &defaults, &replacements, &top_ups}) {
    for (const Demand& each : *kind) {
      if (each.notice->event == notice) return &each;
    }
  }
  return nullptr;
}

/// A security counts from its first day, however late it is entered, and a raise from the event that raised it. One
/// that is entered on its first day counts from then, and so answers a demand made earlier that day.
Answers Compliance::answers_by_security(const std::function<bool(const Security&)>& counts) const {
  Answers answers;
  for (const Timed<Security>* held : books_.cash.securities_of(member_)) {
    if (!counts(*held)) continue;
    const Moment start = Moment::of(held->valid.from);
    Money before;
    for (const Timed<Security>& each : books_.cash.security_entries.at(held->id)) {
      const Moment time =
          each.event == held->event && each.at.date() != held->valid.from ? start : std::max(start, each.at);
      if (each.amount > before && held->valid.contains(time.date()))
        answers.provided.emplace(time, each.amount - before);
      before = std::max(before, each.amount);
      answers.changes.insert(each.at);
    }
  }
  for (const Timed<SecurityMove>& move : books_.cash.moves) {
    if (move.member == member_) answers.changes.insert(move.at);
  }
  for (const Timed<MemberRuling>& ruling : value_in(books_.cash.rulings, member_)) answers.changes.insert(ruling.at);
  return answers;
}

Answers Compliance::margin_answers(const std::vector<Demand>& calls) const {
  Answers answers = answers_by_security([](const Security& held) { return held.form != SecurityForm::other; });
  std::vector<const EnteredReceipt*> bounced;
  for (const EnteredReceipt* each : calls.empty() ? decltype(bounced)() : books_.cash.receipts_of(member_)) {
    const auto call = std::ranges::find_if(calls, [&](const Demand& one) { return each->received <= one.deadline; });
    if (each->reversal && (call == calls.end() || each->reversal->at <= call->deadline)) {
      bounced.push_back(each);
    } else {
      answers.provided.emplace(each->received, each->amount);
    }
  }
  if (!calls.empty())
    std::ranges::copy(ledger_.changes(member_), std::inserter(answers.changes, answers.changes.end()));
  answers.lack = [this, bounced](Moment at, Moment until) {
    Standing standing(books_, ledger_, member_, at, until);
    for (const EnteredReceipt* each : bounced) {
      if (each->received <= until && until < each->reversal->at) standing.prepaid -= each->amount;
    }
    return standing.shortfall();
  };
  return answers;
}

/// The decision is followed as a demand with no deadline, so that its amount falls whenever the lack does.
bool Compliance::is_same_lack(const Timed<Forbearance>& decision) const {
  std::vector<Demand> alone{
      {.dated = decision.at, .opened = books_.known_until(decision.at, decision.event), .rest = decision.amount}};
  Answers answers = decision.kind == NoticeKind::margin_call ? margin_answers(alone) : top_up_answers();
  return follow(alone, std::move(answers), std::max(at_, decision.at), ledger_.horizon()).zero() &&
         alone.front().open();
}

/// A run can change what is lacking, which matters only while something is demanded.
Money Compliance::follow(std::vector<Demand>& demands, Answers answers, Moment at, Moment horizon) const {
  for (const RunBills& run : demands.empty() ? std::span<const RunBills>() : std::span(books_.runs))
    answers.changes.insert(run.issued);
  answers.least = [this](Moment time) { return least_for_notice(books_, time); };
  return follow_demands(demands, answers, at, horizon);
}

Money Compliance::lack_after(Date last_day, Moment at, Moment until) const {
  const Money held = security_on(books_.cash, member_, std::max(last_day + 1, at.date()), until);
  return std::max(required_security(books_, member_, at, until) - held - needlessly_drawn(ledger_, member_, until),
                  Money{});
}

Answers Compliance::top_up_answers() const {
  Answers answers = answers_by_security([](const Security& /*held*/) { return true; });
  answers.lack = [this](Moment at, Moment until) { return lack_after(dawn, at, until); };
  return answers;
}

void Compliance::follow_replacements() {
  for (const Demand& each : demands_of(NoticeKind::replacement)) {
    const auto* expiry = std::get_if<cause::Expiry>(&each.notice->cause);
    const Security* held = expiry == nullptr ? nullptr : find_in(books_.cash.securities, expiry->security);
    const bool still_expires = held != nullptr && held->valid.to == expiry->last_day;
    Answers answers =
        answers_by_security([&](const Security& other) { return still_expires && other.valid.to > held->valid.to; });
    answers.lack = [&](Moment at, Moment until) {
      return still_expires ? lack_after(held->valid.to, at, until) : Money{};
    };
    std::vector alone{each};
    follow(alone, std::move(answers), at_, ledger_.horizon());
    replacements.push_back(alone.front());
  }
}

/// Each drawdown is followed as a demand for what it took, so that it causes nothing once that was made good.
Money Compliance::drawn_lack(Position before, Moment at) const {
  Position since = 0;
  for (const Demand& each : top_ups) since = each.notice->batch < before ? each.notice->event : since;
  std::vector<Demand> drawn;
  for (const auto& [event, act] : ledger_.limited_acts()) {
    if (act.kind == LimitedAct::Kind::drawdown && act.subject == member_ && since < event && event < before)
      drawn.push_back({.dated = act.at, .opened = act.at, .rest = act.amount - act.excess()});
  }
  if (drawn.empty()) return {};
  follow(drawn, top_up_answers(), at, books_.known_until(at, before));
  Money total;
  for (const Demand& each : drawn) total += each.rest;
  return total;
}

/// Whether enough is unpaid for a notice, by the least amount of the time `judged`.
bool Compliance::owes_on(const Ledger& ledger, const cause::Debt& id, Moment due_before, Moment judged) const {
  Money unpaid;
  for (const Debt& debt : ledger.debts(member_)) {
    if (debt.id == id && debt.due < due_before) unpaid += debt.unpaid();
  }
  return unpaid.positive() && unpaid >= least_for_notice(books_, judged);
}

bool Compliance::was_paid_until_reversed(const Demand& demand, const cause::Debt& debt) const {
  return std::ranges::any_of(books_.cash.receipts_of(member_), [&](const EnteredReceipt* each) {
    const Timed<Reversal>* reversal = each->reversal.get();
    if (reversal == nullptr || reversal->at > ledger_.horizon()) return false;
    if (reversal->event < demand.notice->event || reversal->at <= demand.deadline) return false;
    return !owes_on(Ledger(books_, {{reversal->at.microseconds - 1}}), debt, never, demand.dated);
  });
}

void Compliance::follow_default(Demand& demand) const {
  demand.met = demand.dated;
  if (const auto* missed = std::get_if<cause::EarlierNotice>(&demand.notice->cause)) {
    const Demand* top_up = demand_made_by(missed->notice);
    if (top_up != nullptr && top_up->was_missed_at(demand.dated)) demand.met = top_up->met;
  }
  const auto* debt = std::get_if<cause::Debt>(&demand.notice->cause);
  if (debt == nullptr) return;
  if (owes_on(ledger_, *debt, demand.dated, demand.dated)) {
    if (was_paid_until_reversed(demand, *debt)) return;
    demand.met = owes_on(ledger_, *debt, demand.dated, at_) ? std::nullopt : std::optional(at_);
  } else if (const Moment* last = find_in(ledger_.arrears(member_), *debt)) {
    demand.met = *last;
  }
}

bool Compliance::is_founded(const Timed<Notice>& notice) const {
  const auto* missed = std::get_if<cause::EarlierNotice>(&notice.cause);
  if (missed == nullptr) return notice.discretionary;
  const Demand* demand = demand_made_by(missed->notice);
  return demand != nullptr && demand->was_missed_at(notice.at);
}

std::optional<Date> Compliance::recent_default() const {
  std::optional<Moment> latest;
  const auto note = [&](Moment time) { latest = std::max(latest, std::optional(time)); };
  for (const auto& [debt, time] : ledger_.arrears(member_)) note(time);
  for (const Debt& debt : ledger_.debts(member_)) {
    if (debt.due < at_ && debt.unpaid() >= least_for_notice(books_, at_)) note(at_);
  }
  for (const Timed<Notice>& each : value_in(books_.cash.notices, member_)) {
    const bool serious = each.kind == NoticeKind::default_notice || each.kind == NoticeKind::suspension;
    if (serious && each.at <= at_ && is_founded(each)) note(each.at);
  }
  if (!latest || latest->date() < first_clean_day()) return std::nullopt;
  return latest->date();
}

const Demand* Compliance::recently_missed() const {
  const Demand* latest = nullptr;
  for (const std::vector<Demand>* kind : {&margin_calls, &replacements, &top_ups}) {
    for (const Demand& each : *kind) {
      const Moment until = std::min(each.met.value_or(at_), at_);
      if (each.deadline < until && until.date() >= first_clean_day() &&
          (latest == nullptr || latest->deadline < each.deadline))
        latest = &each;
    }
  }
  return latest;
}

Date Compliance::first_clean_day() const {
  return Period::containing(at_.date())
      .plus(-books_.reference.rules.whole(Parameter::clean_periods, at_.date()))
      .first_day();
}

}  // namespace tuos
