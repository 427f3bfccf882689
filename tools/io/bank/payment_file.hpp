#pragma once

#include "domain/bank_records.hpp"
#include "tools/io/documents/table.hpp"

namespace tuos {

/// Transfers that go to the bank together.
struct PaymentFile {
  struct Transfer {
    std::string reference;
    BankAccount to;
    Money amount;
    std::string purpose;
  };
  std::string id;  ///< The same whenever it is printed, so that the bank can refuse a second copy.
  Moment made;
  BankAccount from;
  std::vector<Transfer> transfers;

  Money control_total() const;
  /// The columns of a payment list, and after them each payee's account, the id and the control total.
  Table table() const;
  /// ISO 20022 pain.001.001.09. Refuses a file with no transfer, or with a reference that does not fit.
  std::string pain_001() const;
};

}  // namespace tuos
