// What the operator publishes, and when.

#include <filesystem>

#include "tests/publishing/own_data.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

/// In each interval GEN gives 10 MWh at 3,600, and A, B and C take 2, 3 and 5 at 4,000. That leaves a surplus of 4,000,
/// or 400 for each MWh that is taken. Prices with no components put all of it in the part `congestion`.
class Publisher : public ::testing::Test, public Office {
 protected:
  Publisher() { register_members("C"); }

  void register_members(const std::string& member_of_c) const {
    write("register/accounts.csv",
          "account,name,category,member,withholding_agent,non_vatable\nGEN,=Gen <b>,generator,,no,no\n"
          "A,Alon,customer,,yes,no\nB,Batis,customer,,no,no\nC,Camia,customer," +
              member_of_c + ",no,no\n");
    write("register/nodes.csv",
          "node,account,kind,from,to\nG1,GEN,generator,2026-06-24,2026-06-25\n"
          "A1,A,customer,2026-06-24,2026-06-25\nB1,B,customer,2026-06-24,2026-06-25\nC1,C,customer,2026-06-24,2026-06-"
          "25\n");
    ok("import register --at 2026-05-01");
  }

  void load(const std::string& date, const std::string& at, int price = 4000) const {
    std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
    std::string readings = "node,interval_end,mwh\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      const std::string end = Interval{day(date.c_str()), slot}.text();
      prices += fmt::format("{0},LUZON,G1,3600,121\n{0},LUZON,A1,{1},-25\n{0},LUZON,B1,{1},-35\n{0},LUZON,C1,{1},-61\n",
                            end, price);
      readings += fmt::format("G1,{0},10\nA1,{0},-2\nB1,{0},-3\nC1,{0},-5\n", end);
    }
    write(date + "/prices.csv", prices);
    write(date + "/readings.csv", readings);
    ok(fmt::format("import {} --reason corrected --at {}", date, at));
  }

  void bill() const {
    for (const char* date : {"2026-06-24", "2026-06-25"}) load(date, "2026-06-26");
    ok("issue final 2026-06 --at 2026-07-13");
  }

  void set_up_a(const Office& member) const {
    for (const char* name : {"register/nodes.csv", "2026-06-24/readings.csv", "2026-06-25/readings.csv"})
      member.write(std::string("own/") + name, rows_naming(read(name), {"A1"}));
    member.write("own/accounts.csv", rows_naming(read("register/accounts.csv"), {"A"}));
    member.ok("import own \"" + path("public") + "\" --at 2026-07-14");
  }

  /// Each as "subject due".
  std::vector<std::string> to_publish(const std::string& at) const {
    std::vector<std::string> items;
    for (const Record& row : csv("todo --at " + at)) {
      if (row.at("kind") == "publication") items.push_back(row.at("subject") + " " + row.at("due"));
    }
    return items;
  }
};

TEST_F(Publisher, ACorrectionIsANewVersionBesideTheOld) {
  EXPECT_THAT(fails("publish 2026-06-24 --out public --at 2026-06-25"), HasSubstr("no price"));
  load("2026-06-24", "2026-06-24");
  EXPECT_THAT(fails("publish 2026-06-24 --out public --at \"2026-06-24 23:00\""), HasSubstr("has not ended"));
  fails("publish June --out public", 2);
  ok("publish 2026-06-24 --out public --at 2026-06-25 --dry-run");
  EXPECT_FALSE(path_exists(path("public")));

  ok("publish 2026-06-24 --out public --at 2026-06-25");
  const auto first = files_below(path("public"));
  const Record share = parse_csv(first.at("2026-06-24/v1/2026-06-24/shared-amounts.csv")).back();
  EXPECT_EQ(share.at("shared_by") + " " + share.at("amount") + " " + share.at("total") + " " + share.at("rate"),
            "withdrawal 4000.0000000000000 10.0000000000000 400.0000000000000");
  EXPECT_EQ(first.at("2026-06-24/v1/surplus.csv"),
            "day,loss,congestion,surplus\n2026-06-24,0.00,1152000.00,1152000.00\n");

  // The same again records nothing, and puts back what was lost.
  const std::int64_t position = head();
  std::filesystem::remove(path("public/2026-06-24/v1/surplus.csv"));
  EXPECT_THAT(ok("publish 2026-06 --day 2026-06-24 --out public --at 2026-06-26"), HasSubstr("nothing was recorded"));
  EXPECT_EQ(head(), position);
  EXPECT_EQ(files_below(path("public")), first);
  EXPECT_THAT(fails("withdraw --event " + std::to_string(position) + " --reason wrong"), HasSubstr("a new version"));

  load("2026-06-24", "2026-06-27", 4100);
  ok("keygen --out signing.key");
  fails("publish 2026-06-24 --out public --key register/nodes.csv --at 2026-06-27");
  ok("publish 2026-06-24 --out public --key signing.key --reason \"A <re-run>\" --at 2026-06-27");
  EXPECT_EQ(read("public/2026-06-24/v1/surplus.csv"), first.at("2026-06-24/v1/surplus.csv"));
  EXPECT_THAT(read("public/2026-06-24/v2/surplus.csv"), HasSubstr("1440000.00"));
  EXPECT_THAT(read("public/index.html"),
              ::testing::ContainsRegex("version 2.*in force.*A &lt;re-run&gt;.*version 1.*replaced"));
  EXPECT_EQ(csv("publications").size(), 2U);
  ok(fmt::format("verify --checkpoint public/checkpoints/{}.json --public-key signing.key.pub", head()));
  ok("replay");
  for (const auto& [name, text] : files_below(path("public"))) {
    for (std::size_t at = text.find("href=\""); at != std::string::npos; at = text.find("href=\"", at + 1)) {
      const std::string link = text.substr(at + 6, text.find('"', at + 6) - at - 6);
      EXPECT_TRUE(path_exists(path("public/" + name.substr(0, name.rfind('/') + 1) + link))) << name << " " << link;
    }
  }
}

TEST_F(Publisher, NothingIsPublishedOverWhatIsNotItsOwn) {
  bill();
  write("site/index.html", "<p>Ours</p>");
  EXPECT_THAT(fails("publish 2026-06 --out site --at 2026-07-13"), HasSubstr("an index.html that Tuos did not write"));
  write("other/2026-06/v1/notes.txt", "Ours");
  EXPECT_THAT(fails("publish 2026-06 --out other --at 2026-07-13"), HasSubstr("holds something else"));
  EXPECT_EQ(files_below(path("other")).size(), 1U);
  EXPECT_THAT(fails("publish 2026-06 --out public --at 2026-07-01"), HasSubstr("before 2026-06-F"));
  ok("publish 2026-06 --out public --at 2026-07-13");
  EXPECT_THAT(fails("import public"), HasSubstr("for a member's own database"));

  write("public/2026-06/v1/2026-06-25/prices.csv", read("public/2026-06/v1/2026-06-24/prices.csv"));
  const Office member;
  member.ok("init");
  EXPECT_THAT(member.fails("import \"" + path("public") + "\""), HasSubstr("is not the file that was published"));
}

TEST_F(Publisher, AMemberReadsItAsItWasWrittenAndIsToldWhatIsNotFinal) {
  load("2026-06-24", "2026-06-25");
  std::string prices = "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n";
  std::string readings = "node;interval_end;mwh\n";
  for (int slot = 0; slot < slots_per_day; ++slot) {
    const std::string end = Interval{day("2026-06-24"), slot}.text();
    prices += end + ",LUZON,=A2,4000.5,-12\n";
    readings += "=A2;" + end + ";-1,0\n";
  }
  const std::string node = "node,account,kind,from,to\n=A2,A,customer,2026-06-24,2026-06-24\n";
  write("more/nodes.csv", node);
  write("more/prices.csv", prices);
  ok("import more --at 2026-06-25");
  ok("publish 2026-06-24 --out public --at 2026-06-25");
  EXPECT_THAT(read("public/2026-06-24/v1/2026-06-24/prices.csv"), HasSubstr(",'=A2,"));

  const Office member;
  member.ok("init");
  member.write("own/nodes.csv", node);
  member.write("own/readings.csv", readings);
  member.write("own/accounts.csv", rows_naming(read("register/accounts.csv"), {"A"}));
  EXPECT_THAT(member.run("import own \"" + path("public") + "\" --decimal comma --at 2026-06-26").err,
              HasSubstr("2026-06-24/v1 says: Schedules stand in for some meter readings"));
  // 288 x 1 MWh x 4,000.50
  EXPECT_EQ(member.lines("settle 2026-06 --own").at("A energy"), -115'214'400);

  member.write("nodal.csv", "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n2026-06-24 00:05,LUZON,=A2,9,-12\n");
  EXPECT_THAT(member.run("import nodal.csv --at 2026-06-27").err, HasSubstr("in the operator's publication, so"));
  member.ok("import \"" + path("public") + "\" --at 2026-06-27");
  EXPECT_EQ(member.lines("settle 2026-06 --own").at("A energy"), -115'214'400);
}

TEST_F(Publisher, ARateKeepsAllItsDecimalsAndNeedsItsRegions) {
  const auto importing = [&](const std::string& cells) {
    write("shared.csv",
          "day,charge,item,shared_by,first_interval_end,last_interval_end,regions,rate\n"
          "2026-06-25,surplus,loss,withdrawal,2026-06-25 00:05,2026-06-25 00:05," +
              cells + "\n");
    return "import shared.csv --at 2026-06-26";
  };
  ok(importing("LUZON,-14.2857142857143"));
  EXPECT_EQ(csv(importing("LUZON,-1.42857142857143E+01")).at(0).at("unchanged"), "1");
  EXPECT_THAT(fails(importing(",-14.2857142857143")), HasSubstr("no node would have a part"));
}

TEST_F(Publisher, ATotalOfTwoMembersIsWithheldAndItsRateStillGivesTheBill) {
  register_members("B");
  bill();
  ok("publish 2026-06 --out public --at 2026-07-13");
  const Record share = parse_csv(read("public/2026-06/v1/2026-06-24/shared-amounts.csv")).back();
  EXPECT_EQ(share.at("amount") + "|" + share.at("total") + "|" + share.at("rate"), "||400.0000000000000");
  EXPECT_EQ(read("public/2026-06/v1/surplus.csv"),
            "day,loss,congestion,surplus\n2026-06-24,,,\n2026-06-25,,,\ntotal,,,\n");
  const Office member;
  set_up_a(member);
  EXPECT_THAT(member.fails("publish 2026-06 --out mine --at 2026-07-14"),
              HasSubstr("it is a member's and cannot publish"));
  // 2 MWh x 400 x 576 intervals.
  EXPECT_EQ(member.lines("settle 2026-06 --own").at("A surplus"), 46'080'000);
}

TEST_F(Publisher, AnOfficeThatHasPublishedNothingIsAskedForItsLatestRunAndForYesterday) {
  bill();
  EXPECT_THAT(ok("todo --at 2026-07-13"), HasSubstr("tuos publish 2026-06 --out DIR"));
  write("later.csv",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n2026-07-13 12:00,LUZON,G1,3600,121\n"
        "2026-07-14 12:00,LUZON,G1,3600,121\n");
  ok("import later.csv --at 2026-07-15");
  EXPECT_THAT(to_publish("2026-07-15"), ::testing::ElementsAre("2026-06 2026-07-13", "2026-07-14 2026-07-15"));
  ok("publish 2026-06-25 --out public --at 2026-07-15");
  EXPECT_THAT(to_publish("2026-07-15"),
              ::testing::ElementsAre("2026-06 2026-07-13", "2026-07-13 2026-07-14", "2026-07-14 2026-07-15"));
}

TEST_F(Publisher, APeriodAgreesWithItsLatestRunAndTheWorklistSaysWhatIsDue) {
  load("2026-06-24", "2026-06-25");
  EXPECT_THAT(to_publish("2026-06-25"), ::testing::IsEmpty());
  ok("publish 2026-06-24 --out public --at 2026-06-25");
  load("2026-06-25", "2026-06-26");
  EXPECT_THAT(to_publish("2026-06-27"), ::testing::ElementsAre("2026-06-25 2026-06-26"));
  ok("publish 2026-06-25 --out public --at 2026-06-27");
  load("2026-06-24", "2026-06-28", 4100);
  EXPECT_THAT(to_publish("2026-06-29"), ::testing::ElementsAre("2026-06-24 2026-06-29"));
  ok("issue final 2026-06 --at 2026-07-13");
  EXPECT_THAT(to_publish("2026-07-14"), ::testing::ElementsAre("2026-06 2026-07-13"));

  // This correction is not billed yet, so the period's files lack it, and they prevail over the day's.
  load("2026-06-24", "2026-07-14", 4200);
  for (const Record& row : csv("todo --at 2026-07-14")) {
    if (row.at("kind") == "publication") ok(row.at("step").substr(5) + " --at 2026-07-14");
  }
  EXPECT_THAT(to_publish("2026-07-14"), ::testing::IsEmpty());
  ok("publish 2026-06-24 --out public --at 2026-07-14");
  const Office member;
  set_up_a(member);
  // 2 MWh x 288 x (4,100 + 4,000)
  EXPECT_EQ(member.lines("settle 2026-06 --own").at("A energy"), -466'560'000);

  ok("issue adjustment 2026-06 --reason \"a re-run\" --at 2026-07-15");
  EXPECT_THAT(to_publish("2026-07-15"), ::testing::ElementsAre("2026-06 2026-07-15"));
  ok("publish 2026-06 --out public --at 2026-07-15");
  for (const Record& kind : member.csv("import \"" + path("public") + "\" --at 2026-07-16"))
    EXPECT_EQ(kind.at("rounded"), "0");
  ok("statement export 2026-06-F --out F");
  ok("statement export 2026-06-A1 --out A1");
  const std::string check = "reconcile 2026-06 \"" + path("A1/A") + "\" --own";
  EXPECT_THAT(member.run(check).err, HasSubstr("an adjustment's allocation holds only the change"));
  EXPECT_THAT(member.ok(check + " --allocation \"" + path("F/A") + "\""), HasSubstr("This covers the total"));
}

/// A buys 2 x 576 x (4,000 - 400) = 4,147,200 from GEN. VAT is 12% of that, and it withholds 2%.
TEST_F(Publisher, TheTaxIsWorkedOutFromTheAllocationAndNotTakenFromIt) {
  bill();
  ok("publish 2026-06 --out public --at 2026-07-13");
  ok("statement export 2026-06-F --out final");
  const Office member;
  set_up_a(member);
  std::filesystem::copy(path("final/A"), member.path("A"));
  EXPECT_THAT(member.ok("settle 2026-06 --own"), HasSubstr("With your allocation"));
  const Centavos own = member.lines("settle 2026-06 --own --allocation A/allocation.csv");
  EXPECT_EQ(std::pair(own.at("A vat"), own.at("A withholding-tax")), std::pair(-49'766'400L, 8'294'400L));
  EXPECT_THAT(member.ok("reconcile 2026-06 A --own"),
              HasSubstr("This covers the total, tax included: ours is PHP -4,561,920.00"));

  const auto change = [&](const std::string& file, const std::string& from, const std::string& to) {
    std::string text = member.read("A/" + file);
    ASSERT_THAT(text, HasSubstr(from));
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
      text.replace(at, from.size(), to);
    member.write("A/" + file, text);
  };
  change("statement.csv", "-4561920.00", "-4561921.00");
  EXPECT_THAT(member.fails("reconcile 2026-06 A --own --format csv", 3), HasSubstr("A,total,unexplained,1.00"));
  // Now all the operator's files agree on a peso too much VAT.
  for (const char* file : {"statement.csv", "allocation.csv"}) change(file, "-497664.00", "-497665.00");
  const std::string found = member.fails("reconcile 2026-06 A --own --format csv", 3);
  EXPECT_THAT(found, HasSubstr("A,vat,unexplained,1.00"));
  EXPECT_THAT(found, HasSubstr("the VAT on its purchases from GEN is PHP -497,665.00, and we make it PHP -497,664.00"));
}

TEST_F(Publisher, WithNoTokenTheServerGivesThePublishedFilesAndNothingElse) {
  bill();
  EXPECT_THAT(fails("serve --port 0 --public public"), HasSubstr("holds no publication"));
  ok("publish 2026-06 --out public --at 2026-07-13");
  const auto published = files_below(path("public"));
  // What a careless operator leaves in the folder stays private.
  ok("statement export 2026-06-F --out public/statements");
  write("public/2026-06/v1/2026-06-25/readings.csv", read("2026-06-25/readings.csv"));
  const Served site(*this, "--public public --rate 100000");
  const auto get = [&](const std::string& address) { return fetch(site.origin, "GET", address); };
  for (const auto& [name, text] : published) EXPECT_EQ(get("/public/" + name).body, text) << name;
  EXPECT_EQ(get("/public/").body, published.at("index.html"));
  for (const char* name : {"statements/A/statement.csv", "2026-06/v1/2026-06-25/readings.csv", "../register/nodes.csv",
                           "2026-06/v1/../../../register/nodes.csv", "2026-06", "checkpoints", "/index.html"})
    EXPECT_EQ(get(std::string("/public/") + name).status, 404) << name;

  std::size_t closed = 0;
  for (const Record& route : csv("routes")) {
    for (const char* prefix : {"", "/api"}) {
      const WebAnswer answer = get(prefix + route.at("route") + "?run=2026-06-F&account=A&kind=readings");
      EXPECT_EQ(answer.status, 401) << prefix << route.at("route");
      ++closed;
    }
  }
  EXPECT_GT(closed, 200U);
  for (const char* open : {"/health", "/api/openapi.json", "/sign-in", "/style.css"}) {
    for (const char* secret : {"4608000", "4,608,000", "4561920", "4,561,920"})
      EXPECT_THAT(get(open).body, Not(HasSubstr(secret))) << open;
  }
}

TEST_F(Publisher, ADayHasItsBindingConstraintsAndMustRunListButNoOffer) {
  ok("generate --out grid --network --day 2026-06-26");
  ok("import grid --at 2026-06-25");
  write("must-run.csv",
        "TIME_INTERVAL,RESOURCE_NAME,SO_MW_INSTRUCTION,CATEGORY\n2026-06-26 14:00,01ULAP_G01,12.5,MRU\n");
  write("cut.csv",
        "constraint,first_interval_end,last_interval_end,node,max_mw\nCUT,2026-06-26 14:00,2026-06-26 "
        "14:00,06DAGITAB_G01,1.5\n");
  ok("import must-run.csv cut.csv --at 2026-06-26");
  ok("clear 2026-06-26 --interval 14:00 --record --reason Limit --at 2026-06-27");
  ok("publish 2026-06-26 --out public --at 2026-06-27");
  const std::string constraints = read("public/2026-06-26/v1/2026-06-26/constraints.csv");
  // The plant cannot come down so fast. The constraint is passed by what it gives beyond 1.5, at its coefficient.
  const Records prices = parse_csv(rows_naming(read("public/2026-06-26/v1/2026-06-26/prices.csv"), {"06DAGITAB_G01"}));
  const auto scheduled = static_cast<std::int64_t>(parse_decimal(prices.at(14 * 12 - 1).at("SCHED_MW"), 4).units);
  EXPECT_THAT(constraints, HasSubstr("2026-06-26 14:00,binding-constraint,CUT," + format_decimal(scheduled, 4)));
  EXPECT_THAT(constraints, HasSubstr("over-constraint,CUT," + format_decimal(scheduled - 15'000, 4) + ",2000000.0000"));
  EXPECT_THAT(constraints, Not(HasSubstr("marginal-offer")));
  EXPECT_THAT(read("public/2026-06-26/v1/2026-06-26/must-run.csv"), HasSubstr("14:00,01ULAP_G01,MRU,12.5000"));
}

TEST_F(Publisher, AZoneHasItsPriceBesideItsNodesOwn) {
  load("2026-06-24", "2026-06-25");
  write("zone/nodes.csv",
        "node,account,kind,zone,from,to\nA1,A,customer,NORTH,2026-06-24,2026-06-25\nB1,B,customer,NORTH,2026-06-24,"
        "2026-06-25\n");
  write("zone/prices.csv",
        "TIME_INTERVAL,REGION_NAME,RESOURCE_NAME,LMP,SCHED_MW\n2026-06-24 00:05,LUZON,A1,10000,-25\n");
  ok("import zone --reason Zoned --at 2026-06-25");
  ok("publish 2026-06-24 --out public --at 2026-06-25");
  // (25 x 10,000 + 35 x 4,000) / 60
  const std::string files = "public/2026-06-24/v1/2026-06-24/";
  EXPECT_THAT(read(files + "zonal-prices.csv"),
              HasSubstr("2026-06-24 00:05,NORTH,6500.0000\n2026-06-24 00:10,NORTH,4000.0000"));
  EXPECT_THAT(read(files + "replaced-prices.csv"), HasSubstr("2026-06-24 00:05,A1,10000.0000,6500.0000"));
  EXPECT_THAT(read(files + "zones-and-regions.csv"), HasSubstr("B1,LUZON,NORTH\nC1,LUZON,\n"));
  // The region's mean falls from 5,239.67 to 4,000, which is less than half, until the threshold is lowered.
  EXPECT_FALSE(path_exists(path("public/2026-06-24/v1/price-variations.csv")));
  write("threshold.csv", "parameter,value,from\nprice_variation_percent,20,\n");
  ok("import threshold.csv --at 2026-06-25");
  ok("publish 2026-06-24 --out public --at 2026-06-25");
  EXPECT_THAT(read("public/2026-06-24/v2/price-variations.csv"), HasSubstr("2026-06-24 00:10,LUZON,previous-interval"));
}

TEST_F(Publisher, ListsCurrentSuspendedAndFormerMembers) {
  load("2026-06-24", "2026-06-25");
  ok("publish 2026-06-24 --out public --at 2026-06-25");
  ok("member suspend B --reason \"in receivership\" --at \"2026-06-26 10:00\"");
  EXPECT_THAT(to_publish("2026-06-27"), ::testing::ElementsAre("2026-06-24 2026-06-27"));
  ok("member leave C --from 2026-08-03 --reason \"its notice\" --at 2026-06-26");
  ok("publish 2026-06-24 --out public --at 2026-08-04");
  EXPECT_THAT(to_publish("2026-08-04"), ::testing::IsEmpty());
  EXPECT_EQ(read("public/2026-06-24/v2/members.csv"),
            "member,name,represented_by,trading_participant,state,since,suspended,ceased\nA,Alon,,yes,current,,,\n"
            "B,Batis,,yes,suspended,,2026-06-26 10:00,\nC,Camia,,yes,former,,,2026-08-03 00:00\nGEN,'=Gen "
            "<b>,,yes,current,,,\n");
}

}  // namespace
}  // namespace tuos::testing
