#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace tuos::testing {

/// Feeds bytes to the file readers, the workbook reader or the event decoder, as the first byte selects, and takes
/// whatever they accept on through planning and settlement. Returns whether they were accepted. It throws only for a
/// fault in Tuos: anything but a clear refusal, or an event that does not read back.
bool try_bytes(std::string_view bytes);

/// Good inputs for each of the three, from every kind of file and event.
std::vector<std::string> fuzz_seeds();

}  // namespace tuos::testing
