#include "billing/tax/certificates.hpp"

#include <fmt/core.h>

namespace tuos {
namespace {

ByName<Money> without_zeros(ByName<Money> amounts) {
  std::erase_if(amounts, [](const auto& entry) { return entry.second.zero(); });
  return amounts;
}

}  // namespace

ByName<Money> net_withheld(const Lines& lines) {
  ByName<Money> nets;
  for (const auto& [key, line] : lines) {
    if (key.charge == Charge::withholding_tax) nets[key.member] += line.amount;
  }
  return without_zeros(std::move(nets));
}

ByName<Money> net_withheld(const OpeningBalances& balances) {
  ByName<Money> nets;
  for (const OpeningItem& item : balances.items) {
    if (item.kind != Opened::withheld) continue;
    nets[item.member] += item.amount;
    nets[item.seller] -= item.amount;
  }
  return without_zeros(std::move(nets));
}

Withheld withheld_in_opening(const Lines& lines, const OpeningBalances* balances) {
  Withheld known;
  if (balances != nullptr && net_withheld(*balances) == net_withheld(lines)) {
    for (const OpeningItem& item : balances->items) {
      if (item.kind == Opened::withheld) known.pairs[{item.member, item.seller}] = item.amount;
    }
    return known;
  }
  Withheld totals;
  for (const auto& [key, line] : lines) {
    if (key.charge != Charge::withholding_tax) continue;
    if (line.amount.positive()) totals.by_buyer[key.member] += line.amount;
    if (line.amount.negative()) totals.by_seller[key.member] -= line.amount;
  }
  if (totals.by_buyer.size() > 1 && totals.by_seller.size() > 1) return totals;
  for (const auto& [buyer, by] : totals.by_buyer) {
    for (const auto& [seller, from] : totals.by_seller) known.pairs[{buyer, seller}] = std::min(by, from);
  }
  return known;
}

std::map<BuyerAndSeller, Money> certified_in(const TaxRecords& recorded, Cycle cycle) {
  std::map<BuyerAndSeller, Money> sums;
  for (const auto& [id, each] : recorded.certificates) {
    if (each.value.cycle == cycle) sums[{each.value.buyer, each.value.seller}] += each.value.amount;
  }
  return sums;
}

std::pair<ByName<Money>, ByName<Money>> totals_by_side(const std::map<BuyerAndSeller, Money>& certified) {
  std::pair<ByName<Money>, ByName<Money>> totals;
  for (const auto& [pair, amount] : certified) {
    totals.first[pair.first] += amount;
    totals.second[pair.second] += amount;
  }
  return totals;
}

std::string fault_in_certificate(const Certificate& certificate, const TaxRecords& recorded, const Withheld& withheld) {
  const std::string& buyer = certificate.buyer;
  const std::string& seller = certificate.seller;
  const std::string cycle = certificate.cycle.text();
  const std::map<BuyerAndSeller, Money> certified = certified_in(recorded, certificate.cycle);
  if (withheld.by_buyer.empty()) {
    const Money limit = value_in(withheld.pairs, BuyerAndSeller{buyer, seller});
    const Money sum = certified.at({buyer, seller});
    if (sum <= limit) return "";
    return fmt::format(
        "{} withheld {} from {} on the final and adjustments of {}, but its certificates would come to {}", buyer,
        limit.text(), seller, cycle, sum.text());
  }
  const auto [given, received] = totals_by_side(certified);
  if (const Money limit = value_in(withheld.by_buyer, buyer); given.at(buyer) > limit) {
    return fmt::format("{} withheld {} in all in the opening lines of {}, but its certificates would come to {}", buyer,
                       limit.text(), cycle, given.at(buyer).text());
  }
  if (const Money limit = value_in(withheld.by_seller, seller); received.at(seller) > limit) {
    return fmt::format(
        "{} was withheld from {} in all in the opening lines of {}, but its certificates would come to {}",
        limit.text(), seller, cycle, received.at(seller).text());
  }
  return "";
}

}  // namespace tuos
