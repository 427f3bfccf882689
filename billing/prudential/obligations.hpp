#pragma once

#include "billing/prudential/standing.hpp"

namespace tuos {

/// A member's trading that no run has billed yet.
struct UnbilledTrading {
  Money estimate;              ///< With tax. It is negative if the member has nothing to pay.
  std::vector<Date> left_out;  ///< The days on which it had a node, and which cannot be settled.
};

/// All that a member owes or will be billed for what it has done, with nothing that it is owed set against that.
struct Obligations {
  /// Needs a ledger as known at `at`.
  Obligations(const Books& books, const Ledger& ledger, const std::string& member, Moment at,
              const UnbilledTrading& trading = {});

  Standing standing;
  Money interest;     ///< Default interest that has run and is not yet charged.
  Money unbilled;     ///< Never negative.
  Money on_hold;      ///< What a release will have it pay, before tax.
  Money written_off;  ///< And not recovered.
  Money overdue;      ///< The part of its unpaid bills and their interest that is past its time or owed back.
  Money owed_to_it;   ///< In either market, and not yet paid out.

  Money total() const { return standing.unpaid + interest + standing.preliminary + unbilled + on_hold + written_off; }
  /// The parts of the total in words, such as "PHP 10.00 unpaid, PHP 5.00 unbilled".
  std::string parts() const;
};

}  // namespace tuos
