#pragma once

#include <optional>
#include <string>

#include "events/log.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// The log's size and root at one time, kept outside the database. Whoever holds one can tell if the log up to there
/// was later cut or rewritten.
struct Checkpoint {
  Head head;
  /// The roots of the perfect subtrees that make up the tree, largest first. They narrow down where a log differs.
  std::vector<Hash> peaks;
};

/// Checks the whole log first, so that a checkpoint never vouches for a damaged one. Signs if a key is named.
Report save_checkpoint(const Log& log, Position position, const std::string& path, const std::string& key_path);

/// Where to find a checkpoint, and the public key that must have signed it. Either may be empty.
struct CheckpointSource {
  std::string path;
  std::string public_key_path;
};

/// Throws Discrepancy if a key is named and its signature is missing or wrong. Adds a warning to `report` if there is
/// a signature and no key to check it with.
std::optional<Checkpoint> load_checkpoint(const CheckpointSource& source, Report& report);

}  // namespace tuos
