#include "billing/cash/pool.hpp"

#include <algorithm>

#include "domain/apportion.hpp"
#include "domain/register.hpp"

namespace tuos {
namespace {

using Shares = ByName<Money>;

/// Hands out money in rounds. Each round is in proportion to some claims, and gives none more than it claims.
struct Sharing {
  Money left;
  Shares given;

  void round(const Shares& claims, Money most) {
    const Money amount = std::min({left, most, total_of(claims)});
    for (const auto& [member, share] : share_out(amount, claims)) given[member] += share;
    left -= amount;
  }
};

void share_by_region(const Pool& pool, const Shares& debtors, Sharing& sharing) {
  const auto region_of = [&](const std::string& member) { return pool.in_mindanao.contains(member) ? "1" : "0"; };
  ByName<Shares> claims;
  Shares covered;
  for (const auto& [member, creditor] : pool.creditors) {
    const Money claim = claims[region_of(member)][member] = creditor.unpaid() - value_in(sharing.given, member);
    covered[region_of(member)] += claim;
  }
  if (!claims.contains("1")) return;
  for (const auto& [member, amount] : debtors) covered[region_of(member)] -= amount;
  for (auto& entry : covered) entry.second = std::max(entry.second, Money{});
  for (const auto& [region, amount] : share_out(std::min(sharing.left, total_of(covered)), covered))
    sharing.round(claims[region], amount);
}

}  // namespace

Money Creditor::unpaid() const {
  Money total;
  for (const Credit& credit : credits) total += credit.unpaid;
  return total;
}

Money Creditor::take(Money most) {
  Money taken;
  for (Credit& credit : credits) {
    const Money part = std::min(most - taken, credit.unpaid);
    credit.unpaid -= part;
    taken += part;
  }
  return taken;
}

Money Creditor::set_off(Money most) {
  Money taken;
  for (Credit& credit : credits) {
    const Money part = std::min(most - taken, credit.unpaid);
    credit.unpaid -= part;
    credit.billed -= std::min(part, credit.billed);
    taken += part;
  }
  return taken;
}

void Creditor::owe(const RunId& run, Money amount) {
  const auto own = std::ranges::find(credits, run, &Credit::run);
  (own == credits.end() ? credits.emplace_back(Credit{.run = run}) : *own).unpaid += amount;
}

Money Pool::unpaid() const {
  Money total;
  for (const auto& entry : creditors) total += entry.second.unpaid();
  return total;
}

Money Pool::holds() const {
  Money total = cash + total_of(unshared_interest);
  for (const auto& entry : creditors) total += entry.second.interest;
  return total;
}

ByName<Money> Pool::interest_weights(const RunId& run) const {
  for (const bool whole_period : {false, true}) {
    Shares weights;
    for (const auto& [member, creditor] : creditors) {
      for (const Credit& credit : creditor.credits) {
        if (credit.billed.positive() && (whole_period || credit.run == run)) weights[member] += credit.billed;
      }
    }
    if (!weights.empty()) return weights;
  }
  return {{operator_account, Money{1}}};
}

std::vector<PlannedPayout> Pool::share(const RunId& run, const ByName<Money>& debtors, Money most) const {
  const auto claims = [&](const auto& claim_of) {
    Shares all;
    for (const auto& [member, creditor] : creditors) all[member] = claim_of(member, creditor);
    return all;
  };
  Sharing interest{.left = std::max(std::min(holds(), most), Money{})};
  interest.round(claims([](const auto& /*member*/, const Creditor& each) { return each.interest; }), interest.left);
  Sharing principal{.left = interest.left};
  principal.round(claims([](const auto& /*member*/, const Creditor& each) { return each.unpaid() - each.awaited(); }),
                  principal.left);
  share_by_region(*this, debtors, principal);
  principal.round(claims([&](const auto& member, const Creditor& each) {
                    return each.unpaid() - value_in(principal.given, member);
                  }),
                  principal.left);

  ByName<PlannedPayout> plans;
  for (const auto& [member, creditor] : creditors) {
    if (creditor.unpaid().zero() && creditor.interest.zero()) continue;
    plans[member] = {.payout = {.run = run,
                                .member = member,
                                .principal = principal.given[member],
                                .interest = interest.given[member]},
                     .unpaid = creditor.unpaid()};
  }
  if (const Money repaid = std::min(principal.left, funds); repaid.positive())
    plans.try_emplace(operator_account, PlannedPayout{.payout = {run, operator_account}}).first->second.payout.funds =
        repaid;
  std::vector<PlannedPayout> listed;
  for (const auto& entry : plans) listed.push_back(entry.second);
  return listed;
}

}  // namespace tuos
