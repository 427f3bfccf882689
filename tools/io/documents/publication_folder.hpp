#pragma once

#include <string>
#include <vector>

#include "domain/moment.hpp"
#include "events/publication_events.hpp"

namespace tuos {

// A folder of public files, as a web server hosts it:
//
//   index.html, publications.json     what the folder holds, with style.css
//   2026-06/v1/                       a version, with its index.html and manifest.json
//   2026-06/v1/2026-05-26/prices.csv
//   checkpoints/1234.json

struct PublishedFile {
  std::string path;  ///< Within its version.
  std::string sha256;
  std::int64_t bytes = 0;
  bool is_input = false;  ///< Whether `import` takes it.
};

struct Manifest {
  PublishedVersion of;  ///< Its folder is not published.
  std::string root;     ///< Of the log at its position.
  Moment at;
  std::string reason;
  std::vector<std::string> notes;
  std::vector<PublishedFile> files;

  std::string place() const { return fmt::format("{}/v{}", of.subject, of.version); }
};

constexpr const char* manifest_name = "manifest.json";
constexpr const char* catalogue_name = "publications.json";

std::string manifest_text(const Manifest& manifest);
/// Whether a folder is a version's, or holds versions.
bool is_version_folder(const std::string& folder);
bool is_publication_folder(const std::string& folder);
/// Whether a name at the top of such a folder is one of its pages or lists.
bool is_front_matter(std::string_view name);
/// Whether a path below such a folder is one that `publish` wrote.
bool is_published_path(const std::string& folder, const std::string& path);
/// Refuses one that is damaged.
Manifest read_manifest(const std::string& version_folder);
/// Those of the versions in a folder, the latest subject and version first.
std::vector<Manifest> manifests_in(const std::string& folder);

struct PublishedInputs {
  std::vector<std::string> paths;
  std::vector<std::string> notes;  ///< Those of the versions from which a day is taken, each with its version.
};

/// The files to import from some versions. A day's come from the version that was made for its latest run, or else
/// from the newest that has it, and the undated ones from the newest of all. Refuses a file that is not as published.
PublishedInputs published_inputs(const std::vector<std::string>& version_folders);

}  // namespace tuos
