// Our own files of the regulator's orders and price measures.

#include "settlement/order_conflicts.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

Percent percent_cell(Row& row) {
  if (row.cell("percent").empty()) return hundred_percent;
  const Percent percent = row.unsigned_number("percent", hundred_percent);
  if (row.ok() && percent.zero())
    row.fail("percent", compose("it is zero; {} takes back an order that was entered in error", advice(Op::withdraw)));
  return percent;
}

/// A charge, or one of the words that stand for several.
std::string charge_cell(Row& row) {
  const std::string_view text = row.cell("charge");
  if (text.empty()) return std::string(order_word::all);
  std::vector<std::string> choices{std::string(order_word::all), std::string(order_word::congestion),
                                   std::string(order_word::loss)};
  for (const Charge charge : all_charges) {
    if (can_be_held(charge)) choices.push_back(name_of(charge));
  }
  const auto found = std::ranges::find_if(choices, [&](const std::string& each) { return same_letters(each, text); });
  if (found != choices.end()) return *found;
  row.fail("charge", in_quotes(text) + " is not one of " + joined(choices));
  return "";
}

template <class Order>
std::optional<Fault> check_conflict(const Order& order, const char* column, const Reference& reference) {
  const Message conflict = conflict_of(order, reference);
  return conflict.empty() ? std::nullopt : std::optional(Fault{column, conflict});
}

std::optional<Fault> check_order(const RegulatorOrder& order, const Reference& reference) {
  const Register& parties = reference.parties;
  if (!market_area(order.area) && !parties.knows_island(order.area))
    return Fault{"area", in_quotes(order.area) + " is not SYSTEM, a region, or an island in an Islands file"};
  const Date last_day = order.intervals.last.day;
  if (auto fault = order.account.empty() ? std::nullopt : check_account(order.account, "account", last_day, parties))
    return fault;
  if (!names_no_account(order.borne_by) && !parties.account(order.borne_by, order.intervals.first.day))
    return Fault{"borne_by",
                 in_quotes(order.borne_by) + " is not surplus, sellers, customers, OPERATOR or a registered account"};
  return check_conflict(order, "order", reference);
}

Fact regulator_order_fact(Row& row) {
  const std::string area(row.cell("area").empty() ? whole_system : row.id("area"));
  const RegulatorOrder order{.id = std::string(row.id("order")),
                             .action = row.choice<OrderAction>("action"),
                             .intervals = intervals_cells(row),
                             .market = market_cell(row),
                             .charge = charge_cell(row),
                             .percent = percent_cell(row),
                             .area = market_area(area).value_or(area),
                             .account = std::string(row.optional_id("account")),
                             .borne_by = std::string(row.optional_id("borne_by"))};
  if (row.ok() && order.action != OrderAction::hold) {
    if (order.charge != order_word::all) row.fail("charge", "only a hold takes a charge");
    if (order.percent != hundred_percent) row.fail("percent", "only a hold takes a percentage");
    for (const char* column : {"account", "borne_by"}) {
      if (row.cell(column).empty() == (order.action == OrderAction::exempt))
        row.fail(column, order.action == OrderAction::exempt
                             ? "it is blank, but an exemption must say who is spared and who bears that"
                             : "a void order names no account");
    }
  }
  if (row.ok() && !order.account.empty() && order.account == order.borne_by)
    row.fail("borne_by", "it is the order's own account");
  Fact fact = order_fact(order, &Orders::regulator_orders);
  fact.check = [order](const ImportContext& context) { return check_order(order, context.reference); };
  return fact;
}

Fact release_fact(Row& row) {
  constexpr int most_instalments = 120;
  Release release{.id = std::string(row.id("release")),
                  .order = std::string(row.id("order")),
                  .action = row.choice<ReleaseAction>("action"),
                  .period = period_cell(row, "period"),
                  .percent = percent_cell(row)};
  if (const std::string_view count = row.cell("instalments"); !count.empty()) {
    release.instalments = count_cell(row, "instalments", most_instalments).value_or(0);
    if (release.instalments == 0)
      row.fail("instalments", fmt::format("{} is not a whole number from 1 to {}", in_quotes(count), most_instalments));
  }
  Fact fact = order_fact(release, &Orders::releases);
  fact.check = [release](const ImportContext& context) {
    return check_conflict(release, "release", context.reference);
  };
  return fact;
}

Fact substitution_fact(Row& row) {
  const Substitution substitution{std::string(row.id("substitution")), intervals_cells(row),
                                  row.number("generators_price", largest_price)};
  Fact fact = order_fact(substitution, &Orders::substitutions);
  fact.check = [substitution](const ImportContext& context) {
    return check_conflict(substitution, "substitution", context.reference);
  };
  return fact;
}

}  // namespace

std::vector<FileKind> regulator_file_kinds() {
  return {{.name = "orders",
           .columns = {"order", "action", "first_interval_end", "last_interval_end", "market", "charge", "percent",
                       "area", "account", "borne_by"},
           .required = 4,
           .open = fact_per_row<regulator_order_fact>},
          {.name = "releases",
           .columns = {"release", "order", "action", "period", "percent", "instalments"},
           .required = 4,
           .open = fact_per_row<release_fact>},
          {.name = "substitutions",
           .columns = {"substitution", "first_interval_end", "last_interval_end", "generators_price"},
           .open = fact_per_row<substitution_fact>}};
}

}  // namespace tuos
