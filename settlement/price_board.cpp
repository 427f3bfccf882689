#include "settlement/price_board.hpp"

namespace tuos {
namespace {

void fill(PriceCurve& curve, const SlotSet& slots, const PriceCurve& from) {
  for_each_slot(slots, [&](int slot) {
    curve.price[slot] = from.price[slot];
    curve.marginal[slot] = from.marginal[slot];
    curve.loss[slot] = from.loss[slot];
    curve.congestion[slot] = from.congestion[slot];
    curve.schedule[slot] = from.schedule[slot];
    curve.flag[slot] = from.flag[slot];
  });
  curve.slots |= slots;
  curve.events.add(slots, from.events);
}

}  // namespace

PriceBoard::PriceBoard(const DayInputs& inputs) {
  for (const auto& [publication, published] : inputs.prices) {
    for (const auto& [node, curve] : published) {
      const auto [chosen, first] = curves_.try_emplace(node, &curve);
      const SlotSet taken = first ? curve.slots : curve.slots & ~chosen->second->slots;
      if (publication != Publication::final) provisional_count_ += taken.count();
      if (first || taken.none()) continue;
      PriceCurve& blend = blends_.emplace_back(*chosen->second);
      fill(blend, taken, curve);
      chosen->second = &blend;
    }
  }
}

const PriceCurve& PriceBoard::at(std::string_view node) const {
  static const PriceCurve unpriced;
  const auto* curve = find_in(curves_, node);
  return curve == nullptr ? unpriced : **curve;
}

}  // namespace tuos
