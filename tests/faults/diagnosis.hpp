#pragma once

#include "tests/support/office.hpp"

namespace tuos::testing {

/// The row that `doctor` gives for one check.
inline Record finding(const Office& office, const std::string& check) {
  for (const Record& row : parse_csv(office.run("doctor --format csv").out)) {
    if (row.at("check") == check) return row;
  }
  throw std::runtime_error("doctor has no check " + check);
}

inline std::string diagnosis_of(const Office& office, const std::string& check) {
  const Record row = finding(office, check);
  return row.at("result") + ": " + row.at("found");
}

}  // namespace tuos::testing
