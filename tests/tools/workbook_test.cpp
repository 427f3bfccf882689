// Workbooks as input, and the limits on files of any kind.

#include <filesystem>

#include "tests/support/office.hpp"
#include "tools/app/import/parse_file.hpp"
#include "tools/io/readers/workbook_numbers.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos::testing {
namespace {

std::string zip_holding(const std::vector<std::pair<std::string, std::string>>& members) {
  return zip_of([&](const AddMember& add) {
    for (const auto& [name, content] : members) add(name, content);
  });
}

/// With a title, a header in row 3, these rows, an empty sheet and a hidden one. Style 1 is a date and 2 a percentage.
std::string readings_workbook(const std::string& rows, const std::string& properties = "") {
  return zip_holding(
      {{"xl/sheet1.xml",
        R"(<x:worksheet xmlns:x="x"><x:row r="1"><x:c t="inlineStr"><x:is><x:t>Readings,&#10;June</x:t></x:is></x:c></x:row>)"
        R"(<row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="s"><v>2</v></c><c t="s"><v>3</v></c></row>)" +
            rows + "</x:worksheet>"},
       {"xl/sheet2.xml", R"(<worksheet><row r="1"><c r="A1" s="1"/></row></worksheet>)"},
       {"xl/sheet3.xml", "<worksheet><row><c><v>1</v></c></row></worksheet>"},
       {"xl/workbook.xml",
        "<workbook>" + properties +
            R"(<sheet name="June" r:id="a"/><sheet name="Empty" r:id="b"/><sheet name="Notes" state="hidden" r:id="c"/></workbook>)"},
       {"xl/_rels/workbook.xml.rels",
        R"(<r><Relationship Id="a" Target="/xl/sheet1.xml"/><Relationship Id="b" Target="sheet2.xml"/><Relationship Id="c" Target="sheet3.xml"/></r>)"},
       {"xl/styles.xml",
        R"(<s><cellStyleXfs><xf numFmtId="22"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="10"/></cellXfs></s>)"},
       {"xl/sharedStrings.xml",
        "<sst><si><t>Node</t></si><si><r><t>interval</t></r><r><t>_end</t></r></si><si><t>MWh</t></"
        "si><si><t>estimated</t></si><si><t>02CAMIA_T1L1</t></si></sst>"}});
}

std::string sheet_row(int number, const std::string& time, const std::string& mwh_cell) {
  return fmt::format(R"(<row r="{0}"><c r="B{0}" t="s"><v>4</v></c><c s="1"><v>{1}</v></c><c r="D{0}"{2}</c></row>)",
                     number, time, mwh_cell);
}

class Workbooks : public ::testing::Test, public Office {};

TEST(WorkbookNumbers, AreWhatWasTyped) {
  const auto typed = [](const char* stored, const char* code, bool from_1904 = false) {
    return typed_value(stored, NumberFormat::of(code), from_1904).value_or("refused");
  };
  EXPECT_EQ(typed("0.30000000000000004", "General"), "0.3");
  EXPECT_EQ(typed("-1234.5599999999999", "#,##0.00;[Red]\\(#,##0.00\\)"), "-1234.56");
  EXPECT_EQ(typed("9.9999999999999995E-8", "0.00E+00"), "0.0000001");
  EXPECT_EQ(typed("0.99999999999999989", "0.0\" MWh\""), "1");
  EXPECT_EQ(typed("1200", "General"), "1200");
  EXPECT_EQ(typed("123", "00000"), "00123");
  EXPECT_EQ(typed("6.25E-2", "0.00%"), "6.25%");
  EXPECT_EQ(typed("1.23456789012346E+17", "General"), "refused");
  // Day 46198 after 30 December 1899 is 25 June 2026, and 1904 begins 1,462 days later.
  EXPECT_EQ(typed("46198", "d-mmm-yy"), "2026-06-25");
  EXPECT_EQ(typed("46198.003472222219", "m/d/yyyy h:mm"), "2026-06-25 00:05");
  EXPECT_EQ(typed("46198.999999999985", "[$-409]m/d/yy h:mm AM/PM;@"), "2026-06-26");
  EXPECT_EQ(typed("44736.5", "yyyy-mm-dd", true), "2026-06-25 12:00");
  EXPECT_EQ(typed("0.54861111111111105", "h:mm"), "13:10");
  EXPECT_EQ(typed("1", "[h]:mm"), "24:00");
}

TEST_F(Workbooks, GiveTheSameAsTheCleanFile) {
  import_one_day();
  write("clean.csv",
        "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05,-1.234\n02CAMIA_T1L1,2026-06-26 00:00,-0.3\n");
  ok("import clean.csv --at 2026-06-26");
  const std::string formula = "><f>-0.1-0.2</f><v>-0.30000000000000004</v>";
  write("in/a.XLSX",
        readings_workbook(sheet_row(4, "46198.003472222219", "><v>-1.234</v>") + sheet_row(9, "46199", formula)));
  write("b.zip", zip_holding({{"b.xlsx", readings_workbook(sheet_row(4, "44736.003472222219", "><v>-1.234</v>") +
                                                               sheet_row(5, "44737", formula),
                                                           R"(<workbookPr date1904="true"/>)")}}));
  for (const std::string name : {"in", "b.zip", "in --decimal comma"}) {
    const Outcome outcome = run("import " + name + " --at 2026-06-26 --format csv");
    EXPECT_EQ(outcome.out, "kind,files,rows,new,unchanged,corrected,rounded,events\nreadings,1,2,0,2,0,0,0\n")
        << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("the sheet 'Notes' is skipped, as it is hidden"));
  }
}

TEST_F(Workbooks, WhatCannotBeTrustedIsRefusedBySheetAndRow) {
  import_one_day();
  for (const auto& [cell, cause] : std::vector<std::pair<std::string, std::string>>{
           {R"( t="e"><v>#REF!</v>)", "a.xlsx/June, line 7: cell 'D7' holds the error '#REF!'"},
           {"><f>A1</f>", "line 7: cell 'D7' has a formula that was never worked out"},
           {R"( s="2"><v>0.05</v>)", "line 7, column mwh: '5%' is not a number"},
           {R"( s="1"><v>46198</v>)", "line 7, column mwh: '2026-06-25' is not a number"},
           {">", "line 7, column mwh: it is blank"},
           {R"( t="str"><v>1.234</v>)", "add --decimal point"},
           {"><v>1</w>", "the workbook is damaged"}}) {
    write("a.xlsx", readings_workbook(sheet_row(7, "46198.5", cell)));
    EXPECT_THAT(fails("import a.xlsx --at 2026-06-26"), HasSubstr(cause));
  }
  write("a.xlsx", zip_holding({{"xl/workbook.xml", R"(<!DOCTYPE a [<!ENTITY b "c">]><a/>)"}}));
  EXPECT_THAT(fails("import a.xlsx"), HasSubstr("declares a document type"));
  write("a.xls", "\xD0\xCF\x11\xE0....");
  EXPECT_THAT(fails("import a.xls"), HasSubstr("save it as plain .xlsx"));
}

TEST_F(Workbooks, OneThatAsksToBeRecalculatedIsNotTrustedWithAZero) {
  import_one_day();
  const auto imported = [&](const std::string& cell, const std::string& properties) {
    write("a.xlsx", readings_workbook(sheet_row(7, "46198.5", cell), properties));
    return run("import a.xlsx --at 2026-06-26 --dry-run");
  };
  const std::string asks = R"(<calcPr calcId="124519" fullCalcOnLoad="1"/>)";
  const Outcome placeholder = imported("><f>-2*3</f><v>0</v>", asks);
  EXPECT_EQ(placeholder.status, 1);
  EXPECT_THAT(placeholder.err,
              HasSubstr("line 7: cell 'D7' has a formula that was never worked out: the workbook asks"));
  const Outcome saved = imported("><f>-2*3</f><v>-6</v>", asks);
  EXPECT_EQ(saved.status, 0);
  EXPECT_THAT(saved.err, HasSubstr("the saved results of 1 formula may be out of date"));
  EXPECT_EQ(imported("><v>0</v>", asks).status, 0);
  EXPECT_EQ(imported("><f>2-2</f><v>0</v>", R"(<calcPr calcId="124519"/>)").status, 0);
}

TEST_F(Workbooks, AZipWithAPasswordIsRefusedForThat) {
  ok("init");
  std::string zip = zip_holding({{"a.csv", "holiday,name\n2026-07-21,One\n"}});
  // The lowest bit of the flags, in the member's header and in the directory.
  zip[6] |= 1;
  zip[zip.rfind("PK\1\2") + 8] |= 1;
  write("a.zip", zip);
  EXPECT_THAT(fails("import a.zip"), HasSubstr("a.zip/a.csv: the zip has a password"));
}

TEST_F(Workbooks, AYearOfTwoDigitsNeedsItsOrderOrAMonthsName) {
  ok("init");
  write("a.csv", "holiday,name\n21/07/26,One\n");
  EXPECT_THAT(fails("import a.csv"), HasSubstr("could have its year first or last; add --date-order"));
  ok("import a.csv --date-order dmy");
  write("b.csv", "holiday,name\n21-Jul-26,One\n2026-07-21,One\n");
  EXPECT_EQ(csv("import b.csv").at(0).at("unchanged"), "2");
}

class FileLimits : public ::testing::Test, public Office {};

TEST_F(FileLimits, EachIsRefusedByName) {
  ok("init");
  const auto refusal = [&](const std::string& bytes) {
    write("f", bytes);
    return fails("import f");
  };
  const std::string header = "holiday,name\n";
  const std::string start = "2026-07-21,";
  write("f", header + start + std::string(4096, 'x') + "\n");
  ok("import f");
  EXPECT_THAT(refusal(header + start + std::string(4097, 'x') + "\n"),
              HasSubstr("line 2, column name: it is longer than 4 KiB"));
  EXPECT_THAT(refusal(header + start + std::string(65'537 - start.size(), ' ') + "\n"),
              HasSubstr("line 2: the row is longer than 64 KiB"));
  std::string nested = zip_holding({{"a.csv", header}});
  for (int depth = 1; depth < 4; ++depth) nested = zip_holding({{"a.zip", nested}});
  write("f", nested);
  ok("import f");
  EXPECT_THAT(refusal(zip_holding({{"a.zip", nested}})), HasSubstr("nested more than 4 deep"));
  const std::string padded = zip_holding({{"a.csv", header + std::string(40 * mebibyte, '\n')}});
  EXPECT_THAT(refusal(zip_holding({{"a.zip", padded}, {"b.zip", padded}})),
              HasSubstr("the limit for an archive of its size"));
  std::string days = "node,interval_end,mwh\n";
  for (int i = 0; i <= 4000; ++i) days += "A," + (day("2020-01-01") + i).text() + " 00:05,1\n";
  EXPECT_THAT(refusal(days), HasSubstr("cover 4001 trading days, and the limit is 4000"));
  std::filesystem::resize_file(path("f"), 64 * gibibyte + 1);
  EXPECT_THAT(fails("import f"), HasSubstr("larger than the limit of 64 GiB"));
}

TEST_F(FileLimits, CountAcrossAllThatAnArchiveHolds) {
  const std::string two = "holiday,name\n2026-07-21,a\n2026-07-22,b\n";
  const std::string zip = zip_holding({{"a.csv", two}, {"b.zip", zip_holding({{"c.csv", two}})}});
  const auto problems = [&](const Limits& limits) {
    Spool spool(0);
    return parse_stream(stream_of(zip), "f", {.limits = limits}, spool).front()->problems.count();
  };
  EXPECT_EQ(problems({.file = zip.size(), .members = 3, .facts = 4}), 0U);
  EXPECT_EQ(problems({.file = zip.size() - 1}), 1U);
  EXPECT_EQ(problems({.members = 2}), 1U);
  EXPECT_EQ(problems({.facts = 3}), 1U);
}

}  // namespace
}  // namespace tuos::testing
