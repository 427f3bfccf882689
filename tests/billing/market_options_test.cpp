// What no scenario compares of orders, tax documents and the rulebook's options.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class MarketOptions : public FlatMarket {
 public:
  void set(const std::string& parameter, const std::string& value) const {
    ok(importing("parameter,value,from\n" + parameter + "," + value + ",2026-01-26\n", "2026-06-01"));
  }
  std::string holding(const std::string& rows) const {
    return importing(
        "order,action,first_interval_end,last_interval_end,market,charge,percent,account,borne_by\n" + rows + "\n",
        "2026-06-27");
  }
};

TEST_F(MarketOptions, DocumentsCarryTheDetailsOfTheirDay) {
  const std::string heading = "details_of,name,address,tax_number,signatory,how_to_pay\n";
  EXPECT_THAT(fails(importing(heading + "CAPIS,Capiz,,,,\n", "2026-06-01")), HasSubstr("unknown member"));
  ok(importing(heading + "OPERATOR,The Operator,1 First Street,111-111,The Treasurer,Account 1000\nCAPIZ,Capiz "
                         "<Power>,2 Second Street,222-222,,\nALON,,,,,Account 3000\n",
               "2026-06-01"));
  bill_june();
  ok("notices --issue --member CAPIZ --at 2026-07-28");
  ok(importing(heading + "CAPIZ,Capiz Power,9 New Street,222-222,,\n", "2026-07-29"));
  ok("statement export 2026-06-F --out out");
  for (const char* part : {"2 Second Street", "222-222", "111-111", "The Treasurer", "Account 1000"}) {
    EXPECT_THAT(read("out/CAPIZ/statement.txt"), HasSubstr(part));
    EXPECT_THAT(read("out/CAPIZ/statement.html"), HasSubstr(part));
    EXPECT_THAT(read(csv("notices --all --out again").at(0).at("letter")), HasSubstr(part));
  }
  EXPECT_THAT(read("out/CAPIZ/statement.html"), HasSubstr("Capiz &lt;Power&gt;"));
  EXPECT_THAT(read("out/ALON/statement.txt"), HasSubstr("Account 3000"));
  EXPECT_THAT(read("out/ALON/statement.txt"), Not(HasSubstr("Account 1000")));
}

TEST_F(MarketOptions, TradeWithNoVatIsClassedByItsCause) {
  ok(importing(
      "account,name,category,non_vatable,zero_rated\nALON,Alon,generator,yes,no\nDAGAT,Dagat,customer,no,yes\n",
      "2026-06-01"));
  bill_june();
  ok("statement export 2026-06-F --account DAGAT --out out");
  // DAGAT buys 432,000, three quarters of it from ALON.
  std::vector<std::string> classes;
  for (const Record& row : parse_csv(read("out/DAGAT/allocation.csv")))
    classes.push_back(row.at("zero_rated_purchases") + " " + row.at("zero_rated_ecozone_purchases"));
  EXPECT_EQ(joined(classes), "-324000.00 0.00, 0.00 -108000.00");
}

TEST_F(MarketOptions, AMemberPaysOneRegistrationFeeForAllItsAccounts) {
  ok(importing("parameter,value,from\nregistration_fee,5000,2025-12-26\n", "2025-12-20"));
  ok(importing("account,name,category,member\nBAYO,Bayo,generator,ALON\n", "2025-12-20"));
  trade("2026-01-01");
  ok("issue final 2026-01 --at 2026-02-13");
  const Centavos billed = lines("statement lines 2026-01-F");
  EXPECT_EQ(billed.at("ALON market-fee"), -5'000'00);
  EXPECT_FALSE(billed.contains("BAYO market-fee"));
  EXPECT_EQ(billed.at("OPERATOR market-fee"), 15'000'00);
}

TEST_F(MarketOptions, ALateCorrectionCanBeLeftToARevision) {
  set("late_corrections", "revision");
  trade("2026-06-25");
  const std::string correction = "node,interval_end,mwh\nL-CAPIZ,2026-06-25 00:05,-2.4\n";
  EXPECT_THAT(fails(importing(correction, "2026-07-12") + " --reason Late"), HasSubstr("import it after the final"));
  ok("issue final 2026-06 --at 2026-07-13");
  ok(importing(correction, "2026-07-14") + " --reason Late");
}

TEST_F(MarketOptions, ADeclarationCanNeedItsBuyersWordAndShowsLineRental) {
  set("declaration_agreement", "confirmation");
  set("line_rental_memo", "always");
  trade("2026-06-25");
  std::string declaration = "Interval,Hourly\nSeller MTN,Buyer Billing ID,Reference MTN,Date,BCQ\n";
  for (int hour = 1; hour <= 24; ++hour)
    declaration += fmt::format("G-ALON,CAPIZ,G-ALON,{},12\n", Moment::of(day("2026-06-25"), 3600 * hour).text());
  ok(importing(declaration, "2026-06-26"));
  EXPECT_FALSE(lines("settle 2026-06").contains("CAPIZ contracts"));
  ok("declaration confirm --seller ALON --buyer CAPIZ --day 2026-06-25 --at 2026-06-26");
  EXPECT_EQ(lines("settle 2026-06").at("CAPIZ contracts"), 288'000'00);
  EXPECT_THAT(cells("settle 2026-06", {"account", "charge", "mwh"}), HasSubstr("CAPIZ line-rental 288."));
}

TEST_F(MarketOptions, AHoldIsBookedListedAndReleasedThroughStatus) {
  trade("2026-06-25");
  const std::string whole_day = "2026-06-25 00:05,2026-06-26 00:00";
  EXPECT_THAT(fails(holding("O-1,hold," + whole_day + ",reserve,,,,")), HasSubstr("reserve is not billed apart"));
  EXPECT_THAT(fails(holding("O-1,hold," + whole_day + ",,enrgy,,,")),
              HasSubstr("is not one of all, congestion, loss, energy"));
  EXPECT_THAT(fails("settle 2026-06 --market reserve"), HasSubstr("set the parameter reserve_billing"));
  ok(holding("O-1,hold," + whole_day + ",,energy,25,CAPIZ,ALON"));
  ok("issue final 2026-06 --at 2026-07-13");
  // A quarter of CAPIZ's 720,000.
  EXPECT_EQ(cells("ledger held", {"account", "held"}), "ALON 180000.00; CAPIZ -180000.00");
  EXPECT_THAT(cells("ledger trial", {"account", "balance"}), HasSubstr("assets:on-hold:CAPIZ 180000.00"));
  ok(importing("release,order,action,period,percent\nR-1,O-1,release,2026-07,40\n", "2026-07-14"));
  EXPECT_EQ(cells("orders", {"order", "released_percent"}), "O-1 40.000000");
  EXPECT_THAT(ok("status --at 2026-08-03"), HasSubstr("tuos issue preliminary 2026-07"));
  const std::string order = value("SELECT max(position)::text FROM tuos.events WHERE type = 'regulator-order'");
  EXPECT_THAT(fails("withdraw --event " + order + " --reason Slip"), HasSubstr("the release R-1"));
  ok("issue final 2026-07 --at 2026-08-12");
  EXPECT_EQ(cells("ledger held", {"account", "held"}), "ALON 108000.00; CAPIZ -108000.00");
}

}  // namespace
}  // namespace tuos::testing
