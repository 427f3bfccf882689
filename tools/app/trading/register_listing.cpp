#include "tools/app/trading/register_listing.hpp"

#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

Report report_of(Table table, Date day) {
  return listing(std::move(table), "Nothing is registered on " + day.text() + ".", answer_at(day.text()));
}

}  // namespace

Report list_accounts(const Reference& reference, Date day) {
  Table table{{"account"},           {"name"},        {"category"},    {"member"},    {"indirect_member"},
              {"withholding_agent"}, {"tax_holiday"}, {"non_vatable"}, {"zero_rated"}};
  for (const Account& each : reference.parties.accounts(day)) {
    table.add({each.id, each.name, name_of(each.category), each.member, each.indirect_member,
               yes_no(each.withholding_agent), yes_no(each.tax_holiday), yes_no(each.non_vatable),
               yes_no(each.zero_rated)});
  }
  return report_of(std::move(table), day);
}

Report list_nodes(const Reference& reference, Date day) {
  Table table{{"node"},
              {"account"},
              {"kind"},
              {"region"},
              {"capacity_mw", Cells::decimal},
              {"embedded_generation"},
              {"zone"},
              {"meter"},
              {"meter_reversed"},
              {"unmetered"},
              {"host"},
              {"offtake"}};
  for (const Node& each : reference.parties.nodes(day)) {
    const auto capacity = reference.parties.maximum_output(each, day);
    table.add({each.id, each.account, name_of(each.kind), each.region ? name_of(*each.region) : "",
               capacity ? capacity->text() : "", yes_no(each.embedded_generation), each.zone, each.meter,
               yes_no(each.meter_reversed), yes_no(each.unmetered), each.host, each.offtake});
  }
  return report_of(std::move(table), day);
}

Report list_parameters(const Reference& reference, Date day) {
  Table table{{"parameter"}, {"value", Cells::decimal}};
  for (const std::string_view name : names_of(Parameter{})) {
    const std::string* value = reference.rules.find(named<Parameter>(name).value(), day);
    table.add({std::string(name), value != nullptr ? *value : ""});
  }
  return report_of(std::move(table), day);
}

}  // namespace tuos
