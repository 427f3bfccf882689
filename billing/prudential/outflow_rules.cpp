#include "billing/prudential/outflow_rules.hpp"

#include <algorithm>

#include "billing/prudential/maximum_exposure.hpp"
#include "domain/advice.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

class OutflowCheck {
 public:
  OutflowCheck(const Books& before, const Books& after, Moment at,
               const std::function<UnbilledTrading(const std::string&)>& unbilled)
      : before_(before),
        after_(after),
        at_(at),
        unbilled_(unbilled),
        was_([this] { return Ledger(before_, {after_.known_until(at_)}); }),
        is_([this] { return Ledger::as_known(after_, at_); }) {}

  void check(const Outflow& outflow) {
    switch (outflow.kind) {
      case Outflow::Kind::refund: return check_cover(outflow.member, at_.date());
      case Outflow::Kind::release:
        if (const auto day = thinnest_day(outflow.member)) check_cover(outflow.member, *day);
        return;
      case Outflow::Kind::payout: return check_payee(outflow.member);
      case Outflow::Kind::relief: return check_recourse(outflow.member, outflow.cycle);
    }
  }

  std::vector<Message> cautions;

 private:
  /// Of the days from now on for which the step lowers the member's security, the first of those with the least left.
  std::optional<Date> thinnest_day(const std::string& member) const {
    std::set<Date> days{at_.date()};
    for (const CashRecords* cash : {&before_.cash, &after_.cash}) {
      for (const auto& [id, held] : cash->securities) {
        if (held.member != member) continue;
        days.insert(std::max(held.valid.from, at_.date()));
        if (held.valid.to != eternity) days.insert(std::max(held.valid.to + 1, at_.date()));
      }
    }
    std::map<Money, Date> lowered;
    for (const Date day : days) {
      const Money left = security_on(after_.cash, member, day, never);
      if (left < security_on(before_.cash, member, day, never)) lowered.try_emplace(left, day);
    }
    return lowered.empty() ? std::nullopt : std::optional(lowered.begin()->second);
  }

  /// What stays with the operator must cover all that the member owes.
  void check_cover(const std::string& member, Date day) {
    if (const Timed<Hold>* hold = after_.cash.hold_on(member, at_)) {
      cautions.push_back(compose("the payouts of {} are held since {}, for '{}'; {} ends that", member,
                                 hold->at.date().text(), hold->reason,
                                 advice(Op::member_release, {{"member", member}})));
    }
    const UnbilledTrading trading = unbilled_(member);
    const Obligations owes(after_, *is_, member, at_, trading);
    const Money security = security_on(after_.cash, member, day, never);
    if (const Money cover = security + owes.standing.prepaid; cover < owes.total()) {
      cautions.emplace_back(fmt::format(
          "{} would be left uncovered{}: {} owes {}, and would have {} in security and prepayments (WESM Rules 3.15.7)",
          pesos(owes.total() - cover), day == at_.date() ? "" : " from " + day.text(), member, owes.parts(),
          pesos(cover)));
    }
    if (trading.left_out.empty() || owes.standing.exempt) return;
    // A maximum exposure that is kept stands for the trading that is not yet known.
    if (const Money required = required_security(after_, member, at_); required.positive() && required <= security)
      return;
    cautions.push_back(compose("{} may owe more, since {} of its trading from {} cannot be settled yet; see {}", member,
                               counted(trading.left_out.size(), "day"), trading.left_out.front().text(),
                               advice(Op::status, {{"period", Period::containing(trading.left_out.front()).text()}})));
  }

  /// A creditor is paid on time whatever it has yet to pay, so only what it has failed to pay counts.
  void check_payee(const std::string& member) {
    const Obligations owes(after_, *is_, member, at_);
    const Money uncovered = owes.overdue + owes.written_off - owes.standing.security - owes.standing.prepaid;
    if (!uncovered.positive() || uncovered < least_for_notice(after_, at_)) return;
    cautions.push_back(
        compose("{} would be left uncovered: this pays {}, which has {} overdue and {} written off; {} keeps its share",
                pesos(uncovered), member, pesos(owes.overdue), pesos(owes.written_off),
                advice(Op::member_hold, {{"member", member}})));
  }

  Money owes_on(const Ledger& ledger, const std::string& member, Cycle cycle) const {
    Money total;
    for (const Debt& debt : ledger.debts(member)) {
      if (debt.cycle() == cycle)
        total += debt.unpaid() + debt.running_interest(at_, after_.reference.rules).value_or(Money{});
    }
    return total;
  }

  /// The creditors lose only what cannot be had from the debtor.
  void check_recourse(const std::string& member, Cycle cycle) {
    const Money owed = owes_on(*was_, member, cycle);
    const Money left = owes_on(*is_, member, cycle);
    const auto is_billed = [&](const Debt& debt) { return debt.cycle() == cycle && !debt.owed_back(); };
    if (left.positive() && left == owed && std::ranges::none_of(was_->debts(member), is_billed)) {
      cautions.push_back(
          compose("{} would still owe {} back, since no other creditor of {} can bear it; {} covers the period instead",
                  member, pesos(left), cycle.text(),
                  advice(Op::funds, {{"run", was_->pools().at(cycle).final_run.text()}, {"amount", left.text()}})));
    }
    const Obligations owes(before_, *was_, member, at_);
    const Standing& standing = owes.standing;
    const Money within_reach = std::min(standing.security + standing.prepaid + owes.owed_to_it, owed);
    if (within_reach <= left) return;
    Message text = fmt::format(
        "{} of what this gives up could still be collected: {} has {} in undrawn security and {} prepaid, and is owed "
        "{} (WESM Rules 3.14.7(b))",
        pesos(within_reach - left), member, pesos(standing.security), pesos(standing.prepaid), pesos(owes.owed_to_it));
    if (standing.security.positive() && owes.overdue.positive()) text += "; see " + advice(Op::security_draw);
    cautions.push_back(text);
  }

  const Books& before_;
  const Books& after_;
  Moment at_;
  const std::function<UnbilledTrading(const std::string&)>& unbilled_;
  Lazy<Ledger> was_;
  Lazy<Ledger> is_;
};

}  // namespace

std::vector<Message> caution_outflows(const std::set<Outflow>& outflows, const Books& before, const Books& after,
                                      Moment at, const std::function<UnbilledTrading(const std::string&)>& unbilled) {
  OutflowCheck step(before, after, at, unbilled);
  for (const Outflow& each : outflows) step.check(each);
  return step.cautions;
}

}  // namespace tuos
