#pragma once

#include "domain/cash_records.hpp"
#include "domain/office_records.hpp"

// What the bank says, and what the office has made of it.
namespace tuos {

/// A booked line of a bank statement.
struct BankEntry {
  std::string key;  ///< The same on every statement that shows it. It is given when the account is known.
  std::string account;
  Moment booked;
  bool is_timed = false;
  Money amount;           ///< Money in is positive.
  std::string reference;  ///< The bank's own, or blank.
  std::string text;       ///< With any references that the payer gave.
  std::string party;
  std::vector<std::string> party_accounts;  ///< The payers', for money in.
  std::string code;                         ///< The bank's, for the kind of transaction.
  bool is_reversal = false;
};

/// What a statement says of itself.
struct BankStatement {
  std::string account;
  std::string id;
  std::int64_t number = 0;  ///< In the bank's sequence, or zero.
  DateRange days;
  Money opening;
  Money closing;
  std::vector<std::string> entries;  ///< Their keys.
  bool operator==(const BankStatement&) const = default;
};

/// What an entry, or a part of one, turned out to be.
enum class MatchedAs : std::uint8_t {
  charge,
  interest,
  own,       ///< The operator's own money.
  transfer,  ///< Between the operator's accounts, or money that came and went.
  record     ///< A receipt, a payout or another record of the books.
};
constexpr auto names_of(MatchedAs /*tag*/) { return name_list("charge", "interest", "own", "transfer", "record"); }

struct BankMatch {
  std::string entry;  ///< Its key.
  MatchedAs as = MatchedAs::record;
  Money amount;          ///< With the entry's sign.
  Position record = 0;   ///< As it is stored, zero stands for the event just before this one.
  bool made_it = false;  ///< The record was made from the entry, and goes if the match is withdrawn.
  std::string grounds;
};

/// Those in force, in the order of the log.
struct BankRecords {
  std::vector<Timed<BankStatement>> statements;
  std::vector<Timed<BankEntry>> entries;
  std::vector<Timed<BankMatch>> matches;
  ByName<Position> withdrawn;  ///< By entry: its latest match that a person has withdrawn.
};

}  // namespace tuos
