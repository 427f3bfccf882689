#include "tools/server/viewer.hpp"

#include "events/billing_events.hpp"
#include "events/fields.hpp"

namespace tuos {
namespace {

enum class Audience : std::uint8_t { staff, everyone, metered_node, meter, node, pair, account, member, by_body };

/// With no default, so that a new type of event does not compile until it has an audience.
Audience audience_of(EventType type) {
  using enum EventType;
  switch (type) {
    case account:
    case node:
    case capacity_list:
    case parameter:
    case holiday:
    case prices:
    case link:
    case island_node:
    case intervention:
    case pricing_error:
    case pricing_error_end:
    case ordered_prices:
    case reserve_prices:
    case link_readings:
    case reserve_results:
    case reserve_provider:
    case substitution:
    case reserve_capacity:
    case constrained_on:
    case average_prices:
    case regional_summary:
    case reserve_requirement:
    case link_schedule: return Audience::everyone;
    case readings: return Audience::metered_node;
    case shared_meter: return Audience::meter;
    case telemetry:
    case non_compliance:
    case forecast:
    case notified_correction:
    case reserve_schedule:
    case instructions:
    case must_run:
    case must_run_contest:
    case must_run_ruling:
    case offer:
    case standing_offer: return Audience::node;
    case contract:
    case declaration:
    case confirmation:
    case nullification: return Audience::pair;
    case transmission_right: return Audience::account;
    case payment:
    case reversal:
    case extension:
    case membership:
    case withholding_rates:
    case details:
    case deferral:
    case notice:
    case late_receipt:
    case refund:
    case payout_return:
    case hold:
    case waiver:
    case write_off:
    case member_ruling: return Audience::member;
    case statement:
    case dispute_step:
    case security:
    case security_move:
    case payout:
    case force_majeure: return Audience::by_body;
    case voiding:
    case run:
    case contract_terms:
    case other_charge:
    case claim_step:
    case funds:
    case regulator_order:
    case release:
    case certificate:
    case opening_lines:
    case opening_balances:
    case bus:
    case line:
    case hvdc_link:
    case outage:
    case overriding_constraint:
    case clearing:
    case proposal:
    case approval:
    case execution:
    case override:
    case token:
    case token_revocation: return Audience::staff;
  }
  return Audience::staff;
}

}  // namespace

bool Viewer::sees_member(std::string_view member) const {
  return is_staff() || std::find(token_.members.begin(), token_.members.end(), member) != token_.members.end();
}

bool Viewer::sees_account(std::string_view account, Date day) const {
  const auto found = parties_.account(account, day);
  return is_staff() || (found && sees_member(found->member));
}

bool Viewer::sees_node(std::string_view node, Date day) const {
  const auto found = parties_.node(node, day);
  return is_staff() || (found && sees_account(found->account, day));
}

bool Viewer::sees_meter(const std::string& meter, Date day) const {
  const std::vector<Node> nodes = parties_.nodes_on_meter(meter, day);
  return !nodes.empty() &&
         std::ranges::all_of(nodes, [&](const Node& node) { return sees_account(node.account, day); });
}

bool Viewer::is_party(const Event& event, const char* first, const char* second, Date day) const {
  const Json body = Json::parse(event.body);
  return sees_account(body[first].text(), day) || sees_account(body[second].text(), day);
}

bool Viewer::sees(const Event& event) const {
  if (is_staff()) return true;
  const EventType type = type_of(event);
  const Audience audience = audience_of(type);
  const Date day = event.trading_day.value_or(event.business_time.date() + 1);
  if (audience == Audience::everyone) return true;
  if (audience == Audience::metered_node) return sees_node(event.subject, day);
  if (audience == Audience::meter) return sees_meter(event.subject, day);
  if (audience == Audience::staff || token_.role != Role::member) return false;
  if (audience == Audience::node) return sees_node(event.subject, day);
  if (audience == Audience::pair) return is_party(event, "seller", "buyer", day);
  if (audience == Audience::account) return sees_account(event.subject, day);
  if (audience == Audience::member) return sees_member(event.subject);
  if (type == EventType::statement) return sees(read_statement(event).statement);
  if (type == EventType::dispute_step)
    return sees_account(event.subject, read_dispute_step(event).run.period.last_day());
  const Json body = Json::parse(event.body);
  return !body["member"].text().empty() && sees_member(body["member"].text());
}

}  // namespace tuos
