#include "tests/fuzz/targets.hpp"

#include <filesystem>
#include <set>

#include "billing/cash/ledger.hpp"
#include "events/readable.hpp"
#include "projections/treasury.hpp"
#include "tools/app/import/memory_import.hpp"
#include "tools/app/import/plan.hpp"
#include "tools/io/readers/zip_reader.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos::testing {
namespace {

enum Target : std::uint8_t { table_file, workbook_parts, event_leaf, targets };

constexpr auto part_names =
    name_list("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml", "xl/sheet.xml");
constexpr auto good_parts = name_list(
    R"(<workbook><workbookPr date1904="0"/><sheet name="a" state="visible" r:id="1"/></workbook>)",
    R"(<r><Relationship Id="1" Target="sheet.xml"/></r>)",
    R"(<s><numFmts><numFmt numFmtId="164" formatCode="[$-1]d\-mmm&quot;x&quot; h:mm"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="20"/></cellXfs></s>)",
    R"(<sst><si><t>node</t></si><si><r><t>interval</t></r><r><t>_x005F_end</t></r><rPh><t>x</t></rPh></si></sst>)",
    R"(<w><row r="2"><c r="A2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>mwh</t></is></c></row>)"
    R"(<row><c t="str"><f>A1</f><v>01ALON_G01</v></c><c s="1"><v>46198.003472222219</v></c><c r="C3"><v>-1.2000000000000002E-2</v></c></row></w>)");

std::vector<std::string> contents_of(const std::string& folder) {
  std::vector<std::string> all;
  for (const auto& path : std::set<std::filesystem::path>(std::filesystem::directory_iterator(folder), {}))
    all.push_back(read_file(path));
  return all;
}

/// What importing the files would append to the log.
std::vector<Event> planned(const std::vector<std::string>& contents, const std::vector<Event>& log) {
  return imported_in_memory(contents, log, Moment::parse("2026-06-26").value(),
                            {.members = 20, .unpacked = mebibyte, .facts = 200, .days = 20});
}

const std::vector<Event>& known_log() {
  static const std::vector<Event> log = [] {
    std::vector<Event> events = planned({read_file(TUOS_SOURCE "/tools/app/defaults/parameters.csv")}, {});
    const std::vector<Event> more = planned(contents_of(TUOS_SOURCE "/tests/fixtures/every-kind"), events);
    events.insert(events.end(), more.begin(), more.end());
    return events;
  }();
  return log;
}

void fold_and_settle(const std::vector<Event>& more) {
  std::vector<Event> log = known_log();
  log.insert(log.end(), more.begin(), more.end());
  const Position size = std::ssize(log);
  const EventList source(std::move(log));
  const LogView view(source, size, 1);
  view.reference().parties.roster();
  const Books books = books_of(view);
  [[maybe_unused]] const Ledger ledger(books, {never});
  view.settle_day(more.back().trading_day.value_or(Date::parse("2026-06-25").value()))->result();
}

void try_file(const std::string& bytes) {
  const std::vector<Event> events = planned({bytes}, known_log());
  try {
    for (const Event& event : events) {
      if (decode_leaf(encode_leaf(event)) != event) throw Discrepancy("an event changed");
      readable(event);
    }
    if (!events.empty()) fold_and_settle(events);
  } catch (const Discrepancy& fault) {
    throw std::logic_error(std::string("an import wrote what cannot be read: ") + fault.what());
  }
}

std::string workbook_from(std::string_view parts) {
  return zip_of([&](const AddMember& add) {
    for (const std::string_view name : part_names) {
      const std::string_view part = parts.substr(0, parts.find('\0'));
      add(std::string(name), part);
      parts.remove_prefix(std::min(parts.size(), part.size() + 1));
    }
  });
}

void try_event(std::string_view bytes) {
  Event event = decode_leaf(bytes);
  if (encode_leaf(event) != bytes) throw std::logic_error("two byte strings decode to one event");
  event.position = event.batch = std::ssize(known_log()) + 1;
  readable(event);
  fold_and_settle({event});
}

}  // namespace

bool try_bytes(std::string_view bytes) {
  known_log();
  if (bytes.empty()) return false;
  const std::string_view rest = bytes.substr(1);
  try {
    switch (static_cast<unsigned char>(bytes.front()) % targets) {
      case table_file: try_file(std::string(rest)); break;
      case workbook_parts: try_file(workbook_from(rest)); break;
      default: try_event(rest);
    }
  } catch (const Error&) {
    return false;
  }
  return true;
}

std::vector<std::string> fuzz_seeds() {
  const auto aimed = [](Target target, const std::string& bytes) { return static_cast<char>(target) + bytes; };
  const std::string parts = joined(good_parts, std::string(1, '\0'));
  std::vector<std::string> seeds{aimed(workbook_parts, parts), aimed(table_file, workbook_from(parts))};
  seeds.push_back(aimed(table_file, read_file(TUOS_SOURCE "/tests/fixtures/one-file.zip")));
  for (const std::string& bytes : contents_of(TUOS_SOURCE "/tests/fixtures/every-kind"))
    seeds.push_back(aimed(table_file, bytes));
  std::set<std::string> types;
  for (const Event& event : known_log()) {
    if (types.insert(event.type).second) seeds.push_back(aimed(event_leaf, encode_leaf(event)));
  }
  return seeds;
}

}  // namespace tuos::testing

/// The two entry points of libFuzzer. Its last argument is the corpus, which gets the seeds.
extern "C" int LLVMFuzzerInitialize(const int* count, char*** arguments) {
  const std::string corpus = (*arguments)[*count - 1];
  if (!std::filesystem::is_directory(corpus)) return 0;
  int number = 0;
  for (const std::string& seed : tuos::testing::fuzz_seeds())
    tuos::write_file(corpus + "/seed-" + std::to_string(++number), seed);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  tuos::testing::try_bytes({bytes, size});
  return 0;
}
