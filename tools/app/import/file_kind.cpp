#include "tools/app/import/file_kind.hpp"

#include "billing/statements/late_corrections.hpp"

namespace tuos {
namespace {

Fault unregistered(std::string_view noun, const std::string& name, const char* column, bool known, Date day) {
  const std::string_view file = noun == "node" ? "a Nodes" : "an Accounts";
  if (!known) return {column, fmt::format("unknown {} {}; register it in {} file", noun, in_quotes(name), file)};
  return {column, fmt::format("unknown {} {} on {}: it is registered for other days only; extend it in {} file", noun,
                              in_quotes(name), day.text(), file)};
}

std::optional<Fault> outside_metering_register(const std::string& provider, EventType type, const std::string& subject,
                                               Date day, const Register& parties) {
  const MeteringPoint* point = nullptr;
  if (type == EventType::shared_meter) {
    point = parties.metering_point(subject, day);
  } else if (const auto node = parties.node(subject, day)) {
    point = parties.metering_point_of(*node, day);
  }
  if (point != nullptr && point->provider == provider) return std::nullopt;
  return Fault{"", fmt::format("the metering register does not name {} as the provider for {} on {}", provider,
                               in_quotes(subject), day.text())};
}

}  // namespace

std::optional<Fault> UploadRights::check(EventType type, const std::string& subject, Date day,
                                         const Register& parties) const {
  if (!provider.empty()) return outside_metering_register(provider, type, subject, day, parties);
  std::vector<std::string> accounts;
  if (type == EventType::declaration) {
    accounts.push_back(subject);
  } else if (type == EventType::shared_meter) {
    for (const Node& node : parties.nodes_on_meter(subject, day)) accounts.push_back(node.account);
  } else if (const auto node = parties.node(subject, day)) {
    accounts.push_back(node->account);
  }
  const auto served = [&](const std::string& id) {
    const auto account = parties.account(id, day);
    return account && std::find(members.begin(), members.end(), account->member) != members.end();
  };
  if (!accounts.empty() && std::all_of(accounts.begin(), accounts.end(), served)) return std::nullopt;
  return Fault{
      "", fmt::format("{} is not registered to {} on {}", in_quotes(subject), joined(members, " or "), day.text())};
}

void ParsedFile::refuse_for_its_rows() const {
  throw PastLimit{fmt::format("it has more rows than the limit for its kind, which is {}; split it",
                              group_thousands(std::to_string(options.limits.facts)))};
}

const std::vector<FileKind>& file_kinds() {
  static const std::vector<FileKind> all = [] {
    std::vector<FileKind> kinds;
    for (const auto& family :
         {register_file_kinds(), network_file_kinds(),     capacity_file_kinds(), metering_register_kinds(),
          market_file_kinds(),   instruction_file_kinds(), list_file_kinds(),     shared_amounts_kinds(),
          order_file_kinds(),    regulator_file_kinds(),   trading_file_kinds(),  meter_file_kinds(),
          upload_file_kinds(),   offer_file_kinds(),       opening_line_kinds(),  opening_balance_kinds(),
          cash_file_kinds(),     tax_file_kinds(),         bank_file_kinds(),     bank_statement_kinds()}) {
      kinds.insert(kinds.end(), family.begin(), family.end());
    }
    return kinds;
  }();
  return all;
}

std::optional<Fault> check_account(const std::string& account, const char* column, Date day, const Register& parties) {
  if (parties.account(account, day)) return std::nullopt;
  return unregistered("account", account, column, parties.knows_account(account), day);
}

std::optional<Fault> check_node(const std::string& node, const char* column, Date day, const Register& parties) {
  if (parties.node(node, day)) return std::nullopt;
  if (parties.delisted(node, day)) {
    return Fault{column, fmt::format("the capacity list has retired {} by {}; if it still trades, register it in a "
                                     "Nodes file",
                                     in_quotes(node), day.text())};
  }
  return unregistered("node", node, column, parties.knows_node(node), day);
}

std::optional<Fault> check_priced(const std::string& node, const char* column, const DayContext& context) {
  const auto fault = check_node(node, column, context.day, context.reference.parties);
  return fault && !context.priced(node) ? fault : std::nullopt;
}

std::optional<Fault> resolve_node(DayRoute& route, const DayContext& context) {
  const Register& parties = context.reference.parties;
  auto fault = check_node(route.labels[0], "node", context.day, parties);
  if (fault && parties.delisted(route.labels[0], context.day)) std::swap(fault, route.unless_zero);
  return fault;
}

std::optional<Fault> object_to_late_correction(const SeriesChange& change, const ImportContext& context) {
  if (change.corrected.none()) return std::nullopt;
  const auto has_final = [&](Period period) {
    return std::ranges::any_of(context.before.run_headers(), [&](const RunHeader& each) {
      return each.run.order.id.cycle() == Cycle{period} && each.run.order.id.kind == RunKind::final;
    });
  };
  const auto late = late_correction(change.day, context.at, context.reference.rules, has_final);
  if (late && late->waits_for_final) return Fault{"", late->cause + "; import it after the final, for an adjustment"};
  if (!late || context.has_reason) return std::nullopt;
  return Fault{"", late->cause + "; say why with " + input("reason")};
}

}  // namespace tuos
