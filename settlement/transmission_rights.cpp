#include "settlement/hours.hpp"
#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& rights_rule =
    declare_rule({.charge = Charge::transmission_rights,
                  .name = "transmission-rights",
                  .clause = "WESM Rules 3.13.10 and 3.13.3.2(d)",
                  .formula = "{mwh} x ({receiving_price} - {sending_price} - {loss_differential} x {receiving_price})",
                  .labels = {"holder", "sending_node", "receiving_node"},
                  .figures = {"mwh", "sending_price", "receiving_price", "loss_differential"}});

const Rule& hourly_rights_rule = declare_rule({.charge = rights_rule.charge,
                                               .name = "hourly-transmission-rights",
                                               .clause = "DC2016-10-0014, clause 3.13.12",
                                               .formula = rights_rule.formula,
                                               .labels = rights_rule.labels,
                                               .figures = rights_rule.figures});

/// A right in one interval or one hour.
struct RightTerm {
  Energy quantity;
  Price sending;
  Price receiving;
  Fraction loss_differential;

  Billed<Exact> billed() const {
    const Exact lost{scale_half_even((receiving * quantity).units, loss_differential.units, Fraction::one)};
    return {quantity, (receiving - sending) * quantity - lost};
  }
};

/// The System Operator's side is the holder's with the quantity negative.
template <class TermAt, class EventsAt>
void post_both_sides(const Rule& rule, const RightPath& path, const SlotSet& slots, TermAt held, EventsAt events,
                     MarketDay& market, DayBook& book) {
  for (const bool holding : {true, false}) {
    const auto term = [held, holding](int slot) {
      RightTerm own = held(slot);
      if (!holding) own.quantity = -own.quantity;
      return own;
    };
    book.post(
        rule, holding ? market.index_of(path.holder) : system_operator_of(market, slots), slots,
        [term](int slot) { return term(slot).billed(); },
        [&path, term, events](int slot) {
          const RightTerm own = term(slot);
          return Working{{path.holder, path.sending_node, path.receiving_node, own.quantity.text(), own.sending.text(),
                          own.receiving.text(), own.loss_differential.text()},
                         events(slot)};
        });
  }
}

}  // namespace

void post_transmission_rights(MarketDay& market, DayBook& book) {
  for (const auto& entry : market.inputs.rights) {
    const RightCurve& right = entry.second;
    const PriceCurve& sending = market.prices_for(entry.first.sending_node, right.slots);
    const PriceCurve& receiving = market.prices_for(entry.first.receiving_node, right.slots);
    const auto term = [&](int slot) {
      return RightTerm{right.quantity[slot], sending.price[slot], receiving.price[slot], right.loss_differential[slot]};
    };
    const auto events = [&](int slot) {
      return std::vector{right.events.at(slot), sending.events.at(slot), receiving.events.at(slot)};
    };
    post_both_sides(rights_rule, entry.first, right.slots, term, events, market, book);
  }
}

void post_hourly_transmission_rights(MarketDay& market, DayBook& book) {
  for (const auto& entry : market.inputs.rights) {
    const RightCurve& right = entry.second;
    const SlotSet priced = whole_hours(hour_ends(right.slots));
    const PriceCurve& sending = market.prices_for(entry.first.sending_node, priced);
    const PriceCurve& receiving = market.prices_for(entry.first.receiving_node, priced);
    const auto events = [&](int end) {
      std::vector<Position> found;
      for (const Provenance* source : {&right.events, &sending.events, &receiving.events})
        add_hour_events(*source, end, found);
      return found;
    };
    // An hour has a term for each loss differential that was agreed in it.
    std::map<Fraction, SlotSet> agreed;
    for_each_slot(right.slots, [&](int slot) { agreed[right.loss_differential[slot]].set(slot); });
    for (const auto& part : agreed) {
      const auto term = [&, part](int end) {
        return RightTerm{hour_sum(right.quantity, part.second, end), hourly_price(sending, end),
                         hourly_price(receiving, end), part.first};
      };
      post_both_sides(hourly_rights_rule, entry.first, hour_ends(part.second), term, events, market, book);
    }
  }
}

}  // namespace tuos
