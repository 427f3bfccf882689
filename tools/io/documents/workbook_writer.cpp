#include "tools/io/documents/workbook_writer.hpp"

#include <utility>

#include <fmt/core.h>

#include "domain/text.hpp"
#include "tools/io/documents/html.hpp"

namespace tuos {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::size_t rows_in_a_sheet = std::size_t{1} << 20;
constexpr std::string_view xml_prolog = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
constexpr std::string_view schemas = "http://schemas.openxmlformats.org";

/// Style 1 is for headings, 2 for pesos, and 3 for text, which then stays text even if the cell is edited.
constexpr std::string_view cell_styles =
    R"(<fonts count="2"><font><sz val="10"/><name val="Arial"/></font><font><b/><sz val="10"/><name val="Arial"/>)"
    R"(</font></fonts><fills count="2"><fill><patternFill patternType="none"/></fill><fill>)"
    R"(<patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>)"
    R"(<cellStyleXfs count="1"><xf/></cellStyleXfs><cellXfs count="4"><xf/><xf fontId="1" applyFont="1"/>)"
    R"(<xf numFmtId="4" applyNumberFormat="1"/><xf numFmtId="49" applyNumberFormat="1"/></cellXfs>)";

template <class... Parts>
void append_all(std::string& text, const Parts&... parts) {
  const auto end = std::ssize(text);
  text.resize(text.size() + (parts.size() + ...));
  auto at = text.begin() + end;
  ((at = std::copy(parts.begin(), parts.end(), at)), ...);
}

template <class... Parts>
std::string sheet_part(std::string_view root, const Parts&... inside) {
  std::string part =
      fmt::format(R"({0}<{1} xmlns="{2}/spreadsheetml/2006/main" xmlns:r="{2}/officeDocument/2006/relationships">)",
                  xml_prolog, root, schemas);
  append_all(part, inside..., "</"sv, root, ">"sv);
  return part;
}

std::string relation(std::string_view id, std::string_view type, std::string_view target) {
  return fmt::format(R"(<Relationship Id="{}" Type="{}/officeDocument/2006/relationships/{}" Target="{}"/>)", id,
                     schemas, type, target);
}

std::string relations_part(std::string_view inside) {
  return fmt::format(R"({}<Relationships xmlns="{}/package/2006/relationships">{}</Relationships>)", xml_prolog,
                     schemas, inside);
}

std::string content_type(std::string_view part, std::string_view type) {
  return fmt::format(R"(<Override PartName="/xl/{}" )"
                     R"(ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.{}+xml"/>)",
                     part, type);
}

bool needs_no_escape(std::string_view text) {
  return std::ranges::all_of(
      text, [](char c) { return (c >= '-' && c <= '9') || (ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z'); });
}

/// A workbook takes `_x0041_` for a letter unless the underscore is itself escaped. XML cannot hold U+FFFE or U+FFFF.
std::string cell_xml_text(const std::string& given) {
  std::string text = escaped(printable(given));
  for (const auto& [from, to] : {std::pair<std::string_view, std::string_view>{"_x", "_x005F_x"},
                                 {"\xEF\xBF\xBE", "_xFFFE_"},
                                 {"\xEF\xBF\xBF", "_xFFFF_"}}) {
    for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
      text.replace(at, from.size(), to);
    }
  }
  return text;
}

std::string column_letters(std::size_t index) {
  const char last = static_cast<char>('A' + index % 26);
  return index < 26 ? std::string{last} : column_letters(index / 26 - 1) + last;
}

}  // namespace

void WorkbookWriter::Page::put(const std::vector<std::string>& row, const std::vector<TableColumn>* columns) {
  const std::string number = std::to_string(++rows);
  append_all(xml, "<row r=\""sv, number, "\">"sv);
  for (std::size_t i = 0; i < row.size(); ++i) {
    const std::string& value = row[i];
    if (value.empty()) continue;
    widths[i] = std::max(widths[i], value.size());
    const auto put_cell = [&](std::string_view before, std::string_view text, std::string_view after) {
      append_all(xml, "<c r=\""sv, column_letters(i), number, before, text, after);
    };
    if (columns == nullptr || (*columns)[i].cells == Cells::text) {
      const bool plain = needs_no_escape(value);
      const std::string safe = plain ? std::string() : cell_xml_text(value);
      put_cell(columns == nullptr ? R"(" s="1" t="inlineStr"><is><t>)" : R"(" s="3" t="inlineStr"><is><t>)",
               plain ? value : safe, "</t></is></c>");
    } else if (value.size() > 3 && value[value.size() - 3] == '.') {
      put_cell(R"(" s="2"><v>)", value, "</v></c>");
    } else {
      put_cell("\"><v>", value, "</v></c>");
    }
  }
  xml += "</row>";
}

std::string WorkbookWriter::Page::document() const {
  std::string columns;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    columns += fmt::format(R"(<col min="{0}" max="{0}" width="{1}" customWidth="1"/>)", i + 1,
                           std::min<std::size_t>(widths[i] + 5, 60));
  }
  return sheet_part("worksheet",
                    R"(<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" )"
                    R"(activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>)"sv,
                    columns, "</cols><sheetData>"sv, xml, "</sheetData>"sv);
}

WorkbookWriter::Page& WorkbookWriter::page_for(const std::string& name, const std::vector<TableColumn>& columns) {
  const auto latest = std::find_if(pages_.rbegin(), pages_.rend(), [&](const Page& page) { return page.name == name; });
  if (latest != pages_.rend() && latest->rows < rows_in_a_sheet) return *latest;
  const int part = latest == pages_.rend() ? 1 : latest->part + 1;
  Page& page = pages_.emplace_back(Page{name, part, std::vector<std::size_t>(columns.size())});
  std::vector<std::string> headings;
  for (const TableColumn& column : columns) headings.push_back(column.name);
  page.put(headings, nullptr);
  return page;
}

void WorkbookWriter::add(const std::string& name, const Table& table) {
  constexpr std::size_t usual_cell = 48;
  const std::vector<TableColumn>& columns = table.columns();
  if (Page& page = page_for(name, columns); page.rows == 1)
    page.xml.reserve(std::min(table.rows().size(), rows_in_a_sheet) * columns.size() * usual_cell);
  for (const auto& row : table.rows()) page_for(name, columns).put(row, &columns);
}

void WorkbookWriter::list_parts(const AddMember& add_part) const {
  std::string sheets;
  std::string relations = relation("styles", "styles", "styles.xml");
  std::string types = content_type("workbook.xml", "sheet.main") + content_type("styles.xml", "styles");
  const auto part_name = [](std::size_t index) { return fmt::format("worksheets/sheet{}.xml", index + 1); };
  for (std::size_t i = 0; i < pages_.size(); ++i) {
    const Page& page = pages_[i];
    sheets += fmt::format(R"(<sheet name="{0}{1}" sheetId="{2}" r:id="sheet{2}"/>)", escaped(page.name),
                          page.part == 1 ? "" : fmt::format(" {}", page.part), i + 1);
    relations += relation(fmt::format("sheet{}", i + 1), "worksheet", part_name(i));
    types += content_type(part_name(i), "worksheet");
  }
  add_part("[Content_Types].xml",
           fmt::format(R"({}<Types xmlns="{}/package/2006/content-types"><Default Extension="rels" )"
                       R"(ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
                       R"(<Default Extension="xml" ContentType="application/xml"/>{}</Types>)",
                       xml_prolog, schemas, types));
  add_part("_rels/.rels", relations_part(relation("workbook", "officeDocument", "xl/workbook.xml")));
  add_part("xl/workbook.xml", sheet_part("workbook", "<sheets>" + sheets + "</sheets>"));
  add_part("xl/_rels/workbook.xml.rels", relations_part(relations));
  add_part("xl/styles.xml", sheet_part("styleSheet", cell_styles));
  for (std::size_t i = 0; i < pages_.size(); ++i) add_part("xl/" + part_name(i), pages_[i].document());
}

std::string WorkbookWriter::bytes(Packer packer) const {
  return packer([this](const AddMember& add_part) { list_parts(add_part); });
}

}  // namespace tuos
