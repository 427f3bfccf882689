#include "settlement/offer_checks.hpp"

#include <fmt/core.h>

namespace tuos {
namespace {

std::string appendix_for(const Offer& offer, const Node& node) {
  if (is_reserve(offer.product)) return "Appendix A1.2";
  if (offer.product == Product::bid) return "Appendix A1.3";
  return node.kind == NodeKind::storage ? "Appendix A1.4" : "Appendix A1.1";
}

std::string fault_in_kind(const Offer& offer, const Node& node) {
  if (offer.product == Product::bid && node.kind != NodeKind::customer) return "only a customer's node can bid";
  if (offer.product == Product::energy && node.kind == NodeKind::customer)
    return "a customer's node bids and cannot offer energy";
  const bool battery = offer.product == Product::energy && node.kind == NodeKind::storage;
  if (battery ? offer.curve.start.positive() : !offer.curve.start.zero())
    return battery ? "it must start from zero or below" : "it must start from zero";
  return "";
}

std::string fault_in_blocks(const Offer& offer, const Node& node, Date day, const Rulebook& rules) {
  const std::vector<OfferBlock>& blocks = offer.curve.blocks;
  const bool reserve = is_reserve(offer.product);
  const int most = rules.whole(reserve ? Parameter::reserve_offer_blocks : Parameter::offer_blocks, day);
  if (std::ssize(blocks) > most) return fmt::format("it has {} blocks, and may have {}", blocks.size(), most);
  const auto smallest = rules.number<Power>(Parameter::offer_block_mw, day);
  const Price floor = reserve ? Price{} : rules.number<Price>(Parameter::offer_price_floor, day);
  const auto cap = rules.number<Price>(reserve ? Parameter::reserve_price_cap : Parameter::offer_price_cap, day);
  const bool bidding = offer.product == Product::bid;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    const auto& [up_to, price] = blocks[i];
    if (up_to - (i == 0 ? offer.curve.start : blocks[i - 1].up_to) < smallest) {
      return fmt::format("the block up to {} MW is smaller than {} MW", up_to.text(), smallest.text());
    }
    if (price < floor || price > cap)
      return fmt::format("the price {} is outside {} to {}", price.text(), floor.text(), cap.text());
    if (i > 0 && (bidding ? price > blocks[i - 1].price : price < blocks[i - 1].price)) {
      return fmt::format("its price {} at {} MW", bidding ? "rises" : "falls", up_to.text());
    }
  }
  const bool interruptible_load = node.kind == NodeKind::customer && offer.product == Product::contingency;
  return reserve && !interruptible_load && !blocks.front().price.zero() ? "its first block must be priced at zero" : "";
}

std::string fault_in_ramps(const OfferCurve& curve, Date day, const Rulebook& rules) {
  const int most = rules.whole(Parameter::offer_ramp_segments, day);
  if (std::ssize(curve.ramps) > most)
    return fmt::format("it has {} ramp segments, and may have {}", curve.ramps.size(), most);
  for (std::size_t i = 0; i < curve.ramps.size(); ++i) {
    const RampRate& ramp = curve.ramps[i];
    if (!ramp.up.positive() || !ramp.down.positive()) return "a ramp rate must be above zero";
    if (i > 0 && ramp.up_to == curve.ramps[i - 1].up_to) return "two ramp segments end at the same MW";
  }
  return "";
}

}  // namespace

std::string fault_in_offer(const Offer& offer, const Node& node, Date day, const Reference& reference) {
  const OfferCurve& curve = offer.curve;
  for (const std::string& fault : {fault_in_kind(offer, node), fault_in_blocks(offer, node, day, reference.rules),
                                   fault_in_ramps(curve, day, reference.rules)}) {
    if (!fault.empty()) return fault + " (WESM Rules, " + appendix_for(offer, node) + ")";
  }
  const auto capacity = reference.parties.maximum_output(node, day);
  if (!capacity)
    return node.kind == NodeKind::customer ? ""
                                           : "the node has no registered capacity; give it capacity_mw in a Nodes file";
  const Power top = curve.blocks.back().up_to;
  if (std::max(top, -curve.start) > *capacity)
    return fmt::format("it passes the registered capacity of {} MW", capacity->text());
  if (offer.product == Product::energy && top < *capacity && curve.reason.empty()) {
    return fmt::format("it offers less than the registered {} MW and gives no reason (WESM Rules 3.5.11.6(b))",
                       capacity->text());
  }
  return "";
}

std::string fault_in_timing(const Offer& revision, Moment at, const Rulebook& rules) {
  const Date day = revision.day.value();
  const int closure = revision.first_slot * seconds_per_slot - 60 * rules.whole(Parameter::gate_closure_minutes, day);
  if (const Moment closed = Moment::of(day, closure); at > closed)
    return "its gate closed at " + closed.text() + " (WESM Rules 3.5.11.5)";
  if (day - at.date() > rules.whole(Parameter::week_ahead_days, at.date())) {
    return "it lies beyond the week ahead, where only a standing offer applies (WESM Rules 3.5.11.1)";
  }
  return "";
}

}  // namespace tuos
