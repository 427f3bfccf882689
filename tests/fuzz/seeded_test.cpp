#include <random>

#include <gtest/gtest.h>

#include "events/bytes.hpp"
#include "tests/fuzz/targets.hpp"

namespace tuos::testing {
namespace {

TEST(Fuzz, EverySeedIsAccepted) {
  for (const std::string& seed : fuzz_seeds()) EXPECT_TRUE(try_bytes(seed)) << seed;
}

TEST(Fuzz, DamagedFilesAndEventsAreRefusedClearlyOrReadBackWhole) {
  const std::vector<std::string> pieces{",",   "\"",   "\n",    "\r",   ";", "-",  "0", "99999999999999999999",
                                        "E99", "\xFF", "24:00", "2999", "<", "()", ""};
  std::mt19937 random(7);
  int accepted = 0;
  int refused = 0;
  for (const std::string& seed : fuzz_seeds()) {
    for (int trial = 0; trial < 60; ++trial) {
      std::string bytes = seed;
      const std::size_t at = 1 + random() % (bytes.size() - 1);
      if (trial % 2 == 0) {
        bytes[at] = static_cast<char>(bytes[at] ^ (1 << random() % 8));
      } else {
        const std::size_t cut = random() % 3;
        bytes.replace(at, cut, pieces[random() % pieces.size()]);
      }
      ASSERT_NO_THROW(++(try_bytes(bytes) ? accepted : refused)) << to_hex(bytes);
    }
  }
  EXPECT_GT(accepted, 200);
  EXPECT_GT(refused, 200);
}

}  // namespace
}  // namespace tuos::testing
