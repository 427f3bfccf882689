// Debts that are written off, lie dormant, and may be recovered (Rules 3.14.7, 2.8.2). Who bears them meanwhile is our
// assumption.

#include <algorithm>

#include "billing/cash/ledger.hpp"
#include "domain/apportion.hpp"

namespace tuos {
namespace {

/// It goes to the creditors that bore the loss, those of the debtor's region first, and then to the funds.
std::vector<Movement> spread_recovery(Pool& pool, const std::string& debtor, Money amount) {
  std::vector<Movement> shares;
  for (const bool own_region : {true, false}) {
    ByName<Money> claims;
    for (const auto& [member, creditor] : pool.creditors) {
      if (own_region == (pool.in_mindanao.contains(member) == pool.in_mindanao.contains(debtor)))
        claims[member] = creditor.borne;
    }
    for (const auto& [member, share] : share_out(std::min(amount, total_of(claims)), claims)) {
      if (share.zero()) continue;
      pool.creditors[member].owe(pool.final_run, share);
      amount -= share;
      shares.push_back({Book::payable, member, -share});
    }
  }
  pool.funds += amount;
  shares.push_back({Book::other_funds, pool.final_run.text(), -amount});
  return shares;
}

}  // namespace

void Ledger::write_off(const Relief& relief) {
  const Cycle cycle = relief.run.cycle();
  MemberLedger& ledger = members_[relief.member];
  Money principal;
  Moment due = never;
  for (Debt& debt : ledger.debts) {
    if (debt.cycle() != cycle) continue;
    const Money part = std::min(relief.amount - principal, debt.principal);
    if (part.positive()) note_arrears(relief.member, debt);
    debt.reduce(part, now_);
    charge_run_up(relief.member, debt);
    principal += part;
    if (debt.due != never) due = debt.due;
  }
  const std::string description = "Written off, " + relief.reference;
  const Money interest = give_up_interest(relief.member, cycle, relief.amount - principal, description);
  note_limit(LimitedAct::Kind::write_off, relief.member, relief.amount, principal + interest);
  if (books_.ledger_formulas.keeps_written_off && (principal + interest).positive()) {
    DormantDebt& dormant = ledger.dormant.try_emplace(cycle, DormantDebt{relief.run, due}).first->second;
    dormant.principal += principal;
    dormant.interest += interest;
  }
  share_loss({cycle, relief.member, principal, {{Book::receivable, relief.member, -principal}}}, description);
  apply_prepayment(relief.member);
}

/// The amount is already off the member's prepayment. What the dormant debt can no longer take goes back there.
void Ledger::recover(const std::string& member, Cycle cycle, Money amount) {
  const Money taken = std::min(amount, value_in(dormant(member), cycle).total());
  members_[member].prepaid += amount - taken;
  Loss loss{cycle, member, {}, {{Book::prepaid, member, taken}}};
  pools_[cycle].cash += taken - wake(member, taken, loss);
  share_loss(loss, "Recovered of what was written off on " + cycle.text());
}

/// A creditor does not pay new money into a period on which it has borne a loss. What it bore meets its new debt, as
/// its credit would have done, and the loss moves to those who now wait.
void Ledger::revise_loss(const RunBills& run) {
  const Cycle cycle = run.id.cycle();
  const auto debtor =
      std::ranges::find_if(members_, [&](const auto& entry) { return entry.second.dormant.contains(cycle); });
  if (debtor == members_.end()) return;
  Loss loss{cycle, debtor->first};
  for (auto& [member, creditor] : pools_[cycle].creditors) {
    const Money uncovered = -value_in(run.members(), member).net() - creditor.unpaid();
    const Money part = std::clamp(uncovered, Money{}, creditor.borne);
    if (part.zero()) continue;
    creditor.borne -= part;
    creditor.owe(pools_[cycle].final_run, part);
    loss.amount += part;
    loss.movements.push_back({Book::payable, member, -part});
  }
  for (const auto& entry : run.members()) set_off_open_debts(entry.first, cycle);
  share_loss(loss, "What was written off, revised by " + run.id.text());
}

/// Takes an amount off a dormant debt, principal first. Returns the part that is interest.
Money Ledger::wake(const std::string& member, Money amount, Loss& loss) {
  if (amount.zero()) return {};
  MemberLedger& ledger = members_[member];
  Pool& pool = pools_[loss.cycle];
  DormantDebt& dormant = ledger.dormant.at(loss.cycle);
  const Money principal = std::min(amount, dormant.principal);
  const Money interest = amount - principal;
  dormant.principal -= principal;
  dormant.interest -= interest;
  loss.amount -= principal;
  if (interest.positive()) {
    ledger.interest_paid[dormant.run] += interest;
    pool.unshared_interest[dormant.run] += interest;
    loss.movements.push_back({Book::default_interest, pool.final_run.text(), -interest});
  }
  if (dormant.total().zero()) ledger.dormant.erase(loss.cycle);
  return interest;
}

/// First each dormant debtor's own claims on the period are set against its debt, so that it is never paid.
void Ledger::share_loss(Loss loss, const std::string& description) {
  Pool& pool = pools_[loss.cycle];
  for (auto& [member, creditor] : pool.creditors) {
    const Money own = std::min(creditor.borne, value_in(dormant(member), loss.cycle).principal);
    creditor.borne -= own;
    loss.amount += own;
    wake(member, own, loss);
    const Money credit = creditor.set_off(value_in(dormant(member), loss.cycle).total());
    loss.movements.push_back({Book::payable, member, credit});
    pool.cash -= wake(member, credit, loss);
  }
  const std::vector<Movement> shares = loss.amount.negative() ? spread_recovery(pool, loss.debtor, -loss.amount)
                                                              : spread_loss(pool, loss.debtor, loss.amount);
  loss.movements.insert(loss.movements.begin(), shares.begin(), shares.end());
  write(description, loss.movements);
  if (books_.ledger_formulas.keeps_written_off) {
    for (const Movement& share : shares)
      (share.book == Book::other_funds ? pool.lost_funds : pool.creditors[share.party].borne) += share.amount;
  }
  for (const Movement& share : shares) {
    if (share.book == Book::receivable && share.amount.positive()) owe_back(share.party, pool.final_run, share.amount);
    if (share.book == Book::payable && share.amount.negative()) set_off(share.party, loss.cycle);
  }
}

/// It falls on the creditors who still wait, those of the debtor's region first, and then on the funds. Any rest was
/// paid out of money that the pool never had, and is to be owed back.
std::vector<Movement> Ledger::spread_loss(Pool& pool, const std::string& debtor, Money loss) {
  std::vector<Movement> borne;
  const auto bear = [&](const auto& claim_of) {
    ByName<Money> claims;
    for (const auto& [member, creditor] : pool.creditors) claims[member] = claim_of(member, creditor);
    for (const auto& [member, share] : share_out(std::min(loss, total_of(claims)), claims)) {
      loss -= pool.creditors[member].take(share);
      borne.push_back({Book::payable, member, share});
    }
  };
  bear([&](const std::string& member, const Creditor& each) {
    return pool.in_mindanao.contains(member) == pool.in_mindanao.contains(debtor) ? each.awaited() : Money{};
  });
  bear([](const std::string& /*member*/, const Creditor& each) { return each.awaited(); });
  const Money funds = std::min(loss, pool.funds);
  pool.funds -= funds;
  loss -= funds;
  borne.push_back({Book::other_funds, pool.final_run.text(), funds});
  bear([](const std::string& /*member*/, const Creditor& each) { return each.unpaid(); });
  for (const auto& [member, share] : share_out(loss, pool.interest_weights(pool.final_run)))
    borne.push_back({Book::receivable, member, share});
  return borne;
}

}  // namespace tuos
