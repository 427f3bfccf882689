#include "tools/server/page_tables.hpp"

#include "domain/charge_catalogue.hpp"
#include "tools/server/page_links.hpp"

namespace tuos {
namespace {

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

std::string presented(const Visit& visit, const TableCell& cell) {
  if (cell.message != nullptr) return "<span>" + marked_up(visit, cell.message->printable()) + "</span>";
  if (cell.table.columns()[cell.table.index_of(cell.column)].cells == Cells::decimal) return rounded_for_reading(cell);
  if (cell.column != "charge") return "";
  const auto charge = cell.value == "line-rental" && cell.beside("note") == "memo" ? Charge::line_rental_memo
                                                                                   : named<Charge>(cell.value);
  if (!charge) return cell.value == "total" ? "Total" : "";
  const std::string title(charge_title(*charge));
  const std::string address = link_for(visit, cell);
  return address.empty() ? escaped(title) : anchor(title, address);
}

}  // namespace

std::string page_parts(const Visit& visit, const Report& report) {
  const auto can_follow = [&](const Message::Piece& piece) {
    return piece.is_text() || visit.may_use(route_for(piece));
  };
  return html_parts(report, {.shows =
                                 [&](const Report::Part& part) {
                                   if (part.chart) return part.chart->labels.size() > 1;
                                   return !part.is_advice || std::ranges::all_of(part.text.pieces(), can_follow);
                                 },
                             .words = [&](const Message& message) { return marked_up(visit, message); },
                             .link = [&](const TableCell& cell) { return link_for(visit, cell); },
                             .cell = [&](const TableCell& cell) { return presented(visit, cell); }});
}

}  // namespace tuos
