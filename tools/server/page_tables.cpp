#include "tools/server/page_tables.hpp"

#include "billing/statements/dispute.hpp"
#include "tools/io/documents/html.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/server/page_words.hpp"

namespace tuos {
namespace {

/// From a line to its days, and from a day to its intervals.
std::string drill_down(const Visit& visit, const TableCell& cell) {
  const std::string value(cell.value);
  Fields to{{"run", value_in(visit.fields, "run")}, {"account", value_in(visit.fields, "account")}};
  if (visit.fields.contains("statement")) to["statement"] = visit.fields.at("statement");
  if (cell.column == "charge" && value != "total") {
    to.insert({{"charge", value}, {"day", value_in(visit.fields, "day")}});
  } else if (cell.column == "when" && !cell.beside("charge").empty()) {
    to.insert({{"charge", cell.beside("charge")}, {Date::parse(value) ? "day" : "interval", value}});
  } else {
    return "";
  }
  return address_of("/explain", to);
}

std::string link_for(const Visit& visit, const TableCell& cell) {
  const std::string& page = visit.endpoint->path;
  const std::string value(cell.value);
  const std::string_view column = cell.column;
  const bool is_number = value.find_first_not_of("0123456789") == std::string::npos;
  const bool is_event =
      column == "event" || (column == "events" && page != "/uploads") || (column == "position" && page == "/log");
  if (is_event && page == "/proposals" && cell.beside("state") != "overridden")
    return address_of(page, {{"proposal", value}});
  if (is_event && is_number) return address_of("/event", {{"position", value}});
  if (page == "/statement" || page == "/explain") return drill_down(visit, cell);
  if (column == "statement")
    return address_of("/statement",
                      {{"run", cell.beside("run")}, {"account", cell.beside("account")}, {"statement", value}});
  if (column == "run" && page == "/runs") return address_of("/statements", {{"run", value}});
  if (column == "payout" && page == "/payout/list")
    return address_of(page, {{"run", value_in(visit.fields, "run")}, {"payout", value}});
  if (column == "dispute" && visit.token->role == Role::market_operator &&
      cell.beside("step") == name_of(Step::noticed))
    return address_of("/disputes/decide", {{"dispute", value}});
  if (column == "notice") return address_of("/notices/letter", {{"notice", value}});
  if (column == "member" && (page == "/prudential" || page == "/exposure" || page == "/ledger"))
    return address_of(page, {{"member", value}});
  if (column == "account" && page == "/diff") {
    return address_of(
        page, {{"from", value_in(visit.fields, "from")}, {"to", value_in(visit.fields, "to")}, {"account", value}});
  }
  if (column == "confirm" || column == "nullify") {
    return address_of(
        "/declarations/" + value,
        {{"seller", cell.beside("seller")}, {"buyer", cell.beside("buyer")}, {"day", cell.beside("day")}});
  }
  return "";
}

/// Energy to the kWh and all else to two decimals. The exact value opens with a click.
std::string rounded_for_reading(const TableCell& cell) {
  const std::size_t point = cell.value.find('.');
  const std::size_t kept = cell.column.find("mw") == std::string_view::npos ? 2 : 3;
  if (point == std::string_view::npos || cell.value.size() <= point + 1 + kept) return "";
  const std::string_view dropped = cell.value.substr(point + 1 + kept);
  const ParsedDecimal parsed = parse_decimal(cell.value, static_cast<int>(kept));
  if (parsed.outcome != ParsedDecimal::Outcome::exact && parsed.outcome != ParsedDecimal::Outcome::rounded) return "";
  std::string shown = group_thousands(format_decimal(parsed.units, static_cast<int>(kept)));
  if (dropped.find_first_not_of('0') == std::string_view::npos) return shown;
  return fmt::format("<details><summary>{}</summary>{}</details>", shown,
                     escaped(group_thousands(std::string(cell.value))));
}

std::string advice_cell(const Visit& visit, std::string_view value) {
  constexpr std::string_view waits = "waits for approval: ";
  const std::string_view command = value.starts_with(waits) ? value.substr(waits.size()) : value;
  const auto page = page_for(command);
  const auto endpoint =
      std::ranges::find(endpoints(), page ? page->address.substr(0, page->address.find('?')) : "", &Endpoint::path);
  if (endpoint == endpoints().end() || !endpoint->allows(visit.token->role))
    return "<span>" + escaped(without_commands(command)) + "</span>";
  return anchor(page.value().text, page.value().address);
}

std::string presented(const Visit& visit, const TableCell& cell) {
  if (cell.table.columns()[cell.table.index_of(cell.column)].cells == Cells::decimal) return rounded_for_reading(cell);
  const std::string& page = visit.endpoint->path;
  if ((page == "/status" || page == "/home") &&
      (cell.column == "item" || cell.column == "state" || cell.column == "action"))
    return advice_cell(visit, cell.value);
  if (cell.column != "charge") return "";
  const auto charge = cell.value == "line-rental" && cell.beside("note") == "memo" ? Charge::line_rental_memo
                                                                                   : named<Charge>(cell.value);
  if (!charge) return cell.value == "total" ? "Total" : "";
  const std::string address = link_for(visit, cell);
  return address.empty() ? escaped(charge_title(*charge)) : anchor(charge_title(*charge), address);
}

}  // namespace

std::string anchor(const std::string& text, const std::string& address) {
  return fmt::format(R"(<a href="{}"{}>{}</a>)", escaped(address),
                     address.starts_with("data:") ? R"( download="receipt.json")" : "", escaped(text));
}

std::string page_parts(const Visit& visit, const Report& report) {
  std::string out;
  for (const Report::Part& part : report.parts()) {
    const Table* table = report.table_of(part);
    if (part.is_advice || (table != nullptr && table->empty()) || (part.chart && part.chart->labels.size() < 2))
      continue;
    if (!part.text.empty())
      out += fmt::format("<{0}>{1}</{0}>\n", table != nullptr || part.chart ? "h2" : "p",
                         escaped(printable(without_commands(part.text.text()))));
    if (table != nullptr)
      out += html_table(
          table->filled(), [&](const TableCell& cell) { return link_for(visit, cell); },
          [&](const TableCell& cell) { return presented(visit, cell); });
    if (part.chart) out += svg_of(*part.chart);
  }
  return out;
}

}  // namespace tuos
