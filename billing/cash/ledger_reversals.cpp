// Receipts that the bank took back. One never paid anything, so it also never paid the default interest that others
// were credited, nor moved their shares of a loss. They must not fall into default for that.

#include <algorithm>

#include "billing/cash/ledger.hpp"

namespace tuos {

bool Ledger::is_reversed(const EnteredReceipt& receipt, const Hindsight& hindsight) const {
  if (!receipt.reversal || receipt.reversal->at > hindsight.horizon) return false;
  return !reader_ || receipt.member == *reader_ || receipt.reversal->at < horizon_;
}

/// One that is reversed was never cleared funds (Rules 3.14.6). It goes in and out, and pays nothing.
void Ledger::list_receipts(std::vector<Step>& steps, Hindsight& hindsight) {
  std::map<Moment, std::set<std::string>> uncleared;
  for (const EnteredReceipt& each : books_.cash.receipts) {
    const bool reversed = is_reversed(each, hindsight);
    if (reversed && each.reversal->at < each.received) continue;
    Step& arrival = steps.emplace_back(Step{.at = each.received, .event = each.event, .turn = Step::Turn::receipt});
    arrival.apply = [this, &each] { receive(each.member, "Payment " + each.reference, each.amount); };
    if (each.reversal && each.reversal->at <= hindsight.horizon) arrival.detail = each.reversal->event;
    if (!reversed) continue;
    arrival.apply = [this, &each] {
      transfer("Payment " + each.reference, {Book::bank, "", each.amount}, Book::prepaid, each.member);
    };
    steps.push_back({each.reversal->at, each.reversal->event, [this, &each] {
                       transfer("Reversal of payment " + each.reference, {Book::prepaid, each.member, each.amount},
                                Book::bank, "");
                     }});
    for (const Moment time : uncleared_times(each)) uncleared[time].insert(each.member);
  }
  for (const auto& [time, payers] : uncleared) {
    if (reader_ && time >= horizon_) break;
    steps.push_back(
        {time, 0, [this, payers = payers, &hindsight] { spare_bystanders(payers, hindsight); }, Step::Turn::last});
  }
}

/// Its reversal, and each due time before that, from the first act through which it could reach another member.
std::set<Moment> Ledger::uncleared_times(const EnteredReceipt& receipt) const {
  Moment first = never;
  const auto note = [&](const auto& acts) {
    for (const auto& each : acts) first = each.at < receipt.received ? first : std::min(first, each.at);
  };
  note(books_.cash.payouts);
  note(books_.cash.waivers);
  note(books_.cash.write_offs);
  std::set<Moment> times{receipt.reversal->at};
  for (const RunBills& run : books_.runs) times.insert(books_.payment(run).due);
  for (const Timed<Deferral>& deferral : books_.cash.deferrals) {
    for (const Moment due : deferral.dues) times.insert(on_a_working_day(due, rules_));
  }
  std::erase_if(times, [&](Moment time) { return time < first || time > receipt.reversal->at; });
  return times;
}

const Ledger::Payable& Ledger::shown_to(const std::string& member, Hindsight& hindsight) const {
  const bool has_own = std::ranges::any_of(books_.cash.receipts_of(member), [&](const EnteredReceipt* each) {
    return each->reversal && each->received <= now_ && now_ <= each->reversal->at;
  });
  const std::pair key{now_, has_own ? member : ""};
  if (const auto known = hindsight.shown.find(key); known != hindsight.shown.end()) return known->second;
  Payable payable;
  for (const auto& [each, ledger] : Ledger(books_, now_, key.second, hindsight).members_) {
    for (const Debt& debt : ledger.debts) payable[each][debt.id] += debt.owed_back() ? Money{} : debt.principal;
  }
  return hindsight.shown[key] = std::move(payable);
}

/// What the payers' reversals add to another member's debts, beyond what the books showed it now, is owed back.
void Ledger::spare_bystanders(const std::set<std::string>& payers, Hindsight& hindsight) {
  for (auto& [member, ledger] : members_) {
    if (payers == std::set{member} || std::ranges::all_of(ledger.debts, &Debt::owed_back)) continue;
    std::map<cause::Debt, Money> shown = value_in(shown_to(member, hindsight), member);
    std::vector<Debt> spared;
    for (Debt& debt : ledger.debts) {
      if (debt.owed_back()) continue;
      const Money kept = std::min(debt.principal, shown[debt.id]);
      shown[debt.id] -= kept;
      if (kept < debt.principal) spared.push_back({.id = {debt.id.run, never}, .principal = debt.principal - kept});
      debt.principal = kept;
    }
    ledger.debts.insert(ledger.debts.end(), spared.begin(), spared.end());
    apply_prepayment(member);
  }
}

}  // namespace tuos
