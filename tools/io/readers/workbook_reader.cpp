#include "tools/io/readers/workbook_reader.hpp"

#include <map>

#include "domain/text.hpp"
#include "tools/io/readers/problems.hpp"
#include "tools/io/readers/sheet_reader.hpp"
#include "tools/io/readers/xml_reader.hpp"

namespace tuos {
namespace {

constexpr std::string_view workbook_part = "xl/workbook.xml";
constexpr std::size_t most_workbook_entries = 1 << 16;

class WorkbookParts {
 public:
  explicit WorkbookParts(std::size_t most_text) : most_text_(most_text) {}

  void read(const std::string& name, ByteStream xml) {
    if (name == workbook_part) return read_sheets(std::move(xml));
    if (name == "xl/_rels/workbook.xml.rels") return read_relations(std::move(xml));
    if (name == "xl/styles.xml") return read_styles(std::move(xml));
    if (name == "xl/sharedStrings.xml") return read_strings(std::move(xml));
  }

  /// By the name of their part.
  std::map<std::string, Sheet> sheets() const {
    std::map<std::string, Sheet> found;
    for (const auto& [relation, sheet] : sheets_) {
      const auto target = targets_.find(relation);
      if (target == targets_.end()) throw Unreadable{0, "the workbook is damaged: it lacks " + in_quotes(sheet.name)};
      found[target->second.starts_with('/') ? target->second.substr(1) : "xl/" + target->second] = sheet;
    }
    return found;
  }

  WorkbookTables tables;

 private:
  void parse(ByteStream xml, const XmlReader::Start& start, const XmlReader::End& end = nullptr) {
    XmlReader reader(std::move(xml), start, end);
    while (reader.advance()) {
      if (std::max({sheets_.size(), targets_.size(), tables.formats.size(), codes_.size()}) > most_workbook_entries ||
          tables.shared_text.size() + sizeof(std::size_t) * tables.shared_ends.size() > most_text_) {
        throw PastLimit{"the workbook has more sheets, styles or text than the limit"};
      }
    }
  }

  void read_sheets(ByteStream xml) {
    parse(std::move(xml), [&](const XmlTag& tag) {
      const auto is_on = [&](std::string_view name) { return tag[name] == "1" || tag[name] == "true"; };
      if (tag.name == "workbookPr") tables.dates_from_1904 |= is_on("date1904");
      if (tag.name == "calcPr") tables.asks_recalculation |= is_on("fullCalcOnLoad");
      if (tag.name != "sheet") return;
      sheets_[std::string(tag["id"])] = {printable(tag["name"]), !tag["state"].empty() && tag["state"] != "visible"};
    });
  }

  void read_relations(ByteStream xml) {
    parse(std::move(xml), [&](const XmlTag& tag) {
      if (tag.name == "Relationship") targets_[std::string(tag["Id"])] = tag["Target"];
    });
  }

  void read_styles(ByteStream xml) {
    std::string section;
    parse(std::move(xml), [&](const XmlTag& tag) {
      if (tag.name == "numFmts" || tag.name == "cellStyleXfs" || tag.name == "cellXfs" || tag.name == "dxfs") {
        section = tag.name;
      }
      const std::int64_t id = workbook_index(tag["numFmtId"]);
      if (tag.name == "numFmt" && section == "numFmts") codes_[id] = NumberFormat::of(tag["formatCode"]);
      if (tag.name == "xf" && section == "cellXfs") {
        tables.formats.push_back(codes_.contains(id) ? codes_[id] : NumberFormat::built_in(id));
      }
    });
  }

  void read_strings(ByteStream xml) {
    bool phonetic = false;
    parse(
        std::move(xml), [&](const XmlTag& tag) { phonetic = phonetic || tag.name == "rPh"; },
        [&](std::string_view name, std::string_view text) {
          if (name == "t" && !phonetic) tables.shared_text += unescaped_cell_text(text);
          if (name == "rPh") phonetic = false;
          if (name == "si") tables.shared_ends.push_back(tables.shared_text.size());
        });
  }

  std::size_t most_text_;
  std::map<std::string, Sheet> sheets_;
  std::map<std::string, std::string> targets_;
  std::map<std::int64_t, NumberFormat> codes_;
};

}  // namespace

bool is_workbook(std::string_view zip, UnpackBudget& budget) {
  bool found = false;
  bool other_document = false;
  UnpackBudget trial = budget;
  for_each_zip_member(zip, trial, [&](const std::string& name, const ByteStream& /*content*/) {
    found = found || name == workbook_part;
    other_document = other_document || name == "[Content_Types].xml" || name == "META-INF/manifest.xml";
  });
  if (other_document && !found) throw Unreadable{0, "this is a document of another kind; save it as .xlsx or CSV"};
  return found;
}

void for_each_sheet(std::string_view zip, UnpackBudget& budget,
                    const std::function<void(const Sheet& sheet, ByteStream csv)>& visit) {
  WorkbookParts parts(budget.limits().archive);
  for_each_zip_member(zip, budget, [&](const std::string& name, ByteStream xml) { parts.read(name, std::move(xml)); });
  std::map<std::string, Sheet> sheets = parts.sheets();
  for_each_zip_member(zip, budget, [&](const std::string& name, ByteStream xml) {
    const auto entry = sheets.extract(name);
    if (entry.empty()) return;
    Sheet& sheet = entry.mapped();
    visit(sheet, sheet_as_csv(std::move(xml), parts.tables, sheet.unconfirmed_results));
  });
  if (!sheets.empty())
    throw Unreadable{0, "the workbook is damaged: it lacks " + in_quotes(sheets.begin()->second.name)};
}

}  // namespace tuos
