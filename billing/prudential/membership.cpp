#include "billing/prudential/membership.hpp"

#include <algorithm>

#include "billing/cash/ledger.hpp"
#include "billing/prudential/notice_terms.hpp"
#include "domain/errors.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

/// Rules 2.8.1.2.
void require_may_return(const Books& books, const std::string& member, Moment at) {
  const Timed<Notice>* standing = books.cash.standing(member, at);
  if (standing == nullptr || standing->kind != NoticeKind::deregistration) {
    const Timed<Membership>* latest = books.cash.membership(member, never);
    if (latest == nullptr || latest->change != MemberChange::leaves)
      throw Refusal("{} has neither given notice to leave nor been deregistered", member);
    if (at < latest->at)
      throw Refusal("{} gave its notice {}, after {}; check --at", member, latest->at.text(), at.text());
    return;
  }
  const Date last =
      last_day_within_months(standing->at.date(), books.reference.rules.whole(Parameter::return_months, at.date()));
  if (at.date() <= last)
    throw Refusal("{} was deregistered on {}, and cannot return until after {} (WESM Rules 2.8.1.2)", member,
                  standing->at.date().text(), last.text());
  const Ledger ledger = Ledger::as_known(books, at);
  if (std::ranges::any_of(ledger.debts(member),
                          [&](const Debt& debt) { return debt.due_now() < at && debt.unpaid().positive(); }))
    throw Refusal("{} cannot return while it has overdue debts (WESM Rules 2.8.1.2); see `tuos ledger ageing`", member);
}

}  // namespace

void require_allowed(const Books& before, const Timed<Membership>& change) {
  if (change.change == MemberChange::returns) return require_may_return(before, change.member, change.at);
  if (change.change == MemberChange::leaves) {
    const Timed<Membership>* latest = before.cash.membership(change.member, never);
    if (latest == nullptr || latest->change != MemberChange::leaves) return;
    throw Refusal("{} already leaves on {}; to change that, `tuos withdraw --event {}` first", change.member,
                  latest->from.date().text(), latest->event);
  }
  const auto stands_for_it = [&](const Account& each) {
    return each.member == change.member && each.indirect_member == change.indirect;
  };
  if (std::ranges::none_of(before.reference.parties.accounts(change.at.date()), stands_for_it))
    throw Refusal("{} has no indirect member {} on {}; see `tuos register accounts`", change.member,
                  printable(change.indirect), change.at.date().text());
  const Timed<Membership>* latest = before.cash.membership(change.member, change.at, change.indirect);
  if (change.change == MemberChange::revokes_indirect &&
      (latest == nullptr || latest->change != MemberChange::suspends_indirect))
    throw Refusal("{} is not suspended", printable(change.indirect));
}

void require_allowed(const Books& before, const Timed<Extension>& extension) {
  const std::vector<Timed<Notice>>& notices = value_in(before.cash.notices, extension.member);
  const auto notice = std::ranges::find(notices, extension.notice, &Timed<Notice>::event);
  if (notice == notices.end() || (!runs_in_working_days(notice->kind) && notice->kind != NoticeKind::default_notice))
    throw Refusal("event {} is not a notice with a deadline; `tuos notices` gives their numbers", extension.notice);
  if (extension.at < notice->at)
    throw Refusal("notice {} was issued {}, after {}; check --at", notice->event, notice->at.text(),
                  extension.at.text());
  if (const Moment deadline = to_the_minute(deadline_of(*notice, before)); extension.due <= deadline)
    throw Refusal("{} is not later than the deadline, {}", extension.due.text(), deadline.text());
}

}  // namespace tuos
