#pragma once

#include "tools/app/import/plan.hpp"

namespace tuos {

// What an import says of its files.

/// A warning for each sort of file that is skipped. Refuses if there is nothing else in the import.
std::vector<Message> skipped_files(const ParsedFiles& files);

/// A warning for each option that no file of the import has a use for.
std::vector<Message> idle_read_options(const ParsedFiles& files, const ReadOptions& options);

/// Sentences on how files were taken, such as prices as final.
std::vector<Message> notes_on(const ParsedFiles& files);

/// A row for each kind of file.
Table receipt_table(const ParsedFiles& files, const Plan& whole);

/// These two need a plan that summarises. They give each file's kind, its totals and what it replaces.
Table file_table(const ParsedFiles& files, const Plan& whole);
std::vector<std::string> file_sentences(const ParsedFiles& files, const Plan& whole);

}  // namespace tuos
