#include "projections/offer_book.hpp"

#include "events/in_force.hpp"
#include "events/trading_events.hpp"

namespace tuos {

std::vector<Event> offer_events(const LogView& view, std::optional<Date> day, const std::optional<std::string>& node) {
  const EventType wanted = day ? EventType::offer : EventType::standing_offer;
  Selection selection{.undated = !day, .types = type_names(std::array{wanted, EventType::voiding}), .subject = node};
  if (day) selection.days = {*day, *day};
  return view.source().read(selection);
}

OfferBook::OfferBook(const LogView& view, Date day, const std::optional<std::string>& node) {
  for_each_in_force(offer_events(view, std::nullopt, node), [&](EventType /*type*/, const Event& event) {
    const Offer offer = read_offer(event);
    if (offer.weekday != day.weekday()) return;
    const Date made = event.business_time.date();
    entries_.push_back({{offer, event.position},
                        day > made,
                        day > made + view.reference().rules.whole(Parameter::week_ahead_days, made)});
  });
  for_each_in_force(offer_events(view, day, node), [&](EventType /*type*/, const Event& event) {
    entries_.push_back({{read_offer(event), event.position}});
  });
}

std::map<std::pair<std::string, Product>, OfferInForce> OfferBook::in_force(int slot) const {
  std::map<std::pair<std::string, Product>, OfferInForce> chosen;
  for (const Entry& entry : entries_) {
    const std::pair key(entry.held.offer.node, entry.held.offer.product);
    if (entry.held.offer.covers(slot) && (chosen.contains(key) ? entry.applies : entry.applies_if_first))
      chosen[key] = entry.held;
  }
  return chosen;
}

OfferComparison compare_offer(const LogView& view, const Offer& offer) {
  const SlotSet own = slots_between(offer.first_slot, offer.last_slot);
  SlotSet known;
  SlotSet same;
  const std::vector<Event> events = offer_events(view, offer.day, offer.node);
  std::vector<const Event*> in_force;
  for_each_in_force(events, [&](EventType /*type*/, const Event& event) { in_force.push_back(&event); });
  // From the latest back, and only until the answer is certain, since other writers are waiting.
  for (auto at = in_force.rbegin(); at != in_force.rend() && known != own && known == same; ++at) {
    const Offer held = read_offer(**at);
    if (held.product != offer.product || held.weekday != offer.weekday) continue;
    const SlotSet slots = own & ~known & slots_between(held.first_slot, held.last_slot);
    known |= slots;
    if (held.curve == offer.curve) same |= slots;
  }
  return {known.any(), same == own};
}

}  // namespace tuos
