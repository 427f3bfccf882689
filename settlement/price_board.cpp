#include "settlement/price_board.hpp"

namespace tuos {

void copy_prices(PriceCurve& curve, const SlotSet& slots, const PriceCurve& from) {
  Curve<Price>& marginal = curve.marginal.edit();
  Curve<Price>& congestion = curve.congestion.edit();
  for_each_slot(slots, [&](int slot) {
    curve.price[slot] = from.price[slot];
    marginal[slot] = from.marginal[slot];
    curve.loss[slot] = from.loss[slot];
    congestion[slot] = from.congestion[slot];
    curve.flag[slot] = from.flag[slot];
  });
  curve.slots |= slots;
  curve.events.add(slots, from.events);
}

void impose(PriceCurve& curve, int slot, Price price, PriceFlag flag) {
  if (!curve.slots[slot]) curve.marginal.edit()[slot] = price;
  curve.slots.set(slot);
  curve.price[slot] = price;
  curve.flag[slot] = flag;
}

PriceCurve& PriceBoard::edit(const std::string& node) {
  PriceCurve& copy = own_.try_emplace(node, at(node)).first->second;
  curves_[node] = &copy;
  return copy;
}

void PriceBoard::follow(const std::string& node, const std::string& leader) {
  const PriceCurve& led = at(leader);
  const auto [shared, first] = followed_.try_emplace(leader);
  if (first) copy_prices(shared->second, led.slots, led);
  // A leader that follows another may have gained slots since.
  if (shared->second.slots == led.slots && curves_.try_emplace(node, &shared->second).second) return;
  PriceCurve& own = edit(node);
  copy_prices(own, led.slots & ~own.slots, led);
}

PriceBoard::PriceBoard(const DayInputs& inputs) {
  for (const auto& [publication, published] : inputs.prices) {
    for (const auto& [node, curve] : published) {
      const std::size_t known = curves_.size();
      const auto chosen = curves_.try_emplace(curves_.end(), node, &curve);
      const bool first = curves_.size() > known;
      const SlotSet taken = first ? curve.slots : curve.slots & ~chosen->second->slots;
      if (publication != Publication::final) provisional_count_ += taken.count();
      if (first || taken.none()) continue;
      PriceCurve& blend = edit(node);
      copy_prices(blend, taken, curve);
      for_each_slot(taken, [&, &from = curve](int slot) { blend.schedule[slot] = from.schedule[slot]; });
    }
  }
}

const PriceCurve& PriceBoard::unpriced() {
  static const PriceCurve none;
  return none;
}

const PriceCurve& PriceBoard::at(std::string_view node) const {
  const auto* curve = find_in(curves_, node);
  return curve == nullptr ? unpriced() : **curve;
}

}  // namespace tuos
