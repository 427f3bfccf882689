#include "billing/cash/books.hpp"

namespace tuos {

BilledAmounts BilledAmounts::of(const Run& run) {
  BilledAmounts all;
  for (const Statement& statement : run.statements) {
    MemberBill& bill = all.members[statement.member];
    bill.in_mindanao = bill.in_mindanao && statement.in_mindanao;
    bill.held += value_in(statement.lines, Charge::held).amount + statement.held_tax;
    bill.released += value_in(statement.lines, Charge::released).amount + statement.released_tax;
    for (const auto& [charge, line] : statement.lines) {
      if (moves_hold(charge)) all.put_on_hold[statement.party()] -= line.amount;
      if (const auto part = traits_of(charge).component)
        bill.components.at(static_cast<std::size_t>(*part)) += line.amount;
    }
  }
  return all;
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
  const MemberBill& bill = value_in(run.members(), member);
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
  std::vector<const RunBills*> found;
  for (const RunBills& each : runs) {
    if (each.id.kind == RunKind::preliminary && each.issued <= until &&
        (until < each.followed || each.followed == never))
      found.push_back(&each);
  }
  return found;
}

const RunBills& Books::run(const RunId& id) const {
  const auto found = std::find_if(runs.begin(), runs.end(), [&](const RunBills& each) { return each.id == id; });
  if (found == runs.end()) throw Discrepancy("a cash record names {}, which is not in force", id.text());
  return *found;
}

const RunBills* Books::opening(Cycle cycle) const {
  const auto found =
      std::ranges::find_if(runs, [&](const RunBills& each) { return each.given && each.id.cycle() == cycle; });
  return found == runs.end() ? nullptr : &*found;
}

BilledMembers Books::billed_members() const {
  const auto is_covered = [this](const RunBills& each) { return billed->runs.contains(each.event); };
  const bool fits = billed && std::ranges::count_if(runs, is_covered) == std::ssize(billed->runs);
  BilledMembers all = fits ? *billed : BilledMembers{};
  for (const RunBills& each : runs) {
    if (!all.runs.insert(each.event).second) continue;
    for (const auto& entry : each.members()) all.members.insert(entry.first);
  }
  return all;
}

std::set<std::string> Books::members(Date day) const {
  std::set<std::string> all = billed_members().members;
  for (const Account& account : reference.parties.accounts(day)) all.insert(account.member);
  for (const auto& entry : cash.openings) {
    for (const OpeningItem& item : entry.second.items) all.insert(item.member);
  }
  all.erase("");
  all.erase(operator_account);
  return all;
}

}  // namespace tuos
