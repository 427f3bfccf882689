#include "billing/cash/books.hpp"

namespace tuos {
namespace {

Component component_of(Charge charge) {
  switch (charge) {
    case Charge::interest: return Component::interest;
    case Charge::market_fee:
    case Charge::market_fee_vat: return Component::fees;
    case Charge::vat: return Component::vat;
    default: return Component::energy;
  }
}

}  // namespace

RunBills::RunBills(const Run& run, Position header)
    : id(run.order.id),
      event(header),
      issued(run.order.issued),
      due(run.due),
      payout(run.payout),
      given(run.order.given) {
  for (const Statement& statement : run.statements) {
    parties.insert(statement.party());
    MemberBill& bill = members[statement.member];
    bill.in_mindanao = bill.in_mindanao && statement.in_mindanao;
    for (const auto& [charge, line] : statement.lines) {
      if (charge == Charge::held || charge == Charge::released || charge == Charge::cancelled)
        put_on_hold[statement.account] -= line.amount;
      if (!is_memo(charge)) bill.components.at(static_cast<std::size_t>(component_of(charge))) += line.amount;
    }
  }
}

Moment Books::known_until(Moment at, Position before) const {
  if (const auto next = cash.entered.lower_bound(before); next != cash.entered.begin())
    at = std::max(at, std::prev(next)->second);
  for (const RunBills& each : runs) at = each.event < before ? std::max(at, each.issued) : at;
  return at;
}

PaymentDates Books::payment(const RunBills& run) const {
  return payment_as_now_known(run.id, run.issued, {run.due, run.payout}, reference.rules);
}

Debt Books::debt(const RunBills& run, const std::string& member) const {
  const MemberBill& bill = value_in(run.members, member);
  const Money principal = std::max(-bill.net(), Money{});
  // A part in the member's favour comes off the energy.
  const Money vat = std::max(-bill.part(Component::vat), Money{});
  const Money fees = std::max(-bill.part(Component::fees) - bill.part(Component::interest), Money{});
  return {.id = {run.id, run.due},
          .principal = principal,
          .vat = vat,
          .beyond_fees = std::max(principal - fees, vat),
          .spares_vat = reference.rules.is(Parameter::vat_in_default, YesNo::no, run.issued.date())};
}

std::vector<const RunBills*> Books::preliminaries(Moment until) const {
  std::map<Cycle, const RunBills*> latest;
  for (const RunBills& each : runs) {
    if (each.issued <= until) latest[each.id.cycle()] = &each;
  }
  std::vector<const RunBills*> found;
  for (const auto& [cycle, each] : latest) {
    if (each->id.kind == RunKind::preliminary) found.push_back(each);
  }
  return found;
}

const RunBills& Books::run(const RunId& id) const {
  const auto found = std::find_if(runs.begin(), runs.end(), [&](const RunBills& each) { return each.id == id; });
  if (found == runs.end()) throw Discrepancy("a cash record names {}, which is not in force", id.text());
  return *found;
}

const RunBills* Books::opening(Period period) const {
  const auto found =
      std::ranges::find_if(runs, [&](const RunBills& each) { return each.given && each.id.period == period; });
  return found == runs.end() ? nullptr : &*found;
}

std::set<std::string> Books::members(Date day) const {
  std::set<std::string> all;
  for (const Account& account : reference.parties.accounts(day)) all.insert(account.member);
  for (const RunBills& each : runs) {
    for (const auto& entry : each.members) all.insert(entry.first);
  }
  for (const auto& entry : cash.openings) {
    for (const OpeningItem& item : entry.second.items) all.insert(item.member);
  }
  all.erase("");
  all.erase(operator_account);
  return all;
}

}  // namespace tuos
