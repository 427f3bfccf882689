// The commands, routes and SQL views of a release keep working. tests/fixtures/format-2/README.md says what is held.

#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

TEST(ReleasedInterface, HasOnlyBeenAddedTo) {
  EXPECT_EQ(wait_for_process(start_process(
                {.command = {"/usr/bin/python3", "-B", "-m", "tests.released.interface", "--program", TUOS_PROGRAM},
                 .folder = source_path("")})),
            0);
}

}  // namespace
}  // namespace tuos::testing
