// Our own files for the register and the rulebook.

#include "domain/errors.hpp"
#include "events/reference_events.hpp"
#include "settlement/node_checks.hpp"
#include "tools/app/import/register_cautions.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

Fact account_fact(Row& row, const std::shared_ptr<RegisterCautions>& cautions) {
  const std::string id(account_cell(row, "account"));
  Account account{.id = id,
                  .name = row.text("name"),
                  .category = row.choice<Category>("category"),
                  .member = row.cell("member").empty() ? id : std::string(account_cell(row, "member")),
                  .withholding_agent = row.yes("withholding_agent"),
                  .tax_holiday = row.yes("tax_holiday"),
                  .non_vatable = row.yes("non_vatable"),
                  .zero_rated = row.yes("zero_rated"),
                  .from = row.day_or("from", dawn),
                  .indirect_member = std::string(row.optional_id("indirect_member"))};
  if (!account.indirect_member.empty() && row.cell("member").empty())
    row.fail("member", "it is blank, but an indirect member needs a member to stand for it (WESM Rules 2.4)");
  return {.event = to_event(account),
          .extent = {account.from.days, account.from.days},
          .compare =
              [account](const LogView& before) {
                return compare_with(before.reference().parties.account_entry(account.id, account.from), account);
              },
          .replaced =
              [account](const LogView& before) {
                const auto held = before.reference().parties.account(account.id, account.from);
                return held ? std::vector{to_event(*held)} : std::vector<Event>();
              },
          .cautions = {[account, cautions](const ImportContext& context) {
            return cautions->if_new_member(account, context);
          }}};
}

std::optional<Fault> check_entry(const Node& node, const Register& parties) {
  if (node.kind == NodeKind::retired) return check_account(node.account, "account", eternity, parties);
  if (const auto misfit = misfit_for_kind(node)) return Fault{misfit->field, misfit->cause};
  for (const auto& [column, other] : {std::pair("host", node.host), {"offtake", node.offtake}}) {
    if (other == node.id) return Fault{column, "it names the node itself"};
    if (!other.empty() && !parties.knows_node(other)) return check_node(other, column, eternity, parties);
  }
  return check_account(node.account, "account", eternity, parties);
}

Fact node_fact(Row& row, const std::shared_ptr<RegisterCautions>& cautions) {
  const NodeEntry entry{
      .node = {.id = std::string(row.id("node")),
               .account = std::string(row.id("account")),
               .kind = row.choice<NodeKind>("kind"),
               .region = row.cell("region").empty() ? std::nullopt : std::optional(region_cell(row, "region")),
               .embedded_generation = row.yes("embedded_generation"),
               .zone = std::string(row.optional_id("zone")),
               .meter = std::string(row.optional_id("meter")),
               .host = std::string(row.optional_id("host")),
               .offtake = std::string(row.optional_id("offtake")),
               .unmetered = row.yes("unmetered"),
               .meter_reversed = row.yes("meter_reversed"),
               .capacity = row.cell("capacity_mw").empty()
                               ? std::nullopt
                               : std::optional(row.unsigned_number("capacity_mw", largest_power)),
               .bus = std::string(row.optional_id("bus")),
               .price_taker = row.cell("price_taker").empty() ? std::nullopt
                                                              : std::optional(row.choice<PriceTaker>("price_taker"))},
      .days = row.days()};
  const auto compare = [entry](const LogView& before) {
    const std::vector<const Node*> held = before.reference().parties.entries_over(entry.node.id, entry.days);
    const auto differs = [&](const Node* node) { return node != nullptr && *node != entry.node; };
    if (std::any_of(held.begin(), held.end(), differs)) return Tally{.corrected = 1};
    return Tally::of(std::find(held.begin(), held.end(), nullptr) == held.end(), true);
  };
  const auto replaced = [entry](const LogView& before) {
    std::vector<Event> held;
    if (entry.node.kind == NodeKind::retired) return held;
    for (const NodeEntry& each : before.reference().parties.stretches(entry.node.id, entry.days))
      held.push_back(to_event(each));
    return held;
  };
  const auto check = [node = entry.node](const ImportContext& context) {
    return check_entry(node, context.reference.parties);
  };
  return {.event = to_event(entry),
          .extent = {entry.days.from.days, entry.days.to.days},
          .compare = compare,
          .replaced = replaced,
          .check = check,
          .cautions = {caution_if_bus_unknown(entry.node), [entry, cautions](const ImportContext& context) {
                         return cautions->if_unassessed(entry, context);
                       }}};
}

Fact parameter_fact(Row& row) {
  Setting setting{.parameter = row.choice<Parameter>("parameter"), .from = row.day_or("from", dawn)};
  try {
    const CheckedValue value = row.ok() ? check_value(setting.parameter, row.plain("value")) : CheckedValue{};
    setting.value = value.text;
    if (value.rounded) row.note_rounded();
  } catch (const Refusal& refusal) {
    row.fail("value", in_quotes(row.cell("value")) + " " + refusal.message());
  }
  const Date from = is_control(setting.parameter) ? std::exchange(setting.from, dawn) : setting.from;
  return {.event = to_event(setting),
          .extent = {setting.from.days, setting.from.days},
          .compare =
              [setting](const LogView& before) {
                return compare_with(before.reference().rules.setting(setting.parameter, setting.from), setting.value);
              },
          .cautions = {caution_about_control(setting, from)}};
}

Fact holiday_fact(Row& row) {
  const Holiday holiday{row.day("holiday"), row.text("name")};
  return {.event = to_event(holiday), .compare = [holiday](const LogView& before) {
            return compare_with(before.reference().rules.calendar.holiday(holiday.day), holiday.name);
          }};
}

template <class Key, class Entry>
Fact dated_fact(const Entry& entry, const Key& key, DatedEntries<Key, Entry> Register::* kept) {
  Fact fact = record_fact(entry, [key, kept, from = entry.days.from](const LogView& before) {
    return (before.reference().parties.*kept).starting(key, from);
  });
  fact.extent = {entry.days.from.days, entry.days.to.days};
  return fact;
}

Fact link_fact(Row& row) {
  const Link link{std::string(row.id("link")),      region_cell(row, "from_region"), region_cell(row, "to_region"),
                  std::string(row.id("from_node")), std::string(row.id("to_node")),  days_cells(row)};
  if (row.ok() && link.from == link.to) row.fail("to_region", "a link joins two different regions");
  return dated_fact(link, link.id, &Register::links);
}

auto known_node(const std::string& node, const char* column) {
  return [node, column](const ImportContext& context) {
    return context.reference.parties.knows_node(node) ? std::nullopt
                                                      : check_node(node, column, eternity, context.reference.parties);
  };
}

Fact provider_fact(Row& row) {
  const Provider provider{std::string(row.id("provider")), row.choice<ReserveCategory>("reserve"), days_cells(row)};
  Fact fact = dated_fact(provider, std::pair(provider.node, provider.category), &Register::providers);
  fact.identity = provider.node + ", " + name_of(provider.category);
  fact.check = known_node(provider.node, "provider");
  return fact;
}

Fact island_fact(Row& row) {
  const IslandNode member{std::string(row.id("island")), std::string(row.id("node")), days_cells(row)};
  if (market_area(member.island))
    row.fail("island", in_quotes(member.island) + " is the name of a region or of the system");
  Fact fact = dated_fact(member, std::pair(member.island, member.node), &Register::island_nodes);
  fact.identity = member.island + ", " + member.node;
  fact.check = known_node(member.node, "node");
  return fact;
}

Fact terms_fact(Row& row) {
  const ContractTerms terms{std::string(row.id("seller")), std::string(row.id("buyer")),
                            row.yes("confirmation_required"), row.day_or("from", dawn)};
  const auto compare = [terms](const LogView& before) {
    const ContractTerms* held = before.reference().parties.terms(terms.seller, terms.buyer, terms.from);
    return compare_with(held != nullptr && held->from == terms.from ? held : nullptr, terms);
  };
  const auto check = [terms](const ImportContext& context) {
    const auto fault = check_account(terms.seller, "seller", eternity, context.reference.parties);
    return fault ? fault : check_account(terms.buyer, "buyer", eternity, context.reference.parties);
  };
  return {.event = to_event(terms),
          .identity = terms.seller + " to " + terms.buyer,
          .extent = {terms.from.days, terms.from.days},
          .compare = compare,
          .check = check};
}

}  // namespace

std::vector<FileKind> register_file_kinds() {
  return {{.name = "parameters", .columns = {"parameter", "value", "from"}, .open = fact_per_row<parameter_fact>},
          {.name = "holidays", .columns = {"holiday", "name"}, .open = fact_per_row<holiday_fact>},
          {.name = "accounts",
           .columns = {"account", "name", "category", "member", "withholding_agent", "tax_holiday", "non_vatable",
                       "zero_rated", "from", "indirect_member"},
           .required = 3,
           .open = fact_per_row_with<RegisterCautions, account_fact>},
          {.name = "nodes",
           .columns = {"node", "account", "kind", "region", "embedded_generation", "zone", "meter", "from", "to",
                       "host", "offtake", "unmetered", "meter_reversed", "capacity_mw", "bus", "price_taker"},
           .required = 3,
           .open = fact_per_row_with<RegisterCautions, node_fact>},
          {.name = "links",
           .columns = {"link", "from_region", "to_region", "from_node", "to_node", "from", "to"},
           .required = 5,
           .open = fact_per_row<link_fact>},
          {.name = "islands",
           .columns = {"island", "node", "from", "to"},
           .required = 2,
           .open = fact_per_row<island_fact>},
          {.name = "providers",
           .columns = {"provider", "reserve", "from", "to"},
           .required = 2,
           .open = fact_per_row<provider_fact>},
          {.name = "contract-terms",
           .columns = {"seller", "buyer", "confirmation_required", "from"},
           .required = 3,
           .open = fact_per_row<terms_fact>}};
}

}  // namespace tuos
