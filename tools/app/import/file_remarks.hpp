#pragma once

#include <vector>

#include "tools/app/import/parse_file.hpp"

// What an import says of its files as wholes. Files of which the same is said are named together.

namespace tuos {

/// A warning for each sort of file that is skipped. Refuses if there is nothing else in the import.
std::vector<Message> skipped_files(const ParsedFiles& files);

/// Sentences for the receipt on how files were taken, such as prices as final.
std::vector<Message> notes_on(const ParsedFiles& files);

}  // namespace tuos
