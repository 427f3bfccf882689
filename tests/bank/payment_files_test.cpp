// The register of accounts, and what the bank is told to pay.

#include "tests/bank/banked_office.hpp"

namespace tuos::testing {
namespace {

class PaymentFiles : public ::testing::Test, public BankedOffice {
 protected:
  void SetUp() override {
    load("payment,member,amount,received\nP-1,CAPIZ,1130000,2026-07-24 10:00\nP-2,DANAO,560000,2026-07-24 10:00\n",
         "2026-07-24");
  }
};

TEST_F(PaymentFiles, APayeeWithNoAccountIsKeptBackAndAFileIsTheSameWhenPrintedAgain) {
  EXPECT_THAT(ok("payout 2026-06-F --out first.xml --at 2026-07-28"), HasSubstr("BAYO has no bank account"));
  EXPECT_THAT(read("first.xml"), ::testing::AllOf(HasSubstr("<NbOfTxs>1</NbOfTxs><CtrlSum>1120000.00</CtrlSum>"),
                                                  HasSubstr("Alon &lt;Hydro&gt; &amp; Sons")));
  EXPECT_EQ(standing("BAYO", "2026-07-28"), 560'000'00);
  EXPECT_THAT(ok("todo --at 2026-07-28"), HasSubstr("has no account to be paid into"));
  load("bank_account,holder,bank,name\n6660002222,BAYO,EXBKPHMM,=Bayo\n5559999999,ALON,EXBKPHMM,Alon\n", "2026-07-29");
  ok("payment list 2026-06-F --out again.xml");
  EXPECT_EQ(read("again.xml"), read("first.xml"));
  ok("payout 2026-06-F --out second.csv --at 2026-07-29");
  const Records second = parse_csv(read("second.csv"));
  ASSERT_EQ(second.size(), 1U);
  EXPECT_EQ(second[0].at("payee") + " " + second[0].at("bank_account") + " " + second[0].at("control_total"),
            "'=Bayo 6660002222 560000.00");
  EXPECT_THAT(read("first.xml"), Not(HasSubstr(second[0].at("list"))));
  const Record advice = csv("letters ALON --out letters").at(0);
  EXPECT_THAT(tool("pdftotext", advice.at("file") + " -"),
              ::testing::AllOf(HasSubstr("Remittance advice"), HasSubstr("PHP 1,120,000.00"), HasSubstr("5550001111")));
  EXPECT_THAT(ok("replay"), Not(HasSubstr("different")));
}

TEST_F(PaymentFiles, ThoseOfAPayoutAndARefundPassTheSchema) {
  REQUIRE_SHARED_FILES();
  load("bank_account,holder,bank,name\n6660002222,BAYO,EXBKPHMM," + std::string(150, 'B') + "ñ\n", "2026-07-25");
  load("security,member,form,amount,from\nS-1,ALON,cash,9000,2026-07-01\n", "2026-07-25");
  ok("payout 2026-06-F --out payout.xml --at 2026-07-28");
  const std::string refund = "payment refund CAPIZ --amount 10000 --reason Twice --at 2026-07-29 --reference ";
  EXPECT_THAT(fails(refund + std::string(36, 'R') + " --out refund.xml"), HasSubstr("up to 35 characters"));
  ok(refund + "OUT-1 --out refund.xml");
  EXPECT_THAT(run(refund + "OUT-1 --out copy.xml").err, HasSubstr("COPY"));
  EXPECT_EQ(read("copy.xml"), read("refund.xml"));
  ok("security refund S-1 --amount 9000 --reference OUT-2 --out security.xml --at 2026-07-29");
  tool("xmllint", "--nonet --noout --schema " + shared_path("data/bank/schemas/pain.001.001.09.xsd") +
                      " payout.xml refund.xml security.xml");
}

TEST_F(PaymentFiles, AChangeOfAccountNeedsTheSecondPersonAndIsCautionedBeforeThePayout) {
  const std::string ana = csv("token create ana --role operator").at(0).at("token");
  const std::string ben = csv("token create ben --role operator").at(0).at("token");
  load("parameter,value,from\napprovers,2,2026-01-01\n", "2026-07-25");
  const auto as = [&](const std::string& token, const std::string& command) {
    environment.push_back("TUOS_TOKEN=" + token);
    const Outcome outcome = run(command);
    environment.pop_back();
    return outcome;
  };
  write("change.csv", "bank_account,holder,bank,name\n5559999999,ALON,EXBKPHMM,Alon\n");
  // A statement that comes with it is matched once both are approved.
  write("day.xml",
        Sent{"2026-07-24", "2026-07-25", 0, {{"2026-07-25 10:00", 5'00, "T1", number_of("ALON")}}, 1}.camt());
  EXPECT_THAT(as(ana, "import change.csv day.xml --at 2026-07-26").err, HasSubstr("needs a second person"));
  const std::string proposal = std::to_string(head());
  EXPECT_THAT(ok("proposals " + proposal), HasSubstr("5559999999"));
  EXPECT_EQ(as(ben, "approve " + proposal).status, 0);
  EXPECT_EQ(as(ana, "proposals carry-out " + proposal).status, 0);
  EXPECT_EQ(entry("T1").at("state"), "matched");
  EXPECT_THAT(as(ana, "payout 2026-06-F --dry-run --at 2026-07-28").err,
              HasSubstr("ALON is paid into a changed account: 5559999999"));
  write("next.xml",
        Sent{"2026-07-25", "2026-07-27", 5'00, {{"2026-07-27 10:00", 6'00, "T2", number_of("ALON")}}, 2}.camt());
  EXPECT_EQ(as(ana, "import next.xml --at 2026-07-27").status, 0);
}

}  // namespace
}  // namespace tuos::testing
