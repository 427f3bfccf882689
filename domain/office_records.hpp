#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/date.hpp"
#include "domain/names.hpp"
#include "domain/period.hpp"
#include "domain/provenance.hpp"

namespace tuos {

/// Only its letters and digits, in upper case. Banks drop or add the rest as they please.
std::string squeezed(std::string_view text);

enum class BankUse : std::uint8_t {
  main,   ///< A member is paid into it, and the operator pays from it.
  other,  ///< A member only pays from it. The operator's holds market money too, such as deposits.
  fees    ///< The operator's own, into which its fees are paid.
};
constexpr auto names_of(BankUse /*tag*/) { return name_list("main", "other", "fees"); }

struct BankAccount {
  std::string number;
  std::string holder;
  std::string bank;  ///< Its BIC.
  std::string name;
  BankUse use = BankUse::main;
  DateRange days;
  bool operator==(const BankAccount&) const = default;
};

/// The columns of a bank statement that is a table.
enum class BankColumn : std::uint8_t {
  account,
  booked,
  balance,
  amount,
  money_in,
  money_out,
  time,
  reference,
  text,
  payer,
  payer_account,
  status
};
constexpr auto names_of(BankColumn /*tag*/) {
  return name_list("statement_of", "booked", "balance", "amount", "money_in", "money_out", "time", "reference", "text",
                   "payer", "payer_account", "status");
}

/// What a bank calls those columns in the statements of one account.
struct BankLayout {
  std::string id;                     ///< The account's number.
  std::vector<std::string> headings;  ///< In the order of BankColumn. Blank for one that it lacks.
  std::string date_order;             ///< Or blank.
  bool operator==(const BankLayout&) const = default;
};

/// The office's own code for an account of the journal, and for all the accounts below it.
struct AccountCode {
  std::string id;
  std::string code;
  bool operator==(const AccountCode&) const = default;
};

/// A calendar month is named like a billing period, and has other days.
DateRange calendar_days(Period month);
inline Period calendar_month(Date day) { return {day.year(), day.month()}; }

/// The journal up to a month's end is fixed. The event after it holds the rows.
struct MonthClose {
  Period month;
  Date from = dawn;  ///< The first close takes in all that came before it.
  std::string sha256;
};

/// What the office keeps on file for its bank and its accounts. No amount that is billed depends on it.
struct OfficeRecords {
  ByName<Recorded<BankAccount>> bank_accounts;  ///< By squeezed number.
  ByName<Recorded<BankLayout>> layouts;
  ByName<Recorded<AccountCode>> codes;
  std::map<Period, Recorded<MonthClose>> closes;

  /// By a number as a bank writes it, which may have the bank's code before it or the currency after. Or null.
  const BankAccount* account(std::string_view number) const;
  /// By holder: the account of that use on a day. Of several, the one that began last counts, and then the one that
  /// was entered last.
  ByName<BankAccount> in_use(BankUse use, Date day) const;
  /// Where each is paid on a day. Empty while the operator has no account to pay from, and so keeps no register.
  std::optional<ByName<BankAccount>> payees(Date day) const;
  /// Blank if it has none.
  std::string code_of(std::string_view ledger_account) const;
  /// The last day that is closed, or dawn.
  Date closed_to() const { return closes.empty() ? dawn : calendar_days(closes.rbegin()->first).to; }
};

}  // namespace tuos
