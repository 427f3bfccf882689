#include "events/reference_events.hpp"

#include "events/bank_events.hpp"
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
  field("indirect_member", account.indirect_member);
}

void fields(auto& field, NodeEntry& entry) {
  field("node", entry.node.id);
  field("account", entry.node.account);
  field("kind", entry.node.kind);
  field("region", entry.node.region);
  field("embedded_generation", entry.node.embedded_generation);
  field("zone", entry.node.zone);
  field("meter", entry.node.meter);
  field("host", entry.node.host);
  field("offtake", entry.node.offtake);
  field("unmetered", entry.node.unmetered);
  field("meter_reversed", entry.node.meter_reversed);
  field("capacity_mw", entry.node.capacity);
  field("from", entry.days.from, dawn);
  field("to", entry.days.to, eternity);
  field.added("bus", entry.node.bus);
  field.added("price_taker", entry.node.price_taker);
}

void fields(auto& field, MeteringPoint& point) {
  field("meter", point.meter);
  field("provider", point.provider);
  field("network_provider", point.network_provider);
  field("site", point.site);
  field("substitution", point.substitution);
  field("from", point.days.from, dawn);
  field("to", point.days.to, eternity);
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

void fields(auto& field, Link& link) {
  field("link", link.id);
  field("from_region", link.from);
  field("to_region", link.to);
  field("from_node", link.from_node);
  field("to_node", link.to_node);
  field.added("from", link.days.from, dawn);
  field.added("to", link.days.to, eternity);
}

void fields(auto& field, IslandNode& member) {
  field("island", member.island);
  field("node", member.node);
  field.added("from", member.days.from, dawn);
  field.added("to", member.days.to, eternity);
}

void fields(auto& field, ContractTerms& terms) {
  field("seller", terms.seller);
  field("buyer", terms.buyer);
  field("confirmation_required", terms.confirmation_required);
  field("from", terms.from, dawn);
}

void fields(auto& field, Intervention& intervention) {
  field("intervention", intervention.id);
  field("area", intervention.area);
  fields(field, intervention.intervals);
}

void fields(auto& field, PricingError& notice) {
  field("pricing_error", notice.id);
  fields(field, notice.intervals);
  field("reason", notice.reason);
}

void fields(auto& field, PricingErrorEnd& end) {
  field("pricing_error", end.id);
  fields(field, end.intervals);
  field("rerun", end.rerun);
}

void fields(auto& field, OtherCharge& charge) {
  field("charge", charge.id);
  field("account", charge.account);
  field("counterparty", charge.counterparty);
  field("day", charge.day);
  field("amount", charge.amount);
  field("reason", charge.reason);
}

void fields(auto& field, ClaimStep& step) {
  field("claim", step.claim);
  field("stage", step.stage);
  field("node", step.terms.node);
  field("kind", step.terms.kind);
  fields(field, step.terms.intervals);
  field("fuel", step.terms.fuel);
  field("om", step.terms.operation);
  field("amount", step.amount);
  field.added("rate", step.rate);
  field.added("instalments", step.instalments);
}

void fields(auto& field, Provider& provider) {
  field("provider", provider.node);
  field("reserve", provider.category);
  field("from", provider.days.from, dawn);
  field("to", provider.days.to, eternity);
}

void fields(auto& field, RegulatorOrder& order) {
  field("order", order.id);
  field("action", order.action);
  fields(field, order.intervals);
  field("market", order.market);
  field("charge", order.charge);
  field("percent", order.percent);
  field("area", order.area);
  field("account", order.account);
  field("borne_by", order.borne_by);
}

void fields(auto& field, Release& release) {
  field("release", release.id);
  field("order", release.order);
  field("action", release.action);
  field("period", release.period);
  field("percent", release.percent);
  field("instalments", release.instalments);
}

void fields(auto& field, Substitution& substitution) {
  field("substitution", substitution.id);
  fields(field, substitution.intervals);
  field("generators_price", substitution.generators_price);
}

void fields(auto& field, WithholdingRates& rates) {
  field("member", rates.member);
  field("withholds_percent", rates.withholds);
  field("withheld_percent", rates.withheld);
  field("from", rates.from, dawn);
}

void fields(auto& field, Certificate& certificate) {
  field("certificate", certificate.id);
  field("period", certificate.cycle.period);
  field("market", certificate.cycle.market);
  field("buyer", certificate.buyer);
  field("seller", certificate.seller);
  field("amount", certificate.amount);
}

void fields(auto& field, Details& details) {
  field("details_of", details.id);
  field("name", details.name);
  field("address", details.address);
  field("tax_number", details.tax_number);
  field("signatory", details.signatory);
  field("how_to_pay", details.how_to_pay);
}

void fields(auto& field, Contact& contact) {
  field("contact_of", contact.member);
  field("email", contact.email);
  field("name", contact.name);
  field("active", contact.active);
}

namespace {

template <class Record, auto Part, auto ById>
void record_in(const Event& event, Reference& reference) {
  const auto value = from_body<Record>(event.body);
  (reference.*Part.*ById)[value.id] = {value, event.position, event.version};
}

template <class Record>
void add_to_register(const Event& event, Reference& reference) {
  reference.parties.add(from_body<Record>(event.body));
}

void add_setting(const Event& event, Reference& reference) {
  auto setting = from_body<Setting>(event.body);
  setting.value = check_value(setting.parameter, setting.value).text;
  reference.rules.add(setting);
}

void add_holiday(const Event& event, Reference& reference) {
  const auto holiday = from_body<Holiday>(event.body);
  reference.rules.calendar.add_holiday(holiday.day, holiday.name);
}

void add_pricing_error_end(const Event& event, Reference& reference) {
  reference.orders.pricing_error_ends[event.subject].push_back(
      {from_body<PricingErrorEnd>(event.body), event.position});
}

void add_claim_step(const Event& event, Reference& reference) {
  auto step = from_body<ClaimStep>(event.body);
  step.day = event.business_time.date();
  step.reason = event.reason;
  step.event = event.position;
  reference.orders.claims[step.claim].steps.push_back(step);
}

CapacityList read_capacity_list(const Event& event) {
  const Json body = Json::parse(event.body);
  CapacityList list{.from = from_json<Date>(body["from"])};
  for (const Json& row : body["resources"].items()) {
    const std::vector<Json>& cells = row.items();
    if (cells.size() != 3) throw Discrepancy("a resource is not a node, an account and a capacity");
    list.resources.push_back({cells[0].text(), cells[1].text(), from_json<Power>(cells[2]), list.from});
  }
  if (event.version > 1) list.inactive = from_json<decltype(list.inactive)>(body["inactive"]);
  return list;
}

}  // namespace

Event to_event(const Account& account) { return event_for(EventType::account, account.id, account); }
Event to_event(const NodeEntry& entry) {
  Event event = event_for(EventType::node, entry.node.id, entry);
  if (entry.node.bus.empty() && !entry.node.price_taker) event.version = 1;
  return event;
}
Event to_event(const MeteringPoint& point) { return event_for(EventType::metering_point, point.meter, point); }
Event to_event(const Setting& setting) { return event_for(EventType::parameter, name_of(setting.parameter), setting); }
Event to_event(const Holiday& holiday) { return event_for(EventType::holiday, holiday.day.text(), holiday); }

Event to_event(const Link& link) { return event_for(EventType::link, link.id, link); }
Event to_event(const IslandNode& member) {
  return event_for(EventType::island_node, member.island + " " + member.node, member);
}
Event to_event(const ContractTerms& terms) {
  return event_for(EventType::contract_terms, terms.seller + " " + terms.buyer, terms);
}
Event to_event(const Intervention& intervention) {
  return event_for(EventType::intervention, intervention.id, intervention);
}
Event to_event(const PricingError& notice) { return event_for(EventType::pricing_error, notice.id, notice); }
Event to_event(const PricingErrorEnd& end) { return event_for(EventType::pricing_error_end, end.id, end); }
Event to_event(const OtherCharge& charge) { return event_for(EventType::other_charge, charge.id, charge); }

Event to_event(const Provider& provider) { return event_for(EventType::reserve_provider, provider.node, provider); }
Event to_event(const RegulatorOrder& order) { return event_for(EventType::regulator_order, order.id, order); }
Event to_event(const Release& release) { return event_for(EventType::release, release.id, release); }
Event to_event(const Substitution& substitution) {
  return event_for(EventType::substitution, substitution.id, substitution);
}
Event to_event(const WithholdingRates& rates) { return event_for(EventType::withholding_rates, rates.member, rates); }
Event to_event(const Certificate& certificate) {
  return event_for(EventType::certificate, certificate.id, certificate);
}
Event to_event(const Details& details) { return event_for(EventType::details, details.id, details); }
Event to_event(const Contact& contact) { return event_for(EventType::contact, contact.member, contact); }

Event to_event(const ClaimStep& step, std::size_t number) {
  Event event = event_for(EventType::claim_step, step.terms.node, step);
  event.key = fmt::format("claim {} {}", step.claim, number);
  return event;
}

Event to_event(const CapacityList& list) {
  Json resources = Json::array();
  for (const Capacity& each : list.resources) {
    resources.push(Json::array().push(each.node).push(each.account).push(each.maximum.text()));
  }
  const std::string day = list.from.text();
  return {
      .type = name_of(EventType::capacity_list),
      .version = latest_version(EventType::capacity_list),
      .subject = day,
      .body = Json::object({{"from", day}, {"resources", resources}, {"inactive", to_json(list.inactive)}}).compact()};
}

MeteringPoint read_metering_point(const Event& event) { return from_body<MeteringPoint>(event.body); }

Certificate read_certificate(const Event& event) { return from_body<Certificate>(event.body); }

Recorded<OtherCharge> read_other_charge(const Event& event) {
  return {from_body<OtherCharge>(event.body), event.position, event.version};
}

void apply_roster_event(const Event& event, Roster& roster) {
  static constexpr PerType<is_in<trait::Family::roster>, void(const Event&, Roster&)> folds{
      {EventType::account, [](const Event& each, Roster& all) { all.add(from_body<Account>(each.body)); }},
      {EventType::node, [](const Event& each, Roster& all) { all.add(from_body<NodeEntry>(each.body)); }},
      {EventType::metering_point,
       [](const Event& each, Roster& all) { all.metering_points[each.subject].push_back(read_metering_point(each)); }},
      {EventType::capacity_list, [](const Event& each, Roster& all) { all.add(read_capacity_list(each)); }}};
  folds.at(type_of(event))(event, roster);
}

bool apply_reference_event(const Event& event, Reference& reference) {
  using enum EventType;
  static constexpr PerType<is_in<trait::Family::reference>, void(const Event&, Reference&)> folds{
      {parameter, add_setting},
      {holiday, add_holiday},
      {link, add_to_register<Link>},
      {island_node, add_to_register<IslandNode>},
      {contract_terms, add_to_register<ContractTerms>},
      {reserve_provider, add_to_register<Provider>},
      {withholding_rates, add_to_register<WithholdingRates>},
      {intervention, record_in<Intervention, &Reference::orders, &Orders::interventions>},
      {pricing_error, record_in<PricingError, &Reference::orders, &Orders::pricing_errors>},
      {pricing_error_end, add_pricing_error_end},
      {substitution, record_in<Substitution, &Reference::orders, &Orders::substitutions>},
      {other_charge, [](const Event& each, Reference& all) { all.orders.other_charges.add(read_other_charge(each)); }},
      {claim_step, add_claim_step},
      {regulator_order, record_in<RegulatorOrder, &Reference::orders, &Orders::regulator_orders>},
      {release, record_in<Release, &Reference::orders, &Orders::releases>},
      {details, record_in<Details, &Reference::tax, &TaxRecords::details>},
      {bank_account, apply_office_event},
      {bank_layout, apply_office_event},
      {account_code, apply_office_event},
      {month_close, apply_office_event},
      {contact, [](const Event& each, Reference& all) {
         const auto given = from_body<Contact>(each.body);
         all.parties.contacts[given.id()] = {given, each.position};
       }}};
  const EventType type = type_of(event);
  if (is_in<trait::Family::roster>(type)) {
    apply_roster_event(event, reference.parties.changing_roster());
    return true;
  }
  const auto fold = folds.find(type);
  if (fold != nullptr) fold(event, reference);
  return fold != nullptr;
}

Event voiding_of(const Event& target) {
  return {.type = name_of(EventType::voiding),
          .key = fmt::format("withdrawal {}", target.position),
          .subject = target.subject,
          .trading_day = target.trading_day,
          .body = Json::object({{"position", target.position}, {"type", target.type}}).compact()};
}

EventType voided_type(const Event& voiding) { return from_json<EventType>(Json::parse(voiding.body)["type"]); }

EventType type_concerned(const Event& event) {
  const EventType type = type_of(event);
  return type == EventType::voiding ? voided_type(event) : type;
}

Position voided_position(const Event& voiding) { return Json::parse(voiding.body)["position"].integer(); }

}  // namespace tuos
