#include "billing/reconciliation.hpp"

namespace tuos {
namespace {

template <class Map, class Key>
typename Map::mapped_type or_zero(const Map& map, const Key& key) {
  const auto* found = find_in(map, key);
  return found == nullptr ? typename Map::mapped_type{} : *found;
}

}  // namespace

std::vector<Reconciled> RunBasis::reconcile(const Statement& statement) const {
  std::vector<Reconciled> all;
  for (std::size_t i = 0; i < names_of(Charge{}).size(); ++i) {
    const LineKey key{statement.account, static_cast<Charge>(i)};
    if (!exact.contains(key) && !closed.contains(key) && !billed_before.contains(key)) continue;
    const Exact sum = or_zero(exact, key).amount;
    all.push_back({.charge = key.charge,
                   .exact = in_pesos(key.charge, sum),
                   .rounded = rounded_line(key.charge, sum),
                   .closing = or_zero(closed, key).amount - rounded_line(key.charge, sum),
                   .billed_before = or_zero(billed_before, key).amount,
                   .line = or_zero(statement.lines, key.charge)});
  }
  return all;
}

}  // namespace tuos
