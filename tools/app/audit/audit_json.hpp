#pragma once

#include <string>

#include "events/json.hpp"
#include "events/log.hpp"

// How hashes, heads and proofs are written in checkpoints, proof files and audit packs.

namespace tuos {

Json head_json(const Head& head);
Head head_from(const Json& json);
Json proof_json(const Proof& proof);
Proof proof_from(const Json& json);
Hash hash_from(const Json& json);

/// Parses a file whose member "format" must be `family` and "-1", and passes it to `read`. Refuses any other file, and
/// one that `read` finds malformed.
void read_json_file(const std::string& path, std::string_view family, const std::function<void(const Json&)>& read);

}  // namespace tuos
