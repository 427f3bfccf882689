#pragma once

#include "tests/support/office.hpp"

namespace tuos::testing {

/// An entry as a test's bank books it.
struct Booking {
  std::string booked;  ///< A day, or a day and a time.
  std::int64_t centavos = 0;
  std::string reference;
  std::string text;
  std::string payer_account;
};

struct Sent {
  std::string from;
  std::string to;
  std::int64_t opening = 0;
  std::vector<Booking> entries;
  int number = 0;

  std::int64_t closing() const;
  /// The same statement of the account 0011-2233-44 in each format.
  std::string camt() const;
  std::string mt940() const;
  std::string table() const;
};

/// Two sellers and four buyers that trade by other charges, with their bank accounts. BAYO has none. June's final bills
/// CAPIZ 1,120,000 for ALON, and DANAO 560,000 for BAYO, with VAT. It falls due on 27 July at 15:00.
class BankedOffice : public Office {
 public:
  BankedOffice();

  void load(const std::string& text, const std::string& at) const;
  /// Imports a statement in camt.053 that follows the last, and returns all that was printed.
  std::string bank_sends(const std::string& day, const std::vector<Booking>& entries);

  std::string number_of(const std::string& member, const std::string& run = "2026-06-F") const;
  /// By the bank's reference.
  Record entry(const std::string& reference) const;
  /// What it has prepaid and is owed, less what it owes.
  std::int64_t standing(const std::string& member, const std::string& at) const;

  /// Runs another program in the folder, which must succeed.
  std::string tool(const std::string& name, const std::string& words);

  Sent last{.to = "2026-07-01"};
};

}  // namespace tuos::testing
