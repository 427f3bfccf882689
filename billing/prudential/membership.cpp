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
      throw Refusal("{} gave its notice {}, after {}; check {}", member, latest->at.text(), at.text(), input("at"));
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
    throw Refusal("{} cannot return while it has overdue debts (WESM Rules 2.8.1.2); see {}", member,
                  advice(Op::ledger_ageing));
}

}  // namespace

std::vector<Message> caution_leaving(const Membership& change, Date today, const Register& parties) {
  constexpr int days_of_notice = 30;
  const Date day = change.from.date();
  std::vector<Message> cautions;
  if (day - today < days_of_notice)
    cautions.push_back(compose("{} is less than {} business days away (WESM Rules 2.6.2)", day.text(), days_of_notice));
  std::size_t kept = 0;
  for (const Node& node : parties.nodes(day))
    kept += parties.account(node.account, day).value_or(Account{}).member == change.member ? 1 : 0;
  if (kept > 0)
    cautions.push_back(compose("{} still has {} on {}, and will be billed for what they meter; see {}", change.member,
                               counted(kept, "node"), day.text(), advice(Op::register_transfer)));
  return cautions;
}

void require_allowed(const Books& before, const Timed<Membership>& change) {
  if (change.change == MemberChange::returns) return require_may_return(before, change.member, change.at);
  if (change.change == MemberChange::leaves) {
    const Timed<Membership>* latest = before.cash.membership(change.member, never);
    if (latest == nullptr || latest->change != MemberChange::leaves) return;
    throw Refusal("{} already leaves on {}; to change that, {} first", change.member, latest->from.date().text(),
                  advice(Op::withdraw, {{"event", latest->event}}));
  }
  const auto stands_for_it = [&](const Account& each) {
    return each.member == change.member && each.indirect_member == change.indirect;
  };
  if (std::ranges::none_of(before.reference.parties.accounts(change.at.date()), stands_for_it))
    throw Refusal("{} has no indirect member {} on {}; see {}", change.member, printable(change.indirect),
                  change.at.date().text(), advice(Op::register_accounts));
  const Timed<Membership>* latest = before.cash.membership(change.member, change.at, change.indirect);
  if (change.change == MemberChange::revokes_indirect &&
      (latest == nullptr || latest->change != MemberChange::suspends_indirect))
    throw Refusal("{} is not suspended", printable(change.indirect));
}

void require_allowed(const Books& before, const Timed<Extension>& extension) {
  const std::vector<Timed<Notice>>& notices = value_in(before.cash.notices, extension.member);
  const auto notice = std::ranges::find(notices, extension.notice, &Timed<Notice>::event);
  if (notice == notices.end() || (!runs_in_working_days(notice->kind) && notice->kind != NoticeKind::default_notice))
    throw Refusal("event {} is not a notice with a deadline; {} gives their numbers", extension.notice,
                  advice(Op::notices));
  if (extension.at < notice->at)
    throw Refusal("notice {} was issued {}, after {}; check {}", notice->event, notice->at.text(), extension.at.text(),
                  input("at"));
  if (const Moment deadline = to_the_minute(deadline_of(*notice, before)); extension.due <= deadline)
    throw Refusal("{} is not later than the deadline, {}", extension.due.text(), deadline.text());
}

}  // namespace tuos
