// Moving in with a reserve market, and with tax that was withheld.

#include "tests/support/flat_market.hpp"

namespace tuos::testing {
namespace {

class OpeningMarkets : public FlatMarket {
 protected:
  std::string given(const std::string& text) const { return importing(text, "2026-08-01"); }
  void bill_reserve_apart() const { ok(given("parameter,value,from\nreserve_billing,separate,2026-01-01\n")); }
  std::string certificates(const std::string& rows) const {
    return given("certificate,period,buyer,seller,amount\n" + rows);
  }
  std::string open_tax(const std::string& more = "") const {
    return cells("tax certificates 2026-06" + more, {"buyer", "seller", "open"});
  }

  const std::string header = "opening_period,account,charge,amount\n";
  const std::string reserve = header + "2026-06-RF,BAYO,reserve,81000\n2026-06-RF,CAPIZ,reserve-recovery,-81000\n";
  /// CAPIZ and DAGAT withheld 2% of their purchases from ALON and BAYO.
  const std::string withholding =
      header +
      "2026-06,ALON,energy,600000\n2026-06,BAYO,energy,200000\n2026-06,CAPIZ,energy,-500000\n"
      "2026-06,DAGAT,energy,-300000\n2026-06,ALON,withholding-tax,-12000\n2026-06,BAYO,withholding-tax,-4000\n"
      "2026-06,CAPIZ,withholding-tax,10000\n2026-06,DAGAT,withholding-tax,6000\n";
};

TEST_F(OpeningMarkets, EachHasItsOwnLinesBalancesAndPool) {
  EXPECT_THAT(fails(given(reserve)), HasSubstr("reserve is not billed apart in 2026-06"));
  bill_reserve_apart();
  write("in/reserve.csv", reserve);
  write("in/energy.csv", header + "2026-06,ALON,energy,500000\n2026-06,CAPIZ,energy,-500000\n");
  write("in/balances.csv",
        "opening_balance,period,market,member,amount,as_of\ndebt,2026-06,,CAPIZ,70000,2026-08-01\n"
        "credit,2026-06,,ALON,70000,2026-08-01\ncash,2026-06,reserve,,31000,2026-08-01\n"
        "debt,2026-06-RF,,CAPIZ,50000,2026-08-01\ncredit,2026-06-RF,reserve,BAYO,81000,2026-08-01\n");
  ok("import in --at 2026-08-01");
  const std::int64_t position = head();
  ok("import in --at 2026-08-02");
  EXPECT_EQ(head(), position);
  EXPECT_EQ(cells("ledger balances --at 2026-08-02", {"member", "owes", "owed"}),
            "ALON 0.00 70000.00; BAYO 0.00 81000.00; CAPIZ 120000.00 0.00");
  EXPECT_EQ(cells("payout 2026-06-RF --at 2026-08-03", {"member", "paid", "still_owed"}), "BAYO 31000.00 50000.00");
  EXPECT_THAT(ok("status 2026-06 --at 2026-08-03"), Not(HasSubstr("tuos issue")));
  EXPECT_THAT(fails("issue final 2026-06 --market reserve --at 2026-08-03"), HasSubstr("already has its final"));
  EXPECT_EQ(value("SELECT sum(amount)::text FROM tuos_views.openings WHERE item = 'debt' AND period = '2026-06'"),
            "70000.00");
  EXPECT_EQ(value("SELECT count(*)::text FROM tuos_views.openings WHERE period = '2026-06 reserve'"), "5");
  EXPECT_THAT(fails("withdraw --run 2026-06-RF --reason x"), HasSubstr("the opening balances of 2026-06 reserve"));
  ok("replay");
}

TEST_F(OpeningMarkets, AChargeOfTheOtherMarketIsACaution) {
  bill_reserve_apart();
  const std::string mixed = header + "2026-06,BAYO,reserve,81000\n2026-06,CAPIZ,reserve-recovery,-81000\n";
  const std::string said =
      "the opening lines of 2026-06-F have the charge reserve, which is billed in the other market";
  EXPECT_THAT(run(given(mixed)).err, HasSubstr(said));
  EXPECT_THAT(ok("status --at 2026-08-02"), HasSubstr(said));
  EXPECT_THAT(fails(given("opening_period,market,account,charge,amount\n2026-06-F,reserve,BAYO,reserve,0\n")),
              HasSubstr("2026-06-F is a run of the energy market"));
}

TEST_F(OpeningMarkets, EachSidesTotalLimitsCertificatesWherePairsAreUnknown) {
  ok(given(withholding));
  EXPECT_EQ(open_tax(), "CAPIZ (opening history) 10000.00; DAGAT (opening history) 6000.00");
  EXPECT_THAT(fails(certificates("C-1,2026-06,DAGAT,ALON,6000.01\n")), HasSubstr("DAGAT withheld 6000.00 in all"));
  ok(certificates("C-1,2026-06,CAPIZ,BAYO,2500\n"));
  EXPECT_THAT(fails(certificates("C-2,2026-06,DAGAT,BAYO,1500.01\n")), HasSubstr("4000.00 was withheld from BAYO"));
  EXPECT_THAT(fails(certificates("C-2,2026-06,ALON,BAYO,1\n")), HasSubstr("ALON withheld 0.00 in all"));
  EXPECT_EQ(open_tax(" --member BAYO"), "(opening history) BAYO 1500.00; CAPIZ BAYO 0.00");
  EXPECT_THAT(ok("tax certificates"), HasSubstr("PHP 13,500.00 has no certificate yet"));
  ok(certificates("C-2,2026-06,DAGAT,BAYO,1500\nC-3,2026-06,CAPIZ,ALON,7500\nC-4,2026-06,DAGAT,ALON,4500\n"));
  EXPECT_THAT(ok("tax certificates --missing"), HasSubstr("No certificate is missing"));
}

TEST_F(OpeningMarkets, PairsAndTheirCertificatesCanComeWithTheLines) {
  const std::string pairs =
      "opening_balance,period,member,seller,amount,as_of\nwithheld,2026-06,CAPIZ,ALON,7500,2026-08-01\n"
      "withheld,2026-06,CAPIZ,BAYO,2500,2026-08-01\nwithheld,2026-06,DAGAT,ALON,4500,2026-08-01\n";
  write("in/lines.csv", withholding);
  write("in/certificates.csv", "certificate,period,buyer,seller,amount\nC-1,2026-06,CAPIZ,ALON,7000\n");
  write("in/pairs.csv", pairs);
  EXPECT_THAT(fails("import in --at 2026-08-01"),
              HasSubstr("the withheld tax of BAYO comes to PHP -2,500.00 here, and to PHP -4,000.00"));
  write("in/pairs.csv", pairs + "withheld,2026-06,DAGAT,BAYO,1500,2026-08-01\n");
  ok("import in --at 2026-08-01");
  EXPECT_EQ(open_tax(), "CAPIZ ALON 500.00; CAPIZ BAYO 2500.00; DAGAT ALON 4500.00; DAGAT BAYO 1500.00");
  EXPECT_THAT(fails(certificates("C-2,2026-06,CAPIZ,ALON,500.01\n")), HasSubstr("CAPIZ withheld 7500.00 from ALON"));
  EXPECT_THAT(csv("ledger trial --at 2026-08-02"), ::testing::IsEmpty());
}

}  // namespace
}  // namespace tuos::testing
