#include "billing/prudential/notices.hpp"

#include <algorithm>

#include "billing/prudential/compliance.hpp"
#include "billing/prudential/maximum_exposure.hpp"
#include "billing/prudential/standing.hpp"
#include "domain/errors.hpp"

namespace tuos {
namespace {

/// One member at one time. Each kind of notice is a function of it below, which lists what is unmet and what is due.
struct Desk {
  Desk(const Books& all, const Ledger& known, const std::string& whom, const NoticeRequest& asked)
      : books(all),
        rules(all.reference.rules),
        ledger(known),
        member(whom),
        request(asked),
        at(asked.at),
        compliance(all, known, whom, at),
        standing(all.cash.standing(whom, never)),
        least(least_for_notice(all, at)) {}

  bool suspended() const { return standing != nullptr && standing->kind == NoticeKind::suspension; }

  const Timed<Notice>* latest(NoticeKind kind, const Cause& cause) const {
    const Timed<Notice>* issued = nullptr;
    for (const Timed<Notice>& each : value_in(books.cash.notices, member))
      issued = each.kind == kind && each.cause == cause ? &each : issued;
    return issued;
  }

  Notice& raise(NoticeKind kind, const Cause& cause, const std::string& about, std::optional<Money> amount) {
    Notice notice{
        .member = member, .kind = kind, .about = about, .amount = amount, .delivery = request.delivery, .cause = cause};
    if (runs_in_working_days(kind))
      notice.due = working_day_deadline(kind, day_received(at, request.delivery, rules), rules);
    if (kind == NoticeKind::default_notice)
      notice.due = to_the_minute(at, rules.whole(Parameter::default_remedy_hours, at.date()));
    return found.emplace_back(Timed<Notice>{notice, 0, 0, at});
  }

  /// Whether a notice for a lack is due: it is unless the operator has decided against one for this same matter.
  bool is_due(NoticeKind kind, const Cause& cause, const std::string& about, Money lack) {
    for (const Timed<Forbearance>& each : value_in(books.cash.forbearances, member)) {
      if (each.kind != kind || each.cause != cause) continue;
      const bool comes_and_goes = kind == NoticeKind::margin_call || kind == NoticeKind::top_up;
      if (comes_and_goes ? !compliance.is_same_lack(each) : lack > each.amount) continue;
      matters.forgone.push_back(&each);
      return false;
    }
    matters.due.push_back({.member = member, .kind = kind, .about = about, .amount = lack, .cause = cause});
    return true;
  }

  /// If its time is up, that is grounds for suspension unless said otherwise.
  void list_unmet(const Demand& demand, bool suspends = true, std::optional<Money> lack = std::nullopt) {
    Timed<Notice>& listed = found.emplace_back(*demand.notice);
    if (listed.due) listed.due = to_the_minute(demand.deadline);
    if (suspends && at > demand.deadline) missed.emplace_back(demand.notice, lack.value_or(demand.rest));
  }

  /// Lists the open demands with this cause, and says whether there is one.
  bool list_unmet(const std::vector<Demand>& demands, const Cause& cause, std::optional<Money> lack = std::nullopt) {
    const std::size_t before = found.size();
    for (const Demand& each : demands) {
      if (each.open() && each.notice->cause == cause) list_unmet(each, true, lack);
    }
    return found.size() > before;
  }

  const Books& books;
  const Rulebook& rules;
  const Ledger& ledger;
  const std::string& member;
  const NoticeRequest& request;
  Moment at;
  Compliance compliance;
  const Timed<Notice>* standing;
  Money least;
  std::vector<std::pair<const Timed<Notice>*, Money>> missed;  ///< The grounds for suspension, and what each lacks.
  std::vector<Timed<Notice>> found;
  Matters matters;
};

std::string notice_name(const Timed<Notice>& notice) {
  return fmt::format("{} {}", name_of(notice.kind), notice.event);
}

/// All that is lacking: what the open demands ask, and the rest.
Money whole_lack(const std::vector<Demand>& demands, Money unasked) {
  for (const Demand& each : demands) unasked += each.open() ? each.rest : Money{};
  return unasked;
}

/// Rules 3.15.6.1.
void report_drawdowns(Desk& desk) {
  for (const Timed<SecurityMove>& move : desk.books.cash.moves) {
    if (move.member != desk.member || move.move != Move::drawdown) continue;
    const cause::Drawdown drawdown{move.reference};
    const Timed<Notice>* told = desk.latest(NoticeKind::drawdown, drawdown);
    if (told == nullptr || told->amount != move.amount)
      desk.raise(NoticeKind::drawdown, drawdown, move.reference, move.amount);
  }
}

/// Rules 3.15.4.1. Next year's is confirmed once it can be assessed, and either year's again when it changes.
void confirm_assessments(Desk& desk) {
  if (desk.books.cash.exempt(desk.member, desk.at) || desk.books.cash.has_left(desk.member, desk.at)) return;
  // A rise that waits for notice needs a first assessment to rise from.
  const bool rises_wait = desk.rules.whole(Parameter::exposure_notice_days, desk.at.date()) > 0;
  const int this_year = desk.at.date().year();
  const Timed<Membership>* change = desk.books.cash.membership(desk.member, desk.at);
  const bool has_returned = change != nullptr && change->from.date().year() == this_year;
  for (const int year : {this_year, this_year + 1}) {
    const Timed<Notice>* told = desk.latest(NoticeKind::assessment, cause::Assessment{year});
    if (year == this_year ? told == nullptr && !rises_wait && !has_returned : !can_assess(desk.books, year)) continue;
    const Money amount = maximum_exposure(desk.books, desk.member, year).amount;
    if (amount != (told == nullptr ? Money{} : told->amount))
      desk.raise(NoticeKind::assessment, cause::Assessment{year}, std::to_string(year), amount);
  }
}

/// Rules 3.15.11.
void call_margin(Desk& desk) {
  desk.list_unmet(desk.compliance.margin_calls, cause::Shortfall{});
  const Money uncalled = desk.compliance.uncalled_margin;
  if (uncalled.positive() &&
      desk.is_due(NoticeKind::margin_call, cause::Shortfall{}, "", whole_lack(desk.compliance.margin_calls, uncalled)))
    desk.raise(NoticeKind::margin_call, cause::Shortfall{}, "", uncalled);
}

/// What pays these debts on each day from one time to another. Empty if a day has no lending rate.
std::vector<Cure> cures_of(const std::vector<Debt>& debts, Moment from, Moment to, const Rulebook& rules) {
  std::vector<Cure> cures;
  for (Date day = from.date(); day <= to.date(); ++day) {
    Cure& cure = cures.emplace_back(Cure{.day = day});
    for (const Debt& debt : debts) {
      const auto running = debt.running_interest(std::max(from, Moment::of(day)), rules);
      if (!running) return {};
      cure.amount += debt.unpaid() + *running;
    }
  }
  return cures;
}

/// Rules 3.14.11.1(a), 3.14.11.2.
void chase_debts(Desk& desk) {
  std::map<std::pair<Moment, cause::Debt>, std::vector<Debt>> overdue;
  for (const Debt& debt : desk.ledger.debts(desk.member)) {
    if (debt.due < desk.at && debt.unpaid().positive()) overdue[{debt.due, debt.id}].push_back(debt);
  }
  for (const auto& [key, debts] : overdue) {
    const auto& [due, id] = key;
    Money unpaid;
    Money principal;
    for (const Debt& debt : debts) {
      unpaid += debt.unpaid();
      principal += debt.principal;
    }
    // The interest that runs on a debt does not make it a larger matter.
    const Money lack = principal.positive() ? principal : unpaid;
    if (desk.list_unmet(desk.compliance.defaults, id, lack) || desk.suspended() || unpaid < desk.least) continue;
    const std::string about = id.run.text() + " due " + due.text();
    if (!desk.is_due(NoticeKind::default_notice, id, about, lack)) continue;
    Notice& notice = desk.raise(NoticeKind::default_notice, id, about, unpaid);
    notice.cures = cures_of(debts, desk.at, notice.due.value(), desk.rules);
    if (!notice.cures.empty()) notice.amount = notice.cures.front().amount;
  }
}

/// Rules 3.15.5. Returns whether any replacement is wanted.
bool ask_for_replacements(Desk& desk) {
  const std::size_t before = desk.found.size();
  for (const Timed<Security>* held : desk.books.cash.securities_of(desk.member)) {
    const Date end = held->valid.to;
    if (end == eternity) continue;
    if (desk.list_unmet(desk.compliance.replacements, cause::Expiry{held->id, end})) continue;
    const Date last_day =
        desk.rules.calendar.subtract_working_days(end, desk.rules.whole(Parameter::replacement_working_days, end));
    if (desk.at.date() <= last_day || desk.at.date() > end) continue;
    const Money lack = desk.compliance.lack_after(end, desk.at, never);
    const std::string about = held->id + " expiring " + end.text();
    if (lack.positive() && lack >= desk.least &&
        desk.is_due(NoticeKind::replacement, cause::Expiry{held->id, end}, about, lack))
      desk.raise(NoticeKind::replacement, cause::Expiry{held->id, end}, about, lack);
  }
  return desk.found.size() > before;
}

/// A missed top-up brings suspension if a drawdown caused the lack (Rules 3.15.6), and otherwise a default notice
/// (Rules 3.15.4.1).
void chase_top_ups(Desk& desk) {
  for (const Demand& each : desk.compliance.top_ups) {
    if (!each.open()) continue;
    const Timed<Notice>& notice = *each.notice;
    const bool drawn = notice.cause == Cause(cause::LowSecurity{.drawn = true}) &&
                       desk.compliance.drawn_lack(notice.batch, notice.at).positive();
    desk.list_unmet(each, drawn);
    if (drawn || desk.at <= each.deadline) continue;
    const cause::EarlierNotice missed{notice.event};
    if (!desk.list_unmet(desk.compliance.defaults, missed, each.rest) && !desk.suspended() &&
        desk.is_due(NoticeKind::default_notice, missed, notice_name(notice), each.rest))
      desk.raise(NoticeKind::default_notice, missed, notice_name(notice), each.rest);
  }
}

/// Rules 3.15.4.3, 3.15.6.2.
void ask_for_top_ups(Desk& desk) {
  const Money lack = desk.compliance.unasked_security;
  if (lack.zero() || !desk.is_due(NoticeKind::top_up, cause::LowSecurity{}, "maximum exposure",
                                  whole_lack(desk.compliance.top_ups, lack)))
    return;
  const Money drawn = std::min(lack, desk.compliance.drawn_lack(INT64_MAX, desk.at));
  if (drawn.positive()) desk.raise(NoticeKind::top_up, cause::LowSecurity{.drawn = true}, "drawdown", drawn);
  if (drawn < lack && lack - drawn >= desk.least)
    desk.raise(NoticeKind::top_up, cause::LowSecurity{}, "maximum exposure", lack - drawn);
}

void make_demands(Desk& desk) {
  report_drawdowns(desk);
  confirm_assessments(desk);
  call_margin(desk);
  chase_debts(desk);
  const bool replacing = ask_for_replacements(desk);
  chase_top_ups(desk);
  if (!replacing) ask_for_top_ups(desk);
}

/// Needs the demands made. A suspension whose grounds are gone made nothing due, and waits only for what is itself
/// missed.
Suspended review_suspension(const Desk& desk) {
  const bool founded = desk.compliance.is_founded(*desk.standing);
  const bool overdue = std::ranges::any_of(desk.ledger.debts(desk.member), [&](const Debt& debt) {
    return (founded ? debt.due_now() : debt.due) < desk.at && debt.unpaid() >= desk.least;
  });
  const bool demanding = founded
                             ? std::ranges::any_of(desk.found, [](const Notice& each) { return each.due.has_value(); })
                             : !desk.missed.empty();
  return {
      .notice = desk.standing, .founded = founded, .remedied = !overdue && !demanding && !desk.standing->discretionary};
}

/// Rules 3.15.8. Deregistration needs the operator's determination, and so is never due (Rules 3.15.8.6).
void decide_standing(Desk& desk) {
  if (desk.suspended()) {
    if (review_suspension(desk).remedied && desk.at.date() <= last_revocation_day(desk.standing->at, desk.rules))
      desk.raise(NoticeKind::revocation, cause::EarlierNotice{desk.standing->event}, notice_name(*desk.standing),
                 std::nullopt);
    return;
  }
  const Timed<Notice>* grounds = nullptr;
  for (const auto& [missed, lack] : desk.missed) {
    const bool due =
        desk.is_due(NoticeKind::suspension, cause::EarlierNotice{missed->event}, notice_name(*missed), lack);
    if (due && grounds == nullptr) grounds = missed;
  }
  if (grounds == nullptr) return;
  const Money exposure = Standing(desk.books, desk.ledger, desk.member, desk.at).exposure();
  Notice notice = suspension_of(desk.member, notice_name(*grounds), exposure, desk.request);
  notice.cause = cause::EarlierNotice{grounds->event};
  desk.found.push_back({notice, 0, 0, desk.at});
}

void work_through(Desk& desk) {
  if (desk.standing != nullptr && desk.standing->kind == NoticeKind::deregistration) return;
  make_demands(desk);
  decide_standing(desk);
}

}  // namespace

std::vector<Timed<Notice>> notices_due(const Books& books, const NoticeRequest& request) {
  return notices_due(books, Ledger::as_known(books, request.at), request);
}

std::vector<Timed<Notice>> notices_due(const Books& books, const Ledger& ledger, const NoticeRequest& request) {
  std::vector<Timed<Notice>> all;
  for (const std::string& member : books.members(request.at.date())) {
    Desk desk(books, ledger, member, request);
    work_through(desk);
    all.insert(all.end(), desk.found.begin(), desk.found.end());
  }
  return all;
}

Matters matters_of(const Books& books, const Ledger& ledger, const std::string& member, Moment at) {
  const NoticeRequest request = NoticeRequest::without_estimate(at);
  Desk desk(books, ledger, member, request);
  work_through(desk);
  return desk.matters;
}

void require_allowed(const Books& before, const Timed<Forbearance>& decision) {
  const Matters matters = matters_of(before, Ledger::as_known(before, decision.at), decision.member, decision.at);
  if (std::ranges::count(matters.due, static_cast<const Forbearance&>(decision)) == 0)
    throw Refusal("no such {} notice to {} is due at {}", name_of(decision.kind), decision.member, decision.at.text());
}

std::vector<Suspended> suspended_members(const Books& books, const Ledger& ledger, Moment at) {
  const NoticeRequest request{.at = at};
  std::vector<Suspended> all;
  for (const auto& [member, issued] : books.cash.notices) {
    const Timed<Notice>* latest = books.cash.standing(member, never);
    if (latest == nullptr || latest->kind != NoticeKind::suspension || latest->at > at) continue;
    Desk desk(books, ledger, member, request);
    make_demands(desk);
    all.push_back(review_suspension(desk));
  }
  return all;
}

Notice decided_notice(const Books& books, const std::string& member, NoticeKind kind, const std::string& reason,
                      const NoticeRequest& request) {
  const Timed<Notice>* latest = books.cash.standing(member, never);
  if (latest != nullptr && (latest->kind == NoticeKind::deregistration || request.at < latest->at)) {
    throw Refusal("{} had a notice of {} on {}; if that was entered in error, {}", member, name_of(latest->kind),
                  latest->at.text(), advice(Op::withdraw, {{"event", latest->event}}));
  }
  Notice notice{.member = member, .kind = kind, .about = reason};
  if (kind == NoticeKind::suspension) {
    const Money exposure = Standing(books, Ledger::as_known(books, request.at), member, request.at).exposure();
    notice = suspension_of(member, reason, exposure, request);
  } else if (latest == nullptr || latest->kind != NoticeKind::suspension) {
    throw Refusal("{} is not suspended", member);
  } else {
    notice.cause = cause::EarlierNotice{latest->event};
    if (kind == NoticeKind::revocation) notice.about = notice_name(*latest);
    const Date last_day = last_revocation_day(latest->at, books.reference.rules);
    if (kind == NoticeKind::revocation && request.at.date() > last_day)
      throw Refusal("the suspension could be revoked only up to {} (WESM Rules 3.15.8.2)", last_day.text());
  }
  notice.discretionary = true;
  return notice;
}

}  // namespace tuos
