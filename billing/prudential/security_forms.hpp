#pragma once

#include "billing/cash/books.hpp"

namespace tuos {

// Rules 3.15.3, on the books before a security is posted.

/// Only a member with a clean record may post a new security that is not cash.
bool needs_clean_record(const CashRecords& before, const Security& security);

/// Why the member cannot post such a security, or nothing.
std::string fault_in_form(const Books& before, const Security& security, Moment at);

}  // namespace tuos
