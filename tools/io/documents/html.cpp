#include "tools/io/documents/html.hpp"

#include <fmt/core.h>

#include "events/embedded_file.hpp"

namespace tuos {

std::vector<EmbeddedFile> document_styles();

namespace {

std::string html_cell(const TableColumn& column, const std::string& value) {
  const bool is_text = column.cells == Cells::text;
  const char* kind = !is_text                                        ? R"( class="n")"
                     : value.size() <= 24 && column.name != "events" ? R"( class="short")"
                                                                     : "";
  return fmt::format("<td{}>{}</td>", kind, escaped(shown_cell(value, column.cells)));
}

std::string html_table(const Table& table) {
  std::string out = "<div class=\"scroll\"><table>\n<thead><tr>";
  for (const auto& [name, cells] : table.columns()) {
    out += fmt::format("<th{}>{}</th>", cells == Cells::text ? "" : R"( class="n")", escaped(heading_for(name)));
  }
  out += "</tr></thead>\n<tbody>\n";
  for (std::size_t row = 0; row < table.rows().size(); ++row) {
    out += table.is_total(table.rows()[row]) ? R"(<tr class="total">)" : "<tr>";
    for (std::size_t i = 0; i < table.columns().size(); ++i) out += html_cell(table.columns()[i], table.rows()[row][i]);
    out += "</tr>\n";
  }
  return out + "</tbody>\n</table></div>\n";
}

std::string html_parts(const Report& report) {
  std::string out;
  for (const Report::Part& part : report.parts()) {
    const Table* table = report.table_of(part);
    if (part.is_advice || (table != nullptr && table->empty())) continue;
    const bool titles = table != nullptr || part.chart;
    if (!part.text.empty())
      out += fmt::format("<{0}>{1}</{0}>\n", titles ? "h2" : "p", escaped(printable(part.text.text())));
    if (table != nullptr) out += html_table(table->filled());
    if (part.chart) out += svg_of(*part.chart);
  }
  return out;
}

std::string html_fields(const Document::Fields& fields, std::string_view kind) {
  std::string out = fmt::format("<dl class=\"{}\">\n", kind);
  for (const auto& [name, value] : fields) {
    if (!value.empty()) out += fmt::format("<dt>{}</dt><dd>{}</dd>\n", escaped(name), escaped(printable(value)));
  }
  return out + "</dl>\n";
}

std::string html_headline(const Document::Headline& headline) {
  return fmt::format("<p class=\"headline\">{} <strong>{}</strong> {}</p>\n", escaped(headline.label),
                     escaped(headline.figure), escaped(headline.remark));
}

}  // namespace

std::string html_page(std::string_view title, std::string_view head, std::string_view body) {
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en-PH\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{}</title>\n{}</head>\n"
      "<body>\n{}</body>\n</html>\n",
      escaped(printable(title)), head, body);
}

std::string escaped(std::string_view text) {
  std::string out;
  for (const char c : text) {
    switch (c) {
      case '&': out += "&amp;"; break;
      case '<': out += "&lt;"; break;
      case '>': out += "&gt;"; break;
      case '"': out += "&quot;"; break;
      case '\'': out += "&#39;"; break;
      default: out += c;
    }
  }
  return out;
}

std::string svg_of(const Chart& chart) {
  constexpr std::array anchors{"start", "middle", "end"};
  const Drawing drawing(chart);
  std::string out = fmt::format(R"(<svg viewBox="0 0 {} {}" role="img" aria-label="{}" font-size="{}">)",
                                Drawing::width, Drawing::height, escaped(chart.title), Drawing::text_size);
  for (const Drawing::Path& path : drawing.paths) {
    out += fmt::format("\n<polyline fill=\"none\" stroke=\"#{:06x}\" stroke-width=\"{}\" points=\"", path.colour,
                       path.thickness);
    for (const auto& [x, y] : path.points) out += fmt::format("{},{} ", x, y);
    out += "\"/>";
  }
  for (const auto& [corner, size, colour, tip] : drawing.boxes) {
    out += fmt::format("\n<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" fill=\"#{:06x}\"><title>{}</title></rect>",
                       corner.x, corner.y, size.x, size.y, colour, escaped(tip));
  }
  for (const auto& [at, anchor, text, colour] : drawing.labels) {
    out += fmt::format("\n<text x=\"{}\" y=\"{}\" text-anchor=\"{}\" fill=\"#{:06x}\">{}</text>", at.x, at.y,
                       anchors.at(static_cast<std::size_t>(anchor)), colour, escaped(text));
  }
  return out + "\n</svg>\n";
}

std::string_view style_sheet() { return document_styles().front().text; }

std::string html_of(const Document& document) {
  return html_page(
      document.title + " " + document.reference, fmt::format("<style>\n{}</style>\n", style_sheet()),
      fmt::format("<main>\n<p class=\"market\">{}</p>\n<h1>{}</h1>\n<p class=\"clause\">{}</p>\n{}{}{}{}"
                  "<p class=\"imprint\">{}</p>\n</main>\n",
                  market_name, escaped(document.title), escaped(document.clause),
                  html_fields(document.fields, "fields"), document.headline ? html_headline(*document.headline) : "",
                  html_parts(document.body), html_fields(document.provenance, "provenance"), document_imprint));
}

}  // namespace tuos
