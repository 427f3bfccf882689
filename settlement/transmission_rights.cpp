#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule rights_rule{
    .charge = Charge::transmission_rights,
    .name = "transmission-rights",
    .clause = "WESM Rules 3.13.10 and 3.13.3.2(d)",
    .formula = "{mwh} x ({receiving_price} - {sending_price} - {loss_differential} x {receiving_price})",
    .labels = {"holder", "sending_node", "receiving_node"},
    .figures = {"mwh", "sending_price", "receiving_price", "loss_differential"}};

/// The System Operator's side is the same with the quantity negative.
void post_side(MarketDay& market, const RightPath& path, const RightCurve& right, bool holding, DayBook& book) {
  const PriceCurve& sending = market.prices_for(path.sending_node, right.slots);
  const PriceCurve& receiving = market.prices_for(path.receiving_node, right.slots);
  const auto term = [&, holding](int slot) {
    const Energy quantity = holding ? right.quantity[slot] : -right.quantity[slot];
    const Exact lost{
        scale_half_even((receiving.price[slot] * quantity).units, right.loss_differential[slot].units, Fraction::one)};
    return Billed<Exact>{quantity, (receiving.price[slot] - sending.price[slot]) * quantity - lost};
  };
  book.post(rights_rule, holding ? market.index_of(path.holder) : system_operator_of(market, right.slots), right.slots,
            term, [&, term](int slot) {
              return Working{
                  {path.holder, path.sending_node, path.receiving_node, term(slot).mwh.text(),
                   sending.price[slot].text(), receiving.price[slot].text(), right.loss_differential[slot].text()},
                  {right.events.at(slot), sending.events.at(slot), receiving.events.at(slot)}};
            });
}

}  // namespace

void post_transmission_rights(MarketDay& market, DayBook& book) {
  for (const auto& [path, right] : market.inputs.rights) {
    post_side(market, path, right, true, book);
    post_side(market, path, right, false, book);
  }
}

}  // namespace tuos
