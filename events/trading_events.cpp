#include "events/trading_events.hpp"

#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, OfferBlock& block) {
  field("mw", block.up_to);
  field("price", block.price);
}

void fields(auto& field, RampRate& ramp) {
  field("mw", ramp.up_to);
  field("up", ramp.up);
  field("down", ramp.down);
}

void fields(auto& field, Offer& offer) {
  field("node", offer.node);
  field("product", offer.product);
  field("weekday", offer.weekday);
  field("day", offer.day);
  field("first_slot", offer.first_slot);
  field("last_slot", offer.last_slot);
  field("start_mw", offer.curve.start);
  field("blocks", offer.curve.blocks);
  field("ramps", offer.curve.ramps);
  field("reason", offer.curve.reason);
}

void fields(auto& field, ContractParties& parties) {
  field("seller", parties.seller);
  field("buyer", parties.buyer);
}

Event to_event(const Offer& offer) {
  return {.type = name_of(offer.day ? EventType::offer : EventType::standing_offer),
          .subject = offer.node,
          .trading_day = offer.day,
          .body = to_body(offer)};
}

Offer read_offer(const Event& event) { return from_body<Offer>(event.body); }

Event reply_event(EventType type, const ContractParties& parties, Date day, Position batch) {
  return {.type = name_of(type),
          .subject = parties.seller + " " + parties.buyer,
          .trading_day = day,
          .body = to_json(parties).set("batch", batch).compact()};
}

Position replied_batch(const Event& reply) { return Json::parse(reply.body)["batch"].integer(); }

ContractParties parties_of(const Event& event) { return from_body<ContractParties>(event.body); }

Event review_event(EventType type, const std::string& node, Date day) {
  return {.type = name_of(type), .subject = node, .trading_day = day, .body = Json::object({{"node", node}}).compact()};
}

void fields(auto& field, ReserveCapacity& capacity) {
  field("node", capacity.node);
  field("account", capacity.account);
  field("reserve", capacity.category);
  field("capacity_mw", capacity.maximum);
}

Event to_event(const std::vector<ReserveCapacity>& list, Date day) {
  return {.type = name_of(EventType::reserve_capacity),
          .subject = day.text(),
          .trading_day = day,
          .body = Json::object({{"resources", to_json(list)}}).compact()};
}

std::vector<ReserveCapacity> read_reserve_capacities(const Event& event) {
  return from_json<std::vector<ReserveCapacity>>(Json::parse(event.body)["resources"]);
}

}  // namespace tuos
