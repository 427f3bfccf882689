#pragma once

#include <set>

#include "tests/support/office.hpp"

namespace tuos::testing {

/// A file's header, and the rows that have one of these names in a cell. Empty if there is none.
std::string rows_naming(const std::string& text, const std::set<std::string>& names);

/// One account's lines, without memos.
Centavos lines_of(const std::string& account, const Records& rows);

/// Whether both have each line to within two centavos, but for some charges.
::testing::AssertionResult within_two_centavos(Centavos ours, const Centavos& theirs, const std::set<std::string>& but);

}  // namespace tuos::testing
