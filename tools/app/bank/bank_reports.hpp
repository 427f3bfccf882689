#pragma once

#include "projections/bank.hpp"
#include "tools/app/gate/reply.hpp"

namespace tuos {

/// The entries, the latest first, and what each is matched to.
Report list_bank_entries(const LogView& view, bool only_unmatched);

/// One entry with its matches, and the steps that are open.
Reply bank_entry_page(const LogView& view, Position entry);

/// The statements of each account, with a warning for each that is missing.
Report list_bank_statements(const LogView& view);

/// The register: one holder's accounts, or all.
Report list_bank_accounts(const LogView& view, const std::string& member, Date today);

/// From the members' ledger to the bank's balance at the end of a day. It finds a difference if an item is unexplained.
Report reconcile_bank(const LogView& view, Date day);

}  // namespace tuos
