#include "tests/bank/banked_office.hpp"

#include "domain/decimal.hpp"

namespace tuos::testing {
namespace {

std::string unsigned_amount(std::int64_t centavos) { return format_decimal(std::abs(centavos), 2); }

std::string camt_amount(std::int64_t centavos) {
  return fmt::format(R"(<Amt Ccy="PHP">{}</Amt><CdtDbtInd>{}</CdtDbtInd>)", unsigned_amount(centavos),
                     centavos < 0 ? "DBIT" : "CRDT");
}

}  // namespace

std::int64_t Sent::closing() const {
  std::int64_t balance = opening;
  for (const Booking& each : entries) balance += each.centavos;
  return balance;
}

std::string Sent::camt() const {
  std::string xml = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.02"><BkToCstmrStmt>
<Stmt><Id>S{0}</Id><ElctrncSeqNb>{0}</ElctrncSeqNb><Acct><Id><Othr><Id>0011223344</Id></Othr></Id></Acct>
<Bal><Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>{1}<Dt><Dt>{2}</Dt></Dt></Bal>
<Bal><Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>{3}<Dt><Dt>{4}</Dt></Dt></Bal>
)",
                                number, camt_amount(opening), from, camt_amount(closing()), to);
  for (const Booking& each : entries) {
    const std::string when = each.booked.size() == 10 ? "<Dt>" + each.booked + "</Dt>"
                                                      : fmt::format("<DtTm>{}T{}:00+08:00</DtTm>",
                                                                    each.booked.substr(0, 10), each.booked.substr(11));
    xml += fmt::format(
        "<Ntry>{}<Sts>BOOK</Sts><BookgDt>{}</BookgDt><AcctSvcrRef>{}</"
        "AcctSvcrRef><NtryDtls><TxDtls><RltdPties><DbtrAcct><Id><Othr>"
        "<Id>{}</Id></Othr></Id></DbtrAcct></RltdPties><RmtInf><Ustrd>{}</Ustrd></RmtInf></TxDtls></NtryDtls></Ntry>\n",
        camt_amount(each.centavos), when, each.reference, each.payer_account, each.text);
  }
  return xml + "</Stmt></BkToCstmrStmt></Document>\n";
}

std::string Sent::mt940() const {
  const auto day = [](const std::string& text) { return text.substr(2, 2) + text.substr(5, 2) + text.substr(8, 2); };
  const auto amount = [](std::int64_t centavos) {
    return fmt::format("{},{:02}", std::abs(centavos) / 100, std::abs(centavos) % 100);
  };
  const auto side = [](std::int64_t centavos) { return centavos < 0 ? "D" : "C"; };
  std::string text = fmt::format(
      "{{1:F01EXBKPHMMAXXX}}{{4:\r\n:20:S{0}\r\n:25:EXBKPHMM/0011223344\r\n:28C:{0}/1\r\n:60F:{1}{2}PHP{3}\r\n", number,
      side(opening), day(from), amount(opening));
  for (const Booking& each : entries) {
    std::string said = each.text + " " + each.payer_account;
    // A bank breaks its lines anywhere.
    if (said.size() > 15) said.insert(said[15] == '-' ? 14 : 15, "\r\n");
    text += fmt::format(":61:{}{}{}NTRFNONREF//{}\r\n:86:{}\r\n", day(each.booked), side(each.centavos),
                        amount(each.centavos), each.reference, said);
  }
  return text + fmt::format(":62F:{}{}PHP{}\r\n-}}\r\n", side(closing()), day(to), amount(closing()));
}

std::string Sent::table() const {
  std::string text = "statement_of,booked,amount,balance,reference,text,payer_account\n";
  std::int64_t balance = opening;
  for (const Booking& each : entries)
    text += fmt::format("0011-2233-44,{},{},{},{},{},{}\n", each.booked, format_decimal(each.centavos, 2),
                        format_decimal(balance += each.centavos, 2), each.reference, each.text, each.payer_account);
  return text;
}

BankedOffice::BankedOffice() {
  write("given/accounts.csv",
        "account,name,category\nALON,Alon Hydro,generator\nBAYO,Bayo Wind,generator\nCAPIZ,Capiz Electric,customer\n"
        "DANAO,Danao Light,customer\nESTER,Ester Mills,customer\nFUGA,Fuga Steel,customer\n");
  write("given/rate.csv", "parameter,value,from\ninterest_rate,6,2021-01-01\n");
  write("given/charges.csv",
        "charge,account,day,amount,reason,counterparty\nC-1,ALON,2026-06-10,1000000,Supply,CAPIZ\nC-2,BAYO,2026-06-10,"
        "500000,Supply,DANAO\n");
  write("given/bank.csv",
        "bank_account,holder,bank,name\n0011-2233-44,OPERATOR,EXBKPHMM,The Market Operator\n"
        "5550001111,ALON,EXBKPHMM,\"Alon <Hydro> & Sons, Inc.\"\n7770003333,CAPIZ,OTBKPHM1XXX,Capiz Electric\n");
  ok("import given --at 2026-07-01");
  ok("issue final 2026-06 --at 2026-07-13");
}

void BankedOffice::load(const std::string& text, const std::string& at) const {
  write("loaded.csv", text);
  ok("import loaded.csv --at " + at);
}

std::string BankedOffice::bank_sends(const std::string& day, const std::vector<Booking>& entries) {
  last = {last.to, day, last.closing(), entries, last.number + 1};
  write(day + ".xml", last.camt());
  const Outcome outcome = run(fmt::format("import {0}.xml --at \"{0} 18:00\"", day));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out + outcome.err;
}

std::string BankedOffice::number_of(const std::string& member, const std::string& run) const {
  return csv(fmt::format("statement lines {} --account {}", run, member)).at(0).at("statement");
}

Record BankedOffice::entry(const std::string& reference) const {
  for (const Record& each : csv("bank entries")) {
    if (each.at("reference") == reference) return each;
  }
  throw std::runtime_error("there is no entry " + reference);
}

std::int64_t BankedOffice::standing(const std::string& member, const std::string& at) const {
  for (const Record& each : csv("ledger balances --at " + at)) {
    if (each.at("member") == member)
      return centavos(each.at("prepaid")) + centavos(each.at("owed")) - centavos(each.at("owes"));
  }
  return 0;
}

std::string BankedOffice::tool(const std::string& name, const std::string& words) {
  const std::string tuos = std::exchange(program, name);
  const Outcome outcome = run(words);
  program = tuos;
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  return outcome.out;
}

}  // namespace tuos::testing
