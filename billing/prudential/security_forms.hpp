#pragma once

#include "billing/cash/books.hpp"

namespace tuos {

// Rules 3.15.3, on the books before a security is posted.

/// Only a member with a clean record may post a new security that is not cash.
bool needs_clean_record(const CashRecords& before, const Security& security);

/// By id: why a member cannot post such a security. The ledger is drawn up once for each day on which any begins.
ByName<std::string> faults_in_form(const Books& before, std::vector<Security> securities, Moment at);

}  // namespace tuos
