#include "tools/io/bank/payment_file.hpp"

#include <fmt/format.h>

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/io/documents/html.hpp"

namespace tuos {
namespace {

/// At most so many characters, as XML can hold them.
std::string fitted(std::string_view given, std::size_t most) {
  const std::string text = printable(given);
  std::string kept;
  for (std::string_view rest = text; !rest.empty() && most > 0; --most) {
    const Character next = first_character(rest);
    kept += next.code == 0xFFFE || next.code == 0xFFFF ? "?" : rest.substr(0, next.length);
    rest.remove_prefix(next.length);
  }
  return escaped(kept);
}

std::string whole_id(const std::string& id) {
  constexpr std::size_t most = 35;
  if (character_count(id) > most)
    throw Refusal("pain.001 takes a reference of up to {} characters, and '{}' is longer", most, printable(id));
  return fitted(id, most);
}

/// `side` is Dbtr or Cdtr.
std::string party_xml(std::string_view side, const BankAccount& account) {
  return fmt::format("<{0}><Nm>{1}</Nm></{0}><{0}Acct><Id><Othr><Id>{2}</Id></Othr></Id></{0}Acct>", side,
                     fitted(account.name, 140), squeezed(account.number));
}

std::string agent_xml(std::string_view side, const BankAccount& account) {
  return fmt::format("<{0}Agt><FinInstnId><BICFI>{1}</BICFI></FinInstnId></{0}Agt>", side, fitted(account.bank, 11));
}

}  // namespace

Money PaymentFile::control_total() const {
  Money total;
  for (const Transfer& each : transfers) total += each.amount;
  return total;
}

Table PaymentFile::table() const {
  Table table{{"reference"},    {"member"}, {"amount", Cells::decimal},       {"value_date"}, {"payee"}, {"bank"},
              {"bank_account"}, {"list"},   {"control_total", Cells::decimal}};
  const std::string total = control_total().text();
  for (const Transfer& each : transfers)
    table.add({each.reference, each.to.holder, each.amount.text(), made.date().text(), each.to.name, each.to.bank,
               each.to.number, id, total});
  return table;
}

std::string PaymentFile::pain_001() const {
  if (transfers.empty()) throw Refusal("a pain.001 file cannot be empty, and there is nothing to send to the bank");
  const std::string totals =
      fmt::format("<NbOfTxs>{}</NbOfTxs><CtrlSum>{}</CtrlSum>", transfers.size(), control_total().text());
  std::string xml = fmt::format(R"(<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:pain.001.001.09">
<CstmrCdtTrfInitn>
<GrpHdr><MsgId>{0}</MsgId><CreDtTm>{1}+08:00</CreDtTm>{2}<InitgPty><Nm>{3}</Nm></InitgPty></GrpHdr>
<PmtInf>
<PmtInfId>{0}</PmtInfId><PmtMtd>TRF</PmtMtd>{2}<ReqdExctnDt><Dt>{4}</Dt></ReqdExctnDt>
{5}{6}
)",
                                whole_id(id), made.precise_text().substr(0, 19), totals, fitted(from.name, 140),
                                made.date().text(), party_xml("Dbtr", from), agent_xml("Dbtr", from));
  for (const Transfer& each : transfers) {
    xml += fmt::format(R"(<CdtTrfTxInf>
  <PmtId><EndToEndId>{}</EndToEndId></PmtId><Amt><InstdAmt Ccy="PHP">{}</InstdAmt></Amt>
  {}{}
  <RmtInf><Ustrd>{}</Ustrd></RmtInf>
</CdtTrfTxInf>
)",
                       whole_id(each.reference), each.amount.text(), agent_xml("Cdtr", each.to),
                       party_xml("Cdtr", each.to), fitted(each.purpose + " " + each.reference, 140));
  }
  return xml + "</PmtInf>\n</CstmrCdtTrfInitn>\n</Document>\n";
}

}  // namespace tuos
