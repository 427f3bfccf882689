#include "events/reference_events.hpp"

#include "events/fields.hpp"

namespace tuos {

void fields(auto& field, Account& account) {
  field("account", account.id);
  field("name", account.name);
  field("category", account.category);
  field("member", account.member);
  field("withholding_agent", account.withholding_agent);
  field("tax_holiday", account.tax_holiday);
  field("non_vatable", account.non_vatable);
  field("zero_rated", account.zero_rated);
  field("from", account.from, dawn);
}

void fields(auto& field, NodeEntry& entry) {
  field("node", entry.node.id);
  field("account", entry.node.account);
  field("kind", entry.node.kind);
  field("region", entry.node.region);
  field("embedded_generation", entry.node.embedded_generation);
  field("zone", entry.node.zone);
  field("meter", entry.node.meter);
  field("from", entry.days.from, dawn);
  field("to", entry.days.to, eternity);
}

void fields(auto& field, Setting& setting) {
  field("parameter", setting.parameter);
  field("value", setting.value);
  field("from", setting.from, dawn);
}

void fields(auto& field, Holiday& holiday) {
  field("holiday", holiday.day);
  field("name", holiday.name);
}

namespace {

template <class Record>
Event undated(EventType type, const std::string& subject, const Record& record) {
  return {.type = name_of(type), .subject = subject, .body = to_body(record)};
}

void add_capacity_list(const Json& body, Register& parties) {
  const auto from = from_json<Date>(body["from"]);
  for (const Json& row : body["resources"].items()) {
    const std::vector<Json>& cells = row.items();
    if (cells.size() != 3) throw Discrepancy("a resource is not a node, an account and a capacity");
    parties.add(Capacity{cells[0].text(), cells[1].text(), from_json<Power>(cells[2]), from});
  }
}

}  // namespace

Event to_event(const Account& account) { return undated(EventType::account, account.id, account); }
Event to_event(const NodeEntry& entry) { return undated(EventType::node, entry.node.id, entry); }
Event to_event(const Setting& setting) { return undated(EventType::parameter, name_of(setting.parameter), setting); }
Event to_event(const Holiday& holiday) { return undated(EventType::holiday, holiday.day.text(), holiday); }

Event to_event(const std::vector<Capacity>& list) {
  Json resources = Json::array();
  for (const Capacity& each : list) {
    resources.push(Json::array().push(each.node).push(each.account).push(each.maximum.text()));
  }
  const std::string day = list.front().from.text();
  return {.type = name_of(EventType::capacity_list),
          .subject = day,
          .body = Json::object({{"from", day}, {"resources", resources}}).compact()};
}

bool apply_reference_event(const Event& event, Reference& reference) {
  switch (type_of(event)) {
    case EventType::account: reference.parties.add(from_body<Account>(event.body)); return true;
    case EventType::node: reference.parties.add(from_body<NodeEntry>(event.body)); return true;
    case EventType::capacity_list: add_capacity_list(Json::parse(event.body), reference.parties); return true;
    case EventType::parameter: {
      auto setting = from_body<Setting>(event.body);
      setting.value = check_value(setting.parameter, setting.value).text;
      reference.rules.add(setting);
      return true;
    }
    case EventType::holiday: {
      const auto holiday = from_body<Holiday>(event.body);
      reference.rules.calendar.add_holiday(holiday.day, holiday.name);
      return true;
    }
    default: return false;
  }
}

Event withdrawal_of(const Event& target) {
  return {.type = name_of(EventType::withdrawal),
          .key = fmt::format("withdrawal {}", target.position),
          .subject = target.subject,
          .trading_day = target.trading_day,
          .body = Json::object({{"position", target.position}, {"type", target.type}}).compact()};
}

Position withdrawn_position(const Event& withdrawal) { return Json::parse(withdrawal.body)["position"].integer(); }

}  // namespace tuos
