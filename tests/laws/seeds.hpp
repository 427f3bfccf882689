#pragma once

#include <cstdlib>
#include <functional>
#include <iostream>

#include <gtest/gtest.h>

#include "tests/laws/back_office.hpp"

namespace tuos::testing {

/// Tries every `parts`-th seed from `part` on, until one fails. TUOS_HISTORIES sets how many there are in all, and
/// TUOS_SEED tries one alone. Returns whether it tried them all.
inline bool try_seeds(int usual, int part, int parts, const std::function<void(int seed)>& attempt) {
  if (const char* seed = std::getenv("TUOS_SEED")) {
    attempt(std::stoi(seed));
    return false;
  }
  const char* asked = std::getenv("TUOS_HISTORIES");
  const int histories = asked == nullptr ? usual : std::stoi(asked);
  for (int seed = part; seed < histories && !::testing::Test::HasFailure(); seed += parts) attempt(seed);
  return !::testing::Test::HasFailure();
}

/// If the test has failed, it prints how the office got there. Returns whether it has.
inline bool tell_failure(const BackOffice& office, int seed) {
  if (!::testing::Test::HasFailure()) return false;
  for (const Command& each : office.recorded()) std::cout << each.text() << '\n';
  ADD_FAILURE() << "seed " << seed;
  return true;
}

}  // namespace tuos::testing
