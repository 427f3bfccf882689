#include "tools/server/pages/parts.hpp"

#include "domain/charge_catalogue.hpp"
#include "domain/text.hpp"
#include "tools/io/documents/html.hpp"
#include "tools/server/pages/links.hpp"
#include "tools/server/pages/listing.hpp"

namespace tuos {
namespace {

/// A number needs its whole width. Text wraps, but not prose in a narrow column.
bool is_too_wide_for_a_phone(const Table& table) {
  std::size_t width = 0;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const Cells cells = table.columns()[i].cells;
    std::size_t widest = std::min<std::size_t>(table.columns()[i].name.size(), 10);
    for (const auto& row : table.rows()) widest = std::max(widest, shown_cell(row[i], cells).size());
    width += 2 + (cells == Cells::text && widest < 48 ? std::min<std::size_t>(widest, 11) : widest);
  }
  return table.columns().size() > 4 || width > 52;
}

/// Energy to the kWh and all else to two decimals; and the exact value, if that is another.
std::pair<std::string, std::string> rounded_for_reading(std::string_view column, const std::string& value) {
  const std::size_t point = value.find('.');
  const std::size_t kept = column.find("mw") == std::string_view::npos ? 2 : 3;
  const ParsedDecimal parsed = parse_decimal(value, static_cast<int>(kept));
  if (point == std::string::npos || value.size() <= point + 1 + kept || !parsed.usable())
    return {group_thousands(value), ""};
  return {group_thousands(format_decimal(parsed.units, static_cast<int>(kept))),
          value.find_first_not_of('0', point + 1 + kept) == std::string::npos ? "" : group_thousands(value)};
}

std::string title_for(const TableCell& cell) {
  if (cell.column == "route")
    return route_at(cell.value) == nullptr ? std::string(cell.value) : route_at(cell.value)->title;
  if (cell.column != "charge") return std::string(cell.value);
  const auto charge = cell.value == "line-rental" && cell.beside("note") == "memo" ? Charge::line_rental_memo
                                                                                   : named<Charge>(cell.value);
  return charge ? std::string(charge_title(*charge)) : cell.value == "total" ? "Total" : std::string(cell.value);
}

Json linked_positions(const Visit& visit, const TableCell& cell) {
  Json words = Json::array();
  for (std::size_t at = 0; at < cell.value.size();) {
    const std::string word(cell.value.substr(at, cell.value.find(' ', at) - at));
    if (at > 0) words.push(one_word(" ").items().front());
    words.push(one_word(word, link_for(visit, {cell.table, cell.row, cell.column, word})).items().front());
    at += word.size() + 1;
  }
  return words;
}

class TableView {
 public:
  TableView(const Visit& visit, const Reply& reply, bool may_pick)
      : visit_(visit), reply_(reply), may_pick_(may_pick) {}

  Json of(const Table& whole, const std::string& title, bool is_listing) const {
    const Table filled = whole.filled();
    const std::optional<Listing> listing =
        is_listing ? std::optional<Listing>(std::in_place, visit_, filled) : std::nullopt;
    const Table table = listing ? listing->page() : filled;
    Json heads = Json::array();
    for (const auto& [name, cells] : table.columns()) {
      const auto [address, order] = listing ? listing->sorting_by(name) : std::pair<std::string, std::string>();
      heads.push(Json::object(
          {{"text", heading_for(name)}, {"number", cells == Cells::decimal}, {"href", address}, {"order", order}}));
    }
    Json rows = Json::array();
    for (std::size_t row = 0; row < table.rows().size(); ++row) {
      Json cells = Json::array();
      for (std::size_t column = 0; column < table.columns().size(); ++column) cells.push(cell_at(table, row, column));
      rows.push(Json::object({{"cells", cells}, {"total", table.is_total(table.rows()[row])}}));
    }
    if (const Json totals = totals_of(listing ? listing->matches() : table); !totals.null())
      rows.push(Json::object({{"cells", totals}, {"total", true}}));
    return Json::object({{"name", title.empty() ? "Table" : title},
                         {"heads", heads},
                         {"rows", rows},
                         {"wide", is_too_wide_for_a_phone(table)},
                         {"listing", listing ? listing->controls() : Json()},
                         {"pages", listing ? listing->page_links() : Json()}});
  }

 private:
  static Json cell(const TableColumn& column, const std::string& value, Json words) {
    const char* kind = column.cells == Cells::decimal ? "n" : value.size() <= 24 ? "short" : "";
    return Json::object({{"label", heading_for(column.name)},
                         {"kind", value.empty() ? "blank" : kind},
                         {"words", std::move(words)},
                         {"exact", ""},
                         {"under", ""},
                         {"pick", ""}});
  }

  Json cell_at(const Table& table, std::size_t row, std::size_t index) const {
    const TableColumn& column = table.columns()[index];
    const std::string& value = table.rows()[row][index];
    const TableCell here{table, table.rows()[row], column.name, value};
    if (const Message* message = table.message_at(row, index)) {
      const Json words = words_of(visit_, message->printable());
      return cell(column, value, words).set("kind", words.items().empty() ? "blank" : "");
    }
    if (column.cells == Cells::decimal) {
      const auto [shown, exact] = rounded_for_reading(column.name, value);
      return cell(column, value, one_word(shown)).set("exact", exact);
    }
    if (column.name == "events" && column.cells == Cells::text)
      return cell(column, value, linked_positions(visit_, here));
    Json made = cell(column, value, one_word(title_for(here), link_for(visit_, here)));
    constexpr auto named_columns = name_list("member", "account", "seller", "buyer", "debtor", "subject");
    const std::string& name = value_in(visit_.names, value);
    const bool is_known =
        !visit_.is_staff() && !visit_.token->members.empty() && value == visit_.token->members.front();
    if (std::ranges::count(named_columns, column.name) > 0 && here.beside("name").empty() && name != value &&
        !is_known && value != visit_.value(column.name))
      made.set("under", printable(name));
    if (may_pick_ && reply_.picking && reply_.picking->column == column.name && reply_.picking->open.contains(value))
      made.set("pick", Json::object({{"name", column.name}, {"value", value}}));
    return made;
  }

  Json totals_of(const Table& table) const {
    const std::string wanted = fmt::format(" {} ", visit_.route->operation.totals);
    Json cells = Json::array();
    bool any = false;
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
      const TableColumn& column = table.columns()[i];
      const bool adds = column.cells == Cells::decimal && wanted.find(" " + column.name + " ") != std::string::npos;
      const std::string text = adds     ? rounded_for_reading(column.name, sum_of_column(table, i)).first
                               : i == 0 ? fmt::format("Total of {}", table.rows().size())
                                        : "";
      cells.push(cell(column, text, one_word(text)));
      any |= adds;
    }
    return any && reply_.adds_up && table.rows().size() > 1 ? cells : Json();
  }

  const Visit& visit_;
  const Reply& reply_;
  bool may_pick_;
};

Json part_of(const char* kind, Json content, const std::string& heading = "") {
  return Json::object({{"sentence", Json()}, {"table", Json()}, {"chart", Json()}, {"heading", printable(heading)}})
      .set(kind, std::move(content));
}

const Table* longest_table(const Report& report) {
  const Table* longest = nullptr;
  for (const Report::Part& part : report.parts()) {
    const Table* table = report.table_of(part);
    if (table == nullptr || !Listing::is_worth_it(*table) ||
        (table->rows().size() < 100 && table->is_total(table->rows().back())))
      continue;
    if (longest == nullptr || table->rows().size() > longest->rows().size()) longest = table;
  }
  return longest;
}

Json picking_of(const Visit& visit, const Reply& reply) {
  if (!reply.picking || !visit.may_use(route_at(reply.picking->steps.front().path))) return {};
  Json buttons = Json::array();
  for (const Reply::Link& each : reply.picking->steps)
    buttons.push(
        Json::object({{"text", each.text}, {"name", each.inputs.front().name}, {"value", each.inputs.front().value}}));
  return Json::object({{"action", reply.picking->steps.front().path}, {"buttons", buttons}});
}

}  // namespace

Json shown_reply(const Visit& visit, const Reply& given, bool is_listing) {
  const Json picking = picking_of(visit, given);
  const TableView tables(visit, given, !picking.null());
  const Report& report = given.report;
  const Table* listed = is_listing ? longest_table(report) : nullptr;
  Json parts = Json::array();
  for (const Report::Part& part : report.parts()) {
    const Table* table = report.table_of(part);
    if (table != nullptr) {
      if (!table->empty())
        parts.push(part_of("table", tables.of(*table, part.text.text(), table == listed), part.text.text()));
    } else if (part.chart) {
      if (part.chart->labels.size() > 1) parts.push(part_of("chart", svg_of(*part.chart), part.chart->title));
    } else if (const Json words = words_of(visit, part.text.printable()); !words.items().empty()) {
      parts.push(part_of("sentence", Json::object({{"words", words}})));
    }
  }
  Json warnings = Json::array();
  for (const Message& each : report.warnings) {
    if (const Json words = words_of(visit, each.printable()); !words.items().empty())
      warnings.push(Json::object({{"words", words}}));
  }
  Json facts = Json::array();
  for (const auto& [name, value] : given.facts) {
    if (!value.empty()) facts.push(Json::object({{"name", name}, {"value", printable(value)}}));
  }
  const auto& headline = given.headline;
  return Json::object({{"headline", headline ? Json::object({{"label", printable(headline->label)},
                                                             {"figure", headline->figure},
                                                             {"remark", printable(headline->remark)}})
                                             : Json()},
                       {"facts", facts.items().empty() ? Json() : Json::object({{"all", facts}})},
                       {"warnings", warnings},
                       {"parts", parts},
                       {"picking", picking},
                       {"document", report.document.value_or("")}});
}

}  // namespace tuos
