#include "tools/app/import/import.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "events/bytes.hpp"
#include "tests/support/office.hpp"
#include "tools/app/import/defaults.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos::testing {
namespace {

constexpr const char* published_header =
    "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION,\r\n";

class Import : public ::testing::Test, public Office {
 protected:
  Import() {
    write("register/accounts.csv", "account,name,category\nG,Gen,generator\nC,Cust,customer\n");
    write("register/nodes.csv", "node,account,kind\nG1,G,generator\nG2,G,customer\nC1,C,customer\n");
    ok("import register");
  }

  /// "new unchanged corrected rounded events"
  std::string receipt(const std::string& text, const std::string& options = "--at 2026-06-26") const {
    write("file.csv", text);
    const Record row = csv("import file.csv " + options).at(0);
    return joined(
        std::array{row.at("new"), row.at("unchanged"), row.at("corrected"), row.at("rounded"), row.at("events")}, " ");
  }

  std::string refusal(const std::string& text, const std::string& options = "") const {
    write("file.csv", text);
    return fails("import file.csv " + options);
  }

  static std::string zip(const std::map<std::string, std::string>& members) {
    return zip_of([&](const AddMember& add) {
      for (const auto& [name, bytes] : members) add(name, bytes);
    });
  }
};

TEST_F(Import, TheReceiptCountsAndGoingBackIsACorrection) {
  const std::string header = "node,interval_end,mwh\nG1,2026-06-25 00:05,";
  EXPECT_EQ(receipt(header + "1\nG1,2026-06-25 00:10,2.0000000004\nG1,2026-06-25 00:05,1.0\n"), "2 1 0 1 1");
  EXPECT_EQ(receipt(header + "1\n"), "0 1 0 0 0");
  const std::int64_t before = head();
  EXPECT_EQ(receipt(header + "3\n", "--dry-run --at 2026-06-26"), "0 0 1 0 1");
  EXPECT_EQ(head(), before);
  EXPECT_EQ(receipt(header + "3\n"), "0 0 1 0 1");
  EXPECT_EQ(receipt(header + "1\n"), "0 0 1 0 1");
  EXPECT_EQ(csv("log list --type readings").back().at("source_sha256"), to_hex(sha256({header + "1\n"})));
}

TEST_F(Import, ReportsEveryBadRowTogetherAndWritesNothing) {
  write("good.csv", "holiday,name\n2026-07-27,A good row\n");
  write("bad.csv",
        "node,interval_end,mwh\nG1,2026-06-25 00:05,1\nNOWHERE,2026-06-25 00:05,1\nG1,2026-06-25 00:07,1\n"
        "G1,2026-06-25 00:05,2\nG1,2026-06-25 00:15,1e30\nG1,2026-06-25 00:20,\nG1,2026-06-31 00:25,x\nG1,2026-06-25 "
        "00:30,1,5\nG1,2026-06");
  const std::string error = fails("import good.csv bad.csv");
  for (const char* problem :
       {"bad.csv, line 3, column node: unknown node 'NOWHERE'",
        "bad.csv, line 4, column interval_end: '2026-06-25 00:07' is off the five-minute grid",
        "bad.csv, line 5, column mwh: conflicting duplicate: 'bad.csv', line 2",
        "bad.csv, line 6, column mwh: overflow", "bad.csv, line 7, column mwh: it is blank",
        "bad.csv, line 8, column interval_end", "bad.csv, line 8, column mwh: 'x' is not a number",
        "bad.csv, line 9: the row has 4 cells", "bad.csv, line 10: the file is cut off"}) {
    EXPECT_THAT(error, HasSubstr(problem));
  }
}

TEST_F(Import, RefusesConflictsBetweenFilesAndFaultsInTheRegister) {
  write("a.csv", "node,interval_end,mwh\nG1,2026-06-25 00:05,1\n");
  write("b.csv", "node,interval_end,mwh\nG1,2026-06-25 00:05,2\n");
  EXPECT_THAT(fails("import b.csv a.csv"),
              HasSubstr("b.csv, line 2, column mwh: conflicting duplicate: 'a.csv', line 2"));
  EXPECT_THAT(refusal("node,account,kind,from\nN,G,generator,\nN,C,generator,2026-06-01\n"),
              HasSubstr("line 3, column node: conflicting"));
  EXPECT_THAT(refusal("node,account,kind\nN,NOBODY,generator\n"), HasSubstr("line 2, column account: unknown account"));
  EXPECT_THAT(refusal("node,account,kind,embeded_generation\nN,G,customer,yes\n"),
              HasSubstr("is it embedded_generation?"));
  EXPECT_THAT(refusal("account,name,category\nOperator,Us,customer\n"), HasSubstr("reserved"));
  EXPECT_THAT(refusal("parameter,value,from\nfinal_days,1.5,\n"),
              HasSubstr("column value: '1.5' is not a whole number"));
  EXPECT_THAT(refusal("node,mwh\nG1,1\n"), HasSubstr("lacks interval_end"));
  EXPECT_THAT(refusal("seller,buyer,reference_node,interval_end,mwh\nG,C,G1,2026-06-25 00:05,-1\n"),
              HasSubstr("is negative"));
}

TEST_F(Import, NoticesFilesThatAreCutOffOrNoDataAtAll) {
  const std::string prices = std::string(published_header) + "6/25/2026 12:05:00 AM,LUZON,G1,OK,1,1,1,0,0,\r\n";
  EXPECT_THAT(refusal(prices), HasSubstr("line 2: the file is cut off: it lacks its last line, EOF"));
  const std::string whole = zip({{"a.csv", prices + "EOF\r\n"}});
  EXPECT_THAT(refusal(whole.substr(0, whole.size() - 30)), HasSubstr("cut off or damaged"));
  EXPECT_THAT(refusal("node,interval_end,mwh\nG1,2026-06-25 00:05,1.25\nG1,2026-06-25 00:10,1.50\n"
                      "G1,2026-06-25 00:15,1.75\nG1,2026-06-25 00:20,1.2"),
              HasSubstr("line 5: the file is cut off"));
  EXPECT_THAT(refusal("<!DOCTYPE html>\n<html>404</html>"), HasSubstr("web page"));
  EXPECT_THAT(refusal(""), HasSubstr("empty"));
  EXPECT_THAT(refusal(zip({{"1.zip", zip({{"2.zip", zip({{"3.zip", zip({{"4.zip", whole}})}})}})}})),
              HasSubstr("nested"));
  EXPECT_THAT(refusal("node,interval_end,mwh\n\"G1" + std::string(300'000, 'x')), HasSubstr("longer than 64 KiB"));
  EXPECT_THAT(fails("import absent.csv"), HasSubstr("does not exist"));
}

TEST_F(Import, ReadsTheOperatorsFilesInAllTheirForms) {
  const std::string rows =
      "6/26/2026,CLUZ,X,PSM,.2,1.8E-20,.2,0,0,\r\n06/25/2026 05:05:00 PM,LUZON,X,OK,-7,1,-7,0,0,\r\n"
      "2026-06-25T00:05:00,LUZON,X,SEC,3,1,3,0,0,\r\nEOF\r\n";
  write("in/all.zip",
        zip({{"inner.zip", zip({{"DIPCEF_1.csv", published_header + rows}})}, {"empty.csv", published_header}}));
  write("in/DIPCER_plain.zip", published_header + std::string("6/25/2026 12:05:00 AM,LUZON,X,OK,9,1,9,0,0,\r\n"
                                                              "6/25/2026 12:10:00 AM,LUZON,X,OK,8,1,8,0,0,\r\nEOF"));
  EXPECT_EQ(csv("import in").at(0).at("rounded"), "1");
  std::string prices;
  for (const Record& row : csv("prices final 2026-06-25"))
    prices += row.at("interval_end") + " " + row.at("price") + " " + row.at("flag") + "\n";
  EXPECT_EQ(prices,
            "2026-06-25 00:05 3.0000 SEC\n2026-06-25 00:10 8.0000 OK\n2026-06-25 17:05 -7.0000 OK\n2026-06-26 00:00 "
            "0.2000 PSM\n");
  EXPECT_EQ(csv("log list --type prices").back().at("source"), "all.zip/inner.zip/DIPCEF_1.csv");
}

TEST_F(Import, ACapacityListRegistersGeneratorsUnlessANodesFileSaysOtherwise) {
  std::string prices = published_header;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    for (const char* node : {"G1", "G2", "C1", "NEW", "OLD"}) {
      prices += fmt::format("{},LUZON,{},OK,100,{},100,0,0,\n", Interval{day("2026-06-25"), slot}.text(), node,
                            node[0] == 'C' ? -36 : 12);
    }
  }
  write("in/prices.csv", prices + "EOF\n");
  write("in/CAPEG.csv",
        "TRADING_DAY_ID,TP_NAME,RESOURCE_NAME,MAXIMUM_CAPACITY,\n20260625,TP,NEW,5,\n20260625,TP,G1,5,\n"
        "RESOURCE_INACTIVE,,,,\nOLD,168,,,\nEOF\n");
  ok("import in");
  // One MWh an interval at PHP 100. G2 is a customer's node, so its injection does not count.
  EXPECT_EQ(
      lines("settle 2026-06 --day 2026-06-25 --quantities schedule"),
      (Centavos{
          {"C energy", -8'640'000}, {"G energy", 2'880'000}, {"OLD energy", 2'880'000}, {"TP energy", 2'880'000}}));
}

TEST_F(Import, AContractReplacesAllRowsOfItsPairAndInterval) {
  const std::string header = "seller,buyer,reference_node,interval_end,mwh\n";
  write("in/a.csv", header + "G,C,,2026-06-25 00:05,1\nG,C,G1,2026-06-25 00:10,2\n");
  write("in/b.csv", header + "G,C,C1,2026-06-25 00:05,4\n");
  std::string prices = published_header;
  for (int slot = 0; slot < slots_per_day; ++slot) {
    for (const char* node : {"G1", "G2", "C1"})
      prices += fmt::format("{},LUZON,{},OK,1,0,1,0,0,\n", Interval{day("2026-06-25"), slot}.text(), node);
  }
  write("in/prices.csv", prices + "EOF\n");
  ok("import in");
  const auto bought = [&] { return lines("settle 2026-06 --day 2026-06-25").at("C contracts"); };
  EXPECT_EQ(bought(), 700);
  const std::int64_t before = head();
  ok("import in");
  EXPECT_EQ(head(), before);
  EXPECT_EQ(receipt(header + "G,C,C1,2026-06-25 00:05,4\n"), "0 0 1 0 1");
  EXPECT_EQ(bought(), 600);
}

TEST_F(Import, ALateCorrectionNeedsAReason) {
  const std::string header = "node,interval_end,mwh\nG1,2026-06-25 00:05,";
  receipt(header + "1\n", "--at 2026-12-01");
  receipt(header + "2\n", "--at \"2026-07-09 23:59\"");
  EXPECT_THAT(refusal(header + "3\n", "--at 2026-07-10"), HasSubstr("after 2026-07-09"));
  EXPECT_EQ(receipt(header + "3\n", "--at 2026-07-10 --reason Retested"), "0 0 1 0 1");
}

TEST_F(Import, FilesAsPeopleSaveThemGiveTheSameValues) {
  const std::string clean = "node,interval_end,mwh\nC1,2026-06-25 00:05,-1234.5\nC1,2026-06-26 00:00,-0.25\n";
  receipt(clean);
  std::string wide = "\xFF\xFE";
  for (const char c : clean) wide += std::string{c, '\0'};
  for (const std::string& text :
       {"\xEF\xBB\xBF" + clean, wide,
        std::string("MWh;Node;Interval End\r-1.234,5;C1;25.06.2026 00:05\r-0,25;C1;25.06.2026 24:00\r"),
        std::string("June readings\n\nnode\tinterval_end\tmwh\n C1 \t6/25/2026 12:05 "
                    "AM\t(1,234.50)\n\t\t\nC1\t26-Jun-2026\t(.25)\n"),
        std::string("\"node\",\"interval_end\",\"mwh\"\r\nC1,2026-06-24T16:05:00Z,\"-1,234.5\"\r\nC1,2026-06-26T00:00+"
                    "08:00,-2.5e-1")}) {
    EXPECT_EQ(receipt(text), "0 2 0 0 0") << text;
  }
}

TEST_F(Import, AmountsMayHaveAPesoSignOrATrailingMinus) {
  const auto price = [](const std::string& cell) {
    return "node,first_interval_end,last_interval_end,ordered_price\nG1,2026-06-25 00:05,2026-06-25 00:05,\"" + cell +
           "\"\n";
  };
  receipt(price("-1234.5"));
  for (const char* cell : {"1,234.50-", "-₱1,234.50", "₱ (1,234.50)", "(PHP 1234.5)", "Php-1234.5"})
    EXPECT_EQ(receipt(price(cell)), "0 1 0 0 0") << cell;
  for (const char* cell : {"-1234.5-", "₱", "-", "₱₱1", "$1234.5", "(-1)"})
    EXPECT_THAT(refusal(price(cell)), HasSubstr("is not a number")) << cell;
}

TEST_F(Import, AMustRunCategoryMayBeInAnyCase) {
  const std::string row = "TIME_INTERVAL,RESOURCE_NAME,SO_MW_INSTRUCTION,CATEGORY\n2026-06-25 00:05,G1,10,";
  receipt(row + "MRU\n");
  EXPECT_EQ(receipt(row + "mru\n"), "0 1 0 0 0");
}

TEST_F(Import, ADeclarationWithItsColumnsMovedIsRefused) {
  EXPECT_THAT(
      refusal("Interval,Hourly\nReference MTN,Buyer Billing ID,Seller MTN,Date,BCQ\nG2,C,G1,2026-06-25 01:00,1\n"),
      HasSubstr("line 2: Seller MTN is column 3, but the columns go by position"));
}

TEST_F(Import, NamesThatLookTheSameAreTheSame) {
  EXPECT_EQ(receipt("account,name,category\nPE\u00D1A 1,Pe\u00F1a Power,customer\n"), "1 0 0 0 1");
  EXPECT_EQ(receipt("account,name,category\nPEN\u0303A\u00A01\u2009,Pen\u0303a\u202FPower,customer\n"), "0 1 0 0 0");
  EXPECT_THAT(refusal("account,name,category\nG\u200B,Gen,generator\n"),
              HasSubstr("line 2, column account: 'G\u200B' holds the invisible character U+200B"));
  write("n\u0303.csv", "node,account,kind\nP1,PEN\u0303A 1,customer\n");
  ok("import n\u0303.csv");
  ok("token create pena --role member --member PEN\u0303A\u00A01");
  EXPECT_EQ(csv("token list").at(0).at("members"), "PE\u00D1A 1");
}

TEST_F(Import, WhatIsAmbiguousNamesTheOptionThatResolvesIt) {
  const std::string dates = "holiday,name\n3/4/2026,Some day\n";
  EXPECT_THAT(refusal(dates), HasSubstr("line 2, column holiday: '3/4/2026' could have its month or its day first"));
  receipt(dates, "--date-order dmy");
  EXPECT_EQ(csv("log list --type holiday --limit 999").back().at("subject"), "2026-04-03");
  EXPECT_THAT(refusal("node;interval_end;mwh\nG1;2026-06-25 00:05;1,234\n"), HasSubstr("--decimal comma"));
  EXPECT_EQ(receipt("node;interval_end;mwh\nG1;2026-06-25 00:05;1,234\n", "--decimal comma"), "1 0 0 0 1");
  EXPECT_EQ(receipt("node,interval_end,mwh\nG1,2026-06-25 00:05,1.234\n"), "0 1 0 0 0");
  EXPECT_THAT(refusal("account,name,category\nP,Pi\xF1"
                      "a,customer\n"),
              HasSubstr("--encoding windows-1252"));
  receipt(
      "account,name,category\nP,Pi\xF1"
      "a,customer\n",
      "--encoding windows-1252");
  EXPECT_EQ(receipt("account,name,category\nP,Piña,customer\n"), "0 1 0 0 0");
}

TEST_F(Import, RowsBeyondTheMemoryBudgetGoThroughAScratchFileUnchanged) {
  const Office spilled;
  import_files(open_with_defaults({.database = spilled.url(), .threads = 2}, Access::create),
               {.paths = {source_path("tests/fixtures/one-day/given")}, .memory_budget = 0});
  EXPECT_TRUE(same_lines(spilled.lines("settle 2026-06"),
                         by_line(parse_csv(read_file(source_path("tests/fixtures/one-day/expected.csv"))))));
}

TEST_F(Import, ARowThatComesAgainIsComparedHoweverLongTheFile) {
  std::string text = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  const auto row = [](int slot, int node, int price) {
    return fmt::format("{},LUZON,N{},{},1\n", Interval{day("2026-06-25"), slot}.text(), node, price);
  };
  for (int slot = 30; slot < 280; ++slot) {
    for (int node = 0; node < 100; ++node) text += row(slot, node, 100 * slot + node);
  }
  // The first, one of the middle, and the last: lines 2, 12,509 and 25,001.
  const std::string refused = refusal(text + row(30, 0, 1) + row(155, 7, 1) + row(279, 99, 1));
  for (const auto& [line, first] : {std::pair(25'002, 2), {25'003, 12'509}, {25'004, 25'001}}) {
    EXPECT_THAT(refused, HasSubstr(fmt::format("line {}, column LMP_SMP: conflicting duplicate: 'file.csv', line {} ",
                                               line, first)));
  }
  EXPECT_EQ(receipt(text + row(279, 99, 27'999) + row(30, 0, 3000) + row(29, 0, 5)), "25001 2 0 0 1");
  EXPECT_EQ(receipt(text + row(29, 0, 6)), "0 25000 1 0 1");
}

TEST_F(Import, MeterFilesGiveTheSameEventsInOneCommandAsInSeveral) {
  const std::string header = "node,interval_end,mwh\n";
  write("meters/a.csv", header + "G1,2026-06-25 00:05,1\nG2,2026-06-25 00:05,-2\n");
  write("meters/b.csv", header + "C1,2026-06-25 00:05,-3\nC1,2026-06-25 00:05,-3.0\nC1,2026-06-25 00:10,-4\n");
  const Office singly;
  for (const char* name : {"register", "meters/a.csv", "meters/b.csv"}) singly.ok("import " + path(name));

  write("stranger.csv", header + "NOWHERE,2026-06-25 00:05,1\n");
  EXPECT_THAT(fails("import meters stranger.csv"), HasSubstr("stranger.csv, line 2, column node: unknown node"));
  const Record together = csv("import meters").at(0);
  EXPECT_EQ(together.at("new"), "4");
  EXPECT_EQ(together.at("unchanged"), "1");
  const std::string events =
      "SELECT string_agg(subject || body || block::text || source_sha256::text, ' ' ORDER BY position) FROM "
      "tuos.events "
      "WHERE type = 'readings'";
  EXPECT_EQ(value(events), singly.value(events));
  EXPECT_EQ(csv("import meters").at(0).at("unchanged"), "5");
}

TEST_F(Import, ADatabaseThatFailsWhileTheFilesAreReadIsWhatIsReported) {
  ok("generate --out market --day 2026-06-25");
  sql("UPDATE tuos.migrations SET sha256 = 'another' WHERE number = 1");
  for (const char* given : {"market", "market nothing.csv"})
    EXPECT_THAT(fails(fmt::format("import {} --threads 2", given), 4), HasSubstr("it was not made by this Tuos"));
}

TEST_F(Import, NoWriterWaitsForAnotherThatReadsAPipe) {
  const std::string header = "node,interval_end,mwh\n";
  write("padded.csv", header + "G1,2026-06-25 00:05,1\n" + std::string(100'000, '\n'));
  ASSERT_EQ(mkfifo(path("pipe.csv").c_str(), 0600), 0);
  const Running slow = start("import padded.csv pipe.csv --threads 2 --at 2026-06-26");
  {
    File pipe(path("pipe.csv"), O_WRONLY);
    for (const char* time : {"00:10", "00:15", "00:20"})
      EXPECT_EQ(receipt(header + "G1,2026-06-25 " + time + ",2\n", "--at 2026-06-26 --wait 2"), "1 0 0 0 1");
    pipe.write(header + "C1,2026-06-25 00:05,-3\n");
  }
  EXPECT_THAT(finish(slow).out, HasSubstr("Recorded 2 events"));
}

TEST_F(Import, AFileThatIsReadWhileTheTurnIsTakenStillComesAfterTheDefaults) {
  const Office fresh;
  fresh.write("padded.csv", "holiday,name\n2030-01-02,Some day\n" + std::string(100'000, '\n'));
  fresh.ok("import padded.csv --threads 2");
  EXPECT_EQ(fresh.value("SELECT source_name FROM tuos.events ORDER BY position DESC LIMIT 1"), "padded.csv");
  const std::string defaults = "SELECT count(*)::text FROM tuos.events WHERE source_name LIKE 'default %'";
  EXPECT_NE(fresh.value(defaults), "0");
  EXPECT_EQ(fresh.value(defaults), value(defaults));
}

TEST_F(Import, AProcessorWithoutAvx2RecordsAndSettlesTheSame) {
  ok("generate --out market --day 2026-06-25");
  Office quick;
  Office plain;
  plain.environment.emplace_back("GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2");
  for (const Office* office : {&quick, &plain}) office->ok("import " + path("market"));
  const std::string blocks = "SELECT md5(string_agg(body || block::text, '' ORDER BY position)) FROM tuos.events";
  EXPECT_EQ(plain.value(blocks), quick.value(blocks));
  EXPECT_EQ(plain.ok("settle 2026-06 --day 2026-06-25"), quick.ok("settle 2026-06 --day 2026-06-25"));
}

TEST_F(Import, ShowsProgressOnlyOnATerminal) {
  EXPECT_EQ(run("import register").err, "");
  const File terminal(posix_openpt(O_RDWR | O_NOCTTY), "a terminal");
  ASSERT_EQ(unlockpt(terminal.descriptor()), 0);
  const File screen(ptsname(terminal.descriptor()), O_RDWR | O_NOCTTY);
  const Launch launch{.command = {program, "import", "register"},
                      .environment = environment,
                      .descriptors = {{1, screen.descriptor()}, {2, screen.descriptor()}},
                      .folder = folder};
  ASSERT_EQ(wait_for_process(start_process(launch)), 0);
  std::string shown(4096, '\0');
  ASSERT_GT(::read(terminal.descriptor(), shown.data(), shown.size()), 0);
  EXPECT_THAT(shown, HasSubstr("\rReading   ["));
}

}  // namespace
}  // namespace tuos::testing
