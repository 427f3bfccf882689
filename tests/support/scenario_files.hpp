#pragma once

#include "tests/support/office.hpp"

namespace tuos::testing {

std::vector<std::string> split(const std::string& text, char separator);

/// Writes a folder of tests/scenarios into the office, with a row for each interval of a range.
void copy_scenario(const Office& office, const std::string& scenario);

}  // namespace tuos::testing
