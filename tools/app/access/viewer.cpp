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
  if (is_staff()) return true;
  const std::vector<Node> nodes = parties_.nodes_on_meter(meter, day);
  return !nodes.empty() &&
         std::ranges::all_of(nodes, [&](const Node& node) { return sees_account(node.account, day); });
}

bool Viewer::is_member(std::string_view member) const {
  return token_.role == Role::member && !member.empty() && sees_member(member);
}

bool Viewer::sees(const Dispute& dispute) const {
  return is_staff() || is_member(disputant_of(now_, dispute.notice()));
}

bool Viewer::sees(const Event& event) const {
  using enum trait::Audience;
  if (is_staff()) return true;
  const Date day = event.trading_day.value_or(event.business_time.date() + 1);
  const bool trades = token_.role == Role::member;
  const auto in_body = [&](const char* field) { return std::string(Json::parse(event.body)[field].text()); };
  switch (traits_of(type_of(event)).audience) {
    case staff: break;
    case everyone: return true;
    case metered_node: return sees_node(event.subject, day);
    case meter: return sees_meter(event.subject, day);
    case node: return trades && sees_node(event.subject, day);
    case account: return trades && sees_account(event.subject, day);
    case pair: return trades && (sees_account(in_body("seller"), day) || sees_account(in_body("buyer"), day));
    case member: return is_member(event.subject);
    case member_in_body: return is_member(in_body("member"));
    case disputant: return is_member(disputant_of(now_, event));
    case its_target: {
      if (voided_type(event) == EventType::run) return trades;
      const Position target = voided_position(event);
      return sees(now_.source().read({.after = target - 1, .up_to = target, .without_blocks = true}).at(0));
    }
  }
  return false;
}

}  // namespace tuos
