#pragma once

#include <string>
#include <vector>

#include "tools/io/documents/publication_folder.hpp"

namespace tuos {

// The pages of a publication. They have no script, and all their links are relative.

std::string version_page(const Manifest& manifest);

/// Needs the latest first. A checkpoint is named by its file.
std::string front_page(const std::vector<Manifest>& versions, const std::vector<std::string>& checkpoints);
/// The same for programs.
std::string catalogue_text(const std::vector<Manifest>& versions, const std::vector<std::string>& checkpoints);

/// What both kinds of page link to as style.css.
std::string public_style();

}  // namespace tuos
