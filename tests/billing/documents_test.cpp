#include "events/bytes.hpp"
#include "events/sha256.hpp"
#include "tests/support/office.hpp"
#include "tools/io/documents/chart.hpp"
#include "tools/io/documents/run_packers.hpp"
#include "tools/io/documents/workbook_writer.hpp"
#include "tools/io/readers/csv_reader.hpp"
#include "tools/io/readers/workbook_reader.hpp"
#include "tools/io/readers/zip_reader.hpp"

namespace tuos::testing {
namespace {

class Documents : public ::testing::Test, public Office {
 protected:
  /// As Poppler reads it, with each run of spaces made one.
  std::string pdf_text(const std::string& name) {
    const std::string tuos = std::exchange(program, "pdftotext");
    const Outcome outcome = run("-layout -enc UTF-8 \"" + name + "\" -");
    program = tuos;
    EXPECT_EQ(outcome.err, "");
    std::string text = outcome.out;
    text.erase(std::unique(text.begin(), text.end(), [](char a, char b) { return a == ' ' && b == ' '; }), text.end());
    return text;
  }

  static ByName<Records> sheets_of(const std::string& bytes) {
    const Limits limits;
    UnpackBudget budget(limits, bytes.size());
    ByName<Records> sheets;
    for_each_sheet(bytes, budget, [&](const Sheet& sheet, const ByteStream& rows) {
      sheets[sheet.name] = parse_csv(read_all(rows, gibibyte));
    });
    return sheets;
  }
};

TEST_F(Documents, AStatementShowsItsFiguresAndKeepsNamesAsText) {
  import_one_day();
  write("name.csv", "account,name,category,member\nCAMIA,=Niño (Ñ) <i>&amp; \\ ₱,customer,@SUM(A1)\n");
  ok("import name.csv --at 2026-06-26");
  ok("issue final 2026-06 --at 2026-07-13");
  ok("statement export 2026-06-F --out out --xlsx");
  const Record issued = csv("runs").at(0);
  const std::string pdf = pdf_text("out/CAMIA/statement.pdf");
  const std::string html = read("out/CAMIA/statement.html");
  EXPECT_THAT(pdf, HasSubstr("=Niño (Ñ) <i>&amp; \\ [U+20B1]"));
  EXPECT_THAT(html, HasSubstr("=Niño (Ñ) &lt;i&gt;&amp;amp; \\ ₱"));
  for (const std::string& text : {pdf, html}) {
    for (const Record& line : csv("statement lines 2026-06-F --account CAMIA"))
      EXPECT_THAT(text, HasSubstr(group_thousands(line.at("amount"))));
    for (const std::string& part :
         {issued.at("root"), std::string("by 2026-07-27 15:00"), std::string("Tax on trading"), std::string("26 May")})
      EXPECT_THAT(text, HasSubstr(part));
  }
  // Only 25 June traded, so the chart has one bar.
  EXPECT_EQ(html.find("<rect"), html.rfind("<rect"));
  EXPECT_THAT(html, HasSubstr("<title>25 Jun: -"));
  EXPECT_THAT(html, Not(HasSubstr("http")));

  const Records pairs = sheets_of(read("out/AGILA/allocation.xlsx")).at("allocation");
  const Records plain = parse_csv(read("out/AGILA/allocation.csv"));
  ASSERT_EQ(pairs.size(), plain.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const bool camia = plain[i].at("account") == "CAMIA";
    EXPECT_EQ(pairs[i].at("member"), camia ? "@SUM(A1)" : plain[i].at("member"));
    EXPECT_EQ(plain[i].at("member").starts_with("'@"), camia);
    EXPECT_EQ(parse_decimal(pairs[i].at("vatable_sales"), 2).units, centavos(plain[i].at("vatable_sales")));
  }
  const Records energy = sheets_of(read("out/CAMIA/supporting-data.xlsx")).at("energy");
  ASSERT_EQ(energy.size(), 288U);
  EXPECT_EQ(parse_decimal(energy.back().at("mwh"), 9).units,
            parse_decimal(parse_csv(read("out/CAMIA/energy.csv")).back().at("mwh"), 9).units);
}

TEST_F(Documents, AnAdjustmentShowsBilledNowAndTheDifference) {
  bill_one_day();
  const std::int64_t billed = lines("statement lines 2026-06-F").at("CAMIA energy");
  correct_camia("-50", "2026-07-20");
  const std::int64_t now = lines("settle 2026-06").at("CAMIA energy");
  ok("issue adjustment 2026-06 --at 2026-07-21 --reason \"" + std::string(3000, 'W') + " END\"");
  ok("statement export 2026-06-A1 --account CAMIA --out out");
  const auto shown = [](std::int64_t amount) { return group_thousands(Money{amount}.text()); };
  const std::string pdf = pdf_text("out/CAMIA/statement.pdf");
  EXPECT_THAT(pdf, HasSubstr("Charge Billed Now Difference"));
  EXPECT_THAT(pdf,
              HasSubstr(fmt::format("Energy at spot prices {} {} {}", shown(billed), shown(now), shown(now - billed))));
  // A long reason runs on to another page, and none of it is lost.
  EXPECT_THAT(pdf, HasSubstr("page 2 of "));
  EXPECT_GE(std::count(pdf.begin(), pdf.end(), 'W'), 3000);
}

TEST_F(Documents, AllComeOutTheSameWhateverTheClockZoneLocaleOrLaterEvents) {
  bill_one_day();
  ok("notices --issue --at 2026-07-14 --out first/notices");
  const std::string position = std::to_string(head());
  ok("statement export 2026-06-F --xlsx --out first/final --threads 1");
  ok("surplus 2026-06 --out first/surplus");
  correct_camia("-50", "2026-07-20");
  environment.insert(environment.end(), {"TZ=Pacific/Kiritimati", "LC_ALL=C.UTF-8"});
  ok("notices --all --out second/notices");
  ok("statement export 2026-06-F --xlsx --out second/final --threads 3");
  ok("surplus 2026-06 --out second/surplus --as-of " + position);
  EXPECT_TRUE(files_below(path("first")) == files_below(path("second")));

  const std::string surplus = pdf_text("first/surplus/surplus-2026-06.pdf");
  for (const Record& row : csv("surplus 2026-06 --as-of " + position))
    EXPECT_THAT(surplus, HasSubstr(group_thousands(row.at("amount"))));
  const Record call = csv("notices --all --member CAMIA").at(0);
  const std::string letter = pdf_text("first/notices/CAMIA-margin-call-" + call.at("notice") + ".pdf");
  EXPECT_THAT(letter, HasSubstr("PHP " + group_thousands(call.at("amount")) + " due " + call.at("due")));
}

TEST_F(Documents, AWorkbookKeepsAnyTextAsItIs) {
  Table table{{"text"}, {"amount", Cells::decimal}};
  const std::vector<std::string> texts{"=1+1", "_x0041_", "<a>&\"'", "Ñ", "007"};
  for (const std::string& text : texts) table.add({text, "-1234567890123.45"});
  WorkbookWriter book;
  book.add("a", table);
  const Records rows = sheets_of(book.bytes()).at("a");
  ASSERT_EQ(rows.size(), texts.size());
  for (std::size_t i = 0; i < rows.size(); ++i)
    EXPECT_EQ(rows[i], (Record{{"text", texts[i]}, {"amount", "-1234567890123.45"}}));
}

TEST(Packers, GiveAWorkbookTheSameParts) {
  Table table{{"text"}, {"amount", Cells::decimal}};
  for (int row = 0; row < 5000; ++row) table.add({fmt::format("Ñ{}", row * 7919), fmt::format("{}.05", row)});
  WorkbookWriter book;
  book.add("a", table);
  book.add("empty", Table{{"text"}});
  const auto parts_of = [](const std::string& zip) {
    std::vector<std::pair<std::string, std::string>> parts;
    const Limits limits;
    UnpackBudget budget(limits, zip.size());
    for_each_zip_member(zip, budget, [&](const std::string& name, const ByteStream& content) {
      parts.emplace_back(name, read_all(content, limits.archive));
    });
    return parts;
  };
  const std::string quick = book.bytes(RunPackers(2).workbook);
  EXPECT_NE(quick, book.bytes(RunPackers(1).workbook));
  EXPECT_EQ(parts_of(quick).size(), 7U);
  EXPECT_TRUE(parts_of(quick) == parts_of(book.bytes(RunPackers(1).workbook)));
  // The first member's method, time and date, where the zip format has them: deflate, at noon on 1 January 1980.
  EXPECT_EQ(to_hex(quick.substr(8, 6)), "080000602100");
}

TEST(Charts, BarsStandOnZeroInProportion) {
  const Drawing drawing(
      Chart{.bars = true, .labels = {"a", "b", "c", "d"}, .series = {{"x", {30'000, -10'000, 0, std::nullopt}}}});
  ASSERT_EQ(drawing.boxes.size(), 2U);
  const auto& up = drawing.boxes[0];
  const auto& down = drawing.boxes[1];
  EXPECT_EQ(up.corner.y + up.size.y, down.corner.y);
  EXPECT_EQ(up.size.y, 3 * down.size.y);
  EXPECT_EQ(down.tip, "b: -100.00");
}

}  // namespace
}  // namespace tuos::testing
