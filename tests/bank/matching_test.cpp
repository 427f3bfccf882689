// What the bank's entries are, and the reconciliation.

#include "tests/bank/banked_office.hpp"

namespace tuos::testing {
namespace {

class Matching : public ::testing::Test, public BankedOffice {
 protected:
  std::string match(const std::string& reference, const std::string& how, const std::string& at = "2026-08-10") const {
    return fmt::format("bank match {} {} --at {}", entry(reference).at("entry"), how, at);
  }

  /// The items between the books and the bank.
  ByName<std::int64_t> reconciled(const std::string& on) const {
    ByName<std::int64_t> items;
    for (const Record& each : csv("bank reconcile --on " + on)) items[each.at("item")] += centavos(each.at("amount"));
    return items;
  }

  /// Both buyers pay on time, and both sellers are paid. Returns the list.
  Records pay_out() {
    load("bank_account,holder,bank,name\n6660002222,BAYO,EXBKPHMM,Bayo Wind\n", "2026-07-20");
    bank_sends("2026-07-27", {{"2026-07-27 10:00", 1'680'000'00, "T1", number_of("CAPIZ") + " " + number_of("DANAO")}});
    ok("payout 2026-06-F --out list.csv --at 2026-07-28");
    return parse_csv(read("list.csv"));
  }

  void TearDown() override { EXPECT_THAT(ok("replay"), Not(HasSubstr("different"))); }
};

TEST_F(Matching, MoneyOutThatNamesARunAndHasAPayoutsTotalIsThatPayout) {
  pay_out();
  bank_sends("2026-07-28", {{"2026-07-28 13:00", 1'680'000'00, "T2", "For 2026-06-F"},
                            {"2026-07-28 14:00", -1'679'999'99, "T3", "Payout 2026-06-F"},
                            {"2026-07-28 15:00", -1'680'000'00, "T4", "Payout 2026-06-F"}});
  EXPECT_EQ(csv("bank entries --unmatched").size(), 2);
  EXPECT_EQ(entry("T4").at("state"), "matched");
}

TEST_F(Matching, OnlyWhatIsCertainIsAutomaticAndAReceiptCountsFromTheBanksTime) {
  const std::string reference = csv("bank accounts CAPIZ").at(0).at("payment_reference");
  EXPECT_THAT(bank_sends("2026-07-27", {{"2026-07-24 09:00", 100'000'00, "T1", "part", "777-000-3333"},
                                        {"2026-07-24 10:00", 20'000'00, "T2", "ref " + reference},
                                        {"2026-07-27 11:00", 1'000'000'00, "T3", "ts wf 240f 0000003"},
                                        {"2026-07-27 12:00", 560'000'00, "T4", "From Danao Light"},
                                        {"2026-07-27 13:00", 7'00, "T5", number_of("DANAO"), "7770003333"}}),
              HasSubstr("3 entries are matched for certain, and 2 wait in suspense"));
  EXPECT_EQ(standing("CAPIZ", "2026-08-10"), 0);
  EXPECT_EQ(standing("DANAO", "2026-08-10"), -560'000'00);
  EXPECT_THAT(entry("T4").at("suggestion"),
              HasSubstr(fmt::format("tuos bank match {} --member DANAO", entry("T4").at("entry"))));
  EXPECT_EQ(reconciled("2026-07-31"),
            (ByName<std::int64_t>{{"books", 1'120'000'00}, {"in suspense", 560'007'00}, {"bank", 1'680'007'00}}));
  EXPECT_THAT(ok("ledger trial --at 2026-08-01 --format csv"), HasSubstr("liabilities:suspense,-560007.00"));
  EXPECT_THAT(run("notices --issue --kind default --dry-run --at 2026-07-28").err,
              HasSubstr("so the member may have paid"));
  ok(match("T4", "--member DANAO"));
  const std::int64_t end = head();
  EXPECT_THAT(ok(match("T4", "--member DANAO")), HasSubstr("Already recorded"));
  EXPECT_EQ(head(), end);
  EXPECT_THAT(fails(match("T4", "--member CAPIZ")), HasSubstr("already matched"));
  // It was matched two weeks late, and bears no interest.
  EXPECT_EQ(standing("DANAO", "2026-08-10"), 0);
}

TEST_F(Matching, AnEntryIsSplitAndAWrongMatchIsWithdrawnWithItsReceipt) {
  bank_sends("2026-07-27", {{"2026-07-27 10:00", 1'700'000'00, "T1", "Group treasury"},
                            {"2026-07-27 11:00", 5'00, "T2", "", "7770003333"}});
  ok(match("T1", "--member CAPIZ --amount 1119995"));
  EXPECT_THAT(fails(match("T1", "--member DANAO --amount 580005.01")), HasSubstr("only PHP 580,005.00"));
  ok(match("T1", "--member DANAO --amount 560000"));
  EXPECT_EQ(entry("T1").at("state") + " " + entry("T1").at("in_suspense"), "partly matched 20005.00");
  ok(match("T1", "--member ESTER --security S-1"));
  EXPECT_EQ(csv("security list").at(0).at("value"), "20005.00");
  EXPECT_EQ(reconciled("2026-07-31"), (ByName<std::int64_t>{{"books", 1'700'005'00}, {"bank", 1'700'005'00}}));
  EXPECT_THAT(fails("withdraw --reason Slip --event " + entry("T2").at("entry")), HasSubstr("its match"));
  ok("bank unmatch --reason Wrong --at 2026-08-10 " + entry("T2").at("entry"));
  ok("bank rematch --at 2026-08-10");
  EXPECT_EQ(entry("T2").at("state"), "unmatched");
  EXPECT_EQ(standing("CAPIZ", "2026-07-27"), -5'00);
  ok(match("T2", "--member CAPIZ"));
  EXPECT_EQ(standing("CAPIZ", "2026-08-10"), 0);
  ok("withdraw --reason Wrong --at 2026-08-10 --event " + std::to_string(head() - 1));
  ok("bank rematch --at 2026-08-10");
  EXPECT_EQ(entry("T2").at("state"), "unmatched");
  for (const char* how : {"", "--member CAPIZ --as own", "--as record"}) fails(match("T2", how), 2);
  EXPECT_THAT(fails("bank match 1 --as own"), HasSubstr("there is no bank entry 1"));
}

TEST_F(Matching, AReceiptThatWasKeyedIsMatchedAndNotDoubled) {
  load("payment,member,amount,received\nSLIP-1,CAPIZ,1120000,2026-07-27 10:00\nSLIP-2,DANAO,560000,2026-07-24 10:00\n",
       "2026-07-27");
  EXPECT_THAT(bank_sends("2026-07-28", {{"2026-07-24 10:00", 500'000'00, "T2", number_of("DANAO")},
                                        {"2026-07-24 11:00", 60'000'00, "T3", number_of("DANAO")},
                                        {"2026-07-27 15:30", 1'120'000'00, "T1", number_of("CAPIZ")}}),
              HasSubstr("now counts from the bank's time, 2026-07-27 15:30"));
  // One day at 9%: 1,120,000 x 9% / 360.
  EXPECT_EQ(standing("CAPIZ", "2026-07-28"), -280'00);
  EXPECT_THAT(entry("T2").at("suggestion"), HasSubstr("part of the receipt SLIP-2"));
  const std::string keyed = csv("ledger payments DANAO").at(0).at("event");
  for (const char* each : {"T2", "T3"}) ok(match(each, "--record " + keyed));
  EXPECT_EQ(reconciled("2026-07-28"), (ByName<std::int64_t>{{"books", 1'680'000'00}, {"bank", 1'680'000'00}}));
  write("again.csv", "payment,member,amount,received\nSLIP-3,CAPIZ,1120000,2026-07-28 09:00\n");
  EXPECT_THAT(run("import again.csv --at 2026-07-29").err, HasSubstr("which the bank's statement already gave"));
  bank_sends("2026-08-10", {});
  EXPECT_THAT(fails("bank reconcile --on 2026-08-10", 3), HasSubstr("receipt SLIP-3 of CAPIZ"));
}

TEST_F(Matching, AChequeBouncesInTheStatementThatBroughtIt) {
  EXPECT_THAT(bank_sends("2026-07-29", {{"2026-07-27", 1'120'000'00, "CHQ881", number_of("CAPIZ")},
                                        {"2026-07-29", -1'120'000'00, "RTN1", "Returned cheque CHQ881"},
                                        {"2026-07-29", -500'00, "F1", "Return fee"},
                                        {"2026-07-29", 12'34, "I1", "Interest"}}),
              HasSubstr("counts as on time on its due day"));
  EXPECT_EQ(entry("RTN1").at("matched_to"), "reversal CHQ881 of CAPIZ");
  EXPECT_EQ(standing("CAPIZ", "2026-07-30"), -1'120'000'00);
  fails("bank reconcile --on 2026-07-29", 3);
  EXPECT_THAT(entry("F1").at("suggestion"), HasSubstr("--as charge"));
  ok(match("F1", "--as charge"));
  ok(match("I1", "--as interest"));
  EXPECT_EQ(
      reconciled("2026-07-29"),
      (ByName<std::int64_t>{{"books", 0}, {"bank charges", -500'00}, {"bank interest", 12'34}, {"bank", -487'66}}));
  for (const char* each : {"F1", "I1"}) ok("bank unmatch --reason Test --at 2026-08-10 " + entry(each).at("entry"));
  ok("withdraw --file 2026-07-29.xml --reason Test --at 2026-08-10");
  EXPECT_THAT(csv("ledger payments"), ::testing::IsEmpty());
  ok("import 2026-07-29.xml --at 2026-08-10");
  EXPECT_EQ(entry("RTN1").at("state"), "matched");
}

TEST_F(Matching, PayoutsClearAsABatchAndOneComesBack) {
  const Records list = pay_out();
  EXPECT_EQ(reconciled("2026-07-28"),
            (ByName<std::int64_t>{{"books", 0}, {"not at the bank", 1'680'000'00}, {"bank", 1'680'000'00}}));
  bank_sends("2026-07-30", {{"2026-07-29 09:00", -1'680'000'00, "B1", "Bulk " + list.at(0).at("list")},
                            {"2026-07-30 09:00", 560'000'00, "B2", "Account closed " + list.at(1).at("reference")}});
  EXPECT_EQ(standing("BAYO", "2026-07-30"), 560'000'00);
  EXPECT_EQ(reconciled("2026-07-28").at("cleared later"), 1'680'000'00);
  EXPECT_EQ(reconciled("2026-07-30"), (ByName<std::int64_t>{{"books", 560'000'00}, {"bank", 560'000'00}}));
  EXPECT_THAT(ok("todo --at 2026-07-30"), Not(HasSubstr("payout sent")));
}

TEST_F(Matching, ABounceOfMoneyThatWasPaidOutWaitsUntilItIsCovered) {
  const Records list = pay_out();
  EXPECT_THAT(bank_sends("2026-07-30", {{"2026-07-29 09:00", -1'120'000'00, "B1", list.at(0).at("reference")},
                                        {"2026-07-29 09:00", -560'000'00, "B2", "No reference"},
                                        {"2026-07-30 09:00", -1'680'000'00, "B3", "Recall of T1"}}),
              HasSubstr("waits in suspense: 2026-06-F has paid that money out"));
  ok(match("B2", "--member BAYO", "2026-07-30"));
  ok("funds 2026-06-F --amount 1680000 --reference LOAN-1 --reason Cover --at 2026-07-31");
  bank_sends("2026-07-31", {{"2026-07-31 09:00", 1'680'000'00, "B4", "LOAN 1"}});
  EXPECT_EQ(entry("B3").at("matched_to"), "reversal T1 of CAPIZ, reversal T1/2 of DANAO");
  EXPECT_EQ(reconciled("2026-07-31"), (ByName<std::int64_t>{{"books", 0}, {"bank", 0}}));
}

TEST_F(Matching, AnOfficeThatBeginsLateHasItsEarlierRecordsInTheFirstBalance) {
  load("payment,member,amount,received\nP-1,CAPIZ,1120000,2026-07-20 10:00\n", "2026-07-20");
  last = {.to = "2026-07-31", .opening = 1'125'000'00};
  bank_sends("2026-08-03", {});
  const Record forward = csv("bank entries --unmatched").at(0);
  EXPECT_EQ(forward.at("in_suspense"), "5000.00");
  ok("bank match --as own --at 2026-08-03 " + forward.at("entry"));
  EXPECT_EQ(reconciled("2026-08-03"),
            (ByName<std::int64_t>{{"books", 1'120'000'00}, {"own funds", 5'000'00}, {"bank", 1'125'000'00}}));
}

}  // namespace
}  // namespace tuos::testing
