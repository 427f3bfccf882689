#pragma once

#include <string>
#include <vector>

#include "domain/shared_amount.hpp"
#include "events/event.hpp"

namespace tuos {

/// A version of the public files of a day or a period. The files themselves are not in the log.
struct PublishedVersion {
  std::string subject;  ///< Such as 2026-06, or 2026-06-25.
  int version = 1;
  DateRange days;
  std::vector<std::string> runs;  ///< Those that it was made for. With none it shows the log as it stood.
  Position position = 0;          ///< Of the log when it was made.
  std::string sha256;             ///< Of the files' names and digests.
  std::string folder;             ///< Where they were put.
};

Event to_event(const PublishedVersion& published);
PublishedVersion read_published_version(const Event& event);

/// All of a day's, which replace any that it had.
Event to_event(const std::vector<SharedAmount>& amounts, Date day);
std::vector<SharedAmount> read_shared_amounts(const Event& event);

}  // namespace tuos
