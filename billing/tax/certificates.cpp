#include "billing/tax/certificates.hpp"

#include <fmt/core.h>

namespace tuos {

std::map<BuyerAndSeller, Money> certified_in(const TaxRecords& recorded, Cycle cycle) {
  std::map<BuyerAndSeller, Money> sums;
  for (const auto& [id, each] : recorded.certificates) {
    if (each.value.cycle == cycle) sums[{each.value.buyer, each.value.seller}] += each.value.amount;
  }
  return sums;
}

std::string fault_in_certificate(const Certificate& certificate, const TaxRecords& recorded,
                                 const std::map<BuyerAndSeller, Money>& withheld) {
  const BuyerAndSeller pair{certificate.buyer, certificate.seller};
  const Money limit = value_in(withheld, pair);
  const Money certified = certified_in(recorded, certificate.cycle)[pair];
  if (certified <= limit) return "";
  return fmt::format("{} withheld {} from {} on the final and adjustments of {}, but its certificates would come to {}",
                     pair.first, limit.text(), pair.second, certificate.cycle.text(), certified.text());
}

}  // namespace tuos
