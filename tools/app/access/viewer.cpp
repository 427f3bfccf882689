#include "tools/app/access/viewer.hpp"

#include "events/json.hpp"
#include "events/reference_events.hpp"
#include "projections/disputant.hpp"

namespace tuos {

namespace {

const Token& token_of_terminal() {
  static const Token token{.role = Role::market_operator};
  return token;
}

}  // namespace

Viewer::Viewer(const LogView& now) : Viewer(token_of_terminal(), now) {}

bool Viewer::is_for(std::string_view party) const {
  return !party.empty() && std::ranges::find(token_.members, party) != token_.members.end();
}

bool Viewer::sees_member(std::string_view member) const {
  return is_staff() || (token_.role == Role::member && is_for(member));
}

bool Viewer::sees_account(std::string_view account, Date day) const {
  const auto found = parties_.account(account, day);
  return is_staff() || (found && sees_member(found->member));
}

bool Viewer::sees_trading_at(std::string_view node, Date day) const {
  const auto found = parties_.node(node, day);
  return is_staff() || (found && sees_account(found->account, day));
}

bool Viewer::holds(const Node& node, Date day) const {
  const auto account = parties_.account(node.account, day);
  return account && is_for(token_.role == Role::indirect_member ? account->indirect_member : account->member);
}

// Rules 4.8.3(a), (e). A node's flow is taken from its host's, and then each customer's from its off-take point's.
bool Viewer::is_settled_by(const Node& node, Date day) const {
  const auto holds_it_or_its_offtake = [&](const Node& each) {
    if (holds(each, day)) return true;
    const auto offtake = parties_.node(each.offtake, day);
    return offtake && holds(*offtake, day);
  };
  if (holds_it_or_its_offtake(node)) return true;
  const auto host = parties_.node(node.host, day);
  return host && holds_it_or_its_offtake(*host);
}

// Rules 4.8.3(b), (c).
bool Viewer::serves(const MeteringPoint* point) const {
  return point != nullptr && is_for(token_.role == Role::metering_provider ? point->provider : point->network_provider);
}

bool Viewer::sees_node(std::string_view node, Date day) const {
  const auto found = is_staff() ? std::nullopt : parties_.node(node, day);
  switch (token_.role) {
    case Role::market_operator:
    case Role::auditor: return true;
    case Role::member:
    case Role::indirect_member: return found && is_settled_by(*found, day);
    case Role::metering: return found && holds(*found, day);
    case Role::metering_provider:
    case Role::network_provider: return found && serves(parties_.metering_point_of(*found, day));
  }
  return false;
}

bool Viewer::sees_meter(const std::string& meter, Date day) const {
  switch (token_.role) {
    case Role::market_operator:
    case Role::auditor: return true;
    case Role::member:
    case Role::indirect_member:
      return std::ranges::any_of(parties_.nodes_measured_by(meter, day),
                                 [&](const Node& node) { return is_settled_by(node, day); });
    case Role::metering: {
      const std::vector<Node> nodes = parties_.nodes_measured_by(meter, day);
      return !nodes.empty() && std::ranges::all_of(nodes, [&](const Node& node) { return holds(node, day); });
    }
    case Role::metering_provider:
    case Role::network_provider: return serves(parties_.metering_point(meter, day));
  }
  return false;
}

bool Viewer::sees_meter_within(const std::string& meter, DateRange days) const {
  return is_staff() ||
         std::ranges::any_of(parties_.meter_changes(meter, days), [&](Date day) { return sees_meter(meter, day); });
}

bool Viewer::sees(const Dispute& dispute) const {
  return is_staff() || sees_member(disputant_of(now_, dispute.notice()));
}

bool Viewer::sees(const Event& event) const {
  using enum trait::Audience;
  if (is_staff()) return true;
  const Date day = event.trading_day.value_or(event.business_time.date() + 1);
  const EventType type = type_of(event);
  const auto in_body = [&](const char* field) { return std::string(Json::parse(event.body)[field].text()); };
  switch (traits_of(type).audience) {
    case staff: break;
    case everyone: return true;
    case metered_node: return sees_node(event.subject, day);
    case meter:
      return type == EventType::metering_point ? sees_meter_within(event.subject, read_metering_point(event).days)
                                               : sees_meter(event.subject, day);
    case node:
      // A notified correction takes the place of a reading, so whoever has the reading by the register needs it too.
      return type == EventType::notified_correction && token_.role != Role::metering
                 ? sees_node(event.subject, day)
                 : sees_trading_at(event.subject, day);
    case account: return sees_account(event.subject, day);
    case pair: return sees_account(in_body("seller"), day) || sees_account(in_body("buyer"), day);
    case member: return sees_member(event.subject);
    case member_in_body: return sees_member(in_body("member"));
    case disputant: return sees_member(disputant_of(now_, event));
    case its_target: {
      if (voided_type(event) == EventType::run) return token_.role == Role::member;
      const Position target = voided_position(event);
      return sees(now_.source().read({.after = target - 1, .up_to = target, .without_blocks = true}).at(0));
    }
  }
  return false;
}

}  // namespace tuos
