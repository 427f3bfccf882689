#pragma once

#include "projections/log_view.hpp"
#include "tools/io/bank/payment_file.hpp"

// What the bank is told to pay.
namespace tuos {

/// The payout or the refund that was recorded as a batch, to the accounts that were registered then. Empty if the
/// operator had none to pay from. Refuses a refund to a member that had none.
std::optional<PaymentFile> payment_file_of(const LogView& now, Position batch);

/// A payout's list, with the accounts if they were registered. Without them, a line that came back is left out.
Table payment_list(const LogView& now, Position batch);

/// A name that ends in .xml asks for pain.001, and any other for CSV.
bool asks_for_pain(const std::string& file_name);

/// Refuses pain.001 for a batch that has no payment file.
std::string payment_file_bytes(const LogView& now, Position batch, const std::string& file_name);

/// A caution for each of these members whose account is not the one that it was last paid into, or else was first
/// given.
std::vector<Message> changed_account_cautions(const LogView& now, const std::set<std::string>& members, Date day);

}  // namespace tuos
