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

void Certified::add(const Certificate& certificate) {
  pairs[{certificate.buyer, certificate.seller}] += certificate.amount;
  by_buyer[certificate.buyer] += certificate.amount;
  by_seller[certificate.seller] += certificate.amount;
}

std::string fault_in_certificate(const Certificate& certificate, const Certified& certified, const Withheld& withheld) {
  const std::string& buyer = certificate.buyer;
  const std::string& seller = certificate.seller;
  const std::string cycle = certificate.cycle.text();
  const auto& [pairs, given, received] = certified;
  if (withheld.by_buyer.empty()) {
    const Money limit = value_in(withheld.pairs, BuyerAndSeller{buyer, seller});
    const Money sum = pairs.at({buyer, seller});
    if (sum <= limit) return "";
    return fmt::format(
        "{} withheld {} from {} on the final and adjustments of {}, but its certificates would come to {}", buyer,
        limit.text(), seller, cycle, sum.text());
  }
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
