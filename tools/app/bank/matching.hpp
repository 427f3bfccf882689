#pragma once

#include "projections/bank.hpp"
#include "tools/app/gate/unit_of_work.hpp"

// Matching the bank's entries.
namespace tuos {

/// Appends every match that is certain, and the receipts, reversals and returns that go with them. `view` has whatever
/// else the step has recorded, and `pending` its bank statements and entries. A record made from an entry names that
/// entry's file. Returns a sentence on what it did, and adds warnings.
Message match_what_is_certain(UnitOfWork& work, const LogView& view, std::span<const Event> pending,
                              std::vector<Message>& warnings);

/// What a person says of one entry. It gives one of `member`, `records`, `payout` and `as`.
struct MatchRequest {
  Position entry = 0;
  std::string member;
  std::string security;  ///< With a member: the id of a new cash security.
  std::vector<Position> records;
  std::optional<Position> payout;  ///< All the lines of this payment list.
  std::optional<MatchedAs> as;
  std::optional<Money> amount;  ///< Without a sign. Empty for all that is left.
  std::string reason;
};

Report match_entry(const Session& session, const MatchRequest& request);

/// Tries the entries in suspense again, as after an account was registered.
Report match_again(const Session& session);

/// Withdraws an entry's matches, and the records that they made. It is never matched automatically again.
Report unmatch_entry(const Session& session, Position entry, const std::string& reason);

/// Refuses a number that is no entry's.
const BankBook::Line& line_numbered(const BankBook& book, Position entry);

}  // namespace tuos
