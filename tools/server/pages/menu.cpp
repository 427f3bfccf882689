#include "tools/server/pages/menu.hpp"

namespace tuos {
namespace {

struct MenuGroup {
  const char* heading;
  std::vector<std::pair<const char*, const char*>> links;
};

const std::vector<MenuGroup>& groups_for(bool is_staff) {
  static const MenuGroup trading{"Trading",
                                 {{"Prices", "/prices"},
                                  {"Readings", "/readings"},
                                  {"Meter checks", "/meters"},
                                  {"Metering register", "/register/meters"},
                                  {"Contracts", "/contracts"},
                                  {"Declarations", "/declarations"},
                                  {"Offers", "/offers/day"},
                                  {"Upload", "/uploads"},
                                  {"Past uploads", "/uploads/past"}}};
  static const std::vector<MenuGroup> staff{
      {"Billing",
       {{"To do", "/home"},
        {"Periods", "/periods"},
        {"Statements", "/statements"},
        {"Disputes", "/disputes"},
        {"Claims", "/claim/list"},
        {"Proposals", "/proposals"}}},
      {"Money",
       {{"Members", "/members"},
        {"Ledger", "/ledger"},
        {"Bank", "/bank/entries"},
        {"Payouts", "/payouts"},
        {"Month's close", "/close/list"},
        {"Security", "/prudential"},
        {"Notices", "/notices"},
        {"Outbox", "/mail/list"}}},
      trading,
      {"Audit",
       {{"Log", "/log"}, {"Runs", "/runs"}, {"Diff", "/diff"}, {"Replay", "/replay"}, {"All pages", "/routes"}}}};
  static const std::vector<MenuGroup> members{{"Billing",
                                               {{"Home", "/home"},
                                                {"Statements", "/statements"},
                                                {"Periods", "/periods"},
                                                {"Disputes", "/disputes"},
                                                {"Letters", "/letters"}}},
                                              {"Money",
                                               {{"Account", "/ledger"},
                                                {"Payments", "/ledger/payments"},
                                                {"Statement of account", "/ledger/statement"},
                                                {"Tax papers", "/tax/papers"},
                                                {"Certificates", "/tax/certificates"},
                                                {"Security", "/prudential"},
                                                {"Exposure", "/exposure"},
                                                {"Notices", "/notices"}}},
                                              trading,
                                              {"More", {{"Your details", "/member"}, {"All pages", "/routes"}}}};
  return is_staff ? staff : members;
}

}  // namespace

Json menu_of(const Visit& visit) {
  Json groups = Json::array();
  for (const MenuGroup& group : groups_for(visit.is_staff())) {
    Json links = Json::array();
    for (const auto& [text, path] : group.links) {
      const Route* route = route_at(path);
      if (!visit.may_use(route)) continue;
      const Field* whose = find_field(route->own_fields, "member");
      const bool names_itself = !visit.is_staff() && whose != nullptr && whose->required_at == Reach::everywhere;
      links.push(
          Json::object({{"text", text},
                        {"href", names_itself ? route->address({{"member", visit.token->members.front()}}) : path},
                        {"current", route == visit.route}}));
    }
    if (!links.items().empty()) groups.push(Json::object({{"heading", group.heading}, {"links", links}}));
  }
  return groups;
}

std::string home_of(Role role) {
  switch (role) {
    case Role::market_operator:
    case Role::member: break;
    case Role::auditor: return "/log";
    case Role::metering:
    case Role::metering_provider: return "/uploads";
    case Role::network_provider:
    case Role::indirect_member: return "/readings";
  }
  return "/home";
}

}  // namespace tuos
