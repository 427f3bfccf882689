#include "tools/io/documents/publication_folder.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include "domain/text.hpp"
#include "events/bytes.hpp"
#include "events/fields.hpp"
#include "events/sha256.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

void fields(auto& field, PublishedFile& file) {
  field("path", file.path);
  field("sha256", file.sha256);
  field("bytes", file.bytes);
  field("import", file.is_input);
}

void fields(auto& field, Manifest& manifest) {
  field("of", manifest.of.subject);
  field("version", manifest.of.version);
  field("first_day", manifest.of.days.from);
  field("last_day", manifest.of.days.to);
  field("runs", manifest.of.runs);
  field("published", manifest.at);
  field("reason", manifest.reason);
  field("notes", manifest.notes);
  field("position", manifest.of.position);
  field("root", manifest.root);
  field("sha256", manifest.of.sha256);
  field("files", manifest.files);
}

namespace {

constexpr const char* manifest_format = "tuos-publication-1";

bool has_format(const std::string& path) {
  return std::filesystem::is_regular_file(path) && read_file(path).find(manifest_format) != std::string::npos;
}

}  // namespace

std::string manifest_text(const Manifest& manifest) {
  return to_json(manifest).set("format", manifest_format).pretty() + "\n";
}

bool is_version_folder(const std::string& folder) { return has_format(folder + "/" + manifest_name); }

bool is_publication_folder(const std::string& folder) { return path_exists(folder + "/" + catalogue_name); }

bool is_front_matter(std::string_view name) {
  return name == "index.html" || name == "style.css" || name == catalogue_name || name == "checkpoints";
}

bool is_published_path(const std::string& folder, const std::string& path) {
  const std::filesystem::path whole(path);
  const std::vector<std::filesystem::path> parts(whole.begin(), whole.end());
  const auto is_plain = [](const std::string& part) {
    return !part.empty() && part == safe_file_name(part) && part[0] != '.';
  };
  if (parts.empty() || !std::ranges::all_of(parts, is_plain) || !is_publication_folder(folder)) return false;
  if (parts.size() == 1) return is_front_matter(path);
  if (parts[0] == "checkpoints") return parts.size() == 2 && whole.extension() == ".json";
  const std::string version = parts[0] / parts[1];
  if (parts.size() == 2 || !is_version_folder(folder + "/" + version)) return false;
  const std::string name = path.substr(version.size() + 1);
  return name == "index.html" || name == manifest_name ||
         std::ranges::count(read_manifest(folder + "/" + version).files, name, &PublishedFile::path) > 0;
}

Manifest read_manifest(const std::string& version_folder) {
  const std::string path = version_folder + "/" + manifest_name;
  try {
    auto manifest = from_body<Manifest>(read_file(path));
    if (!Period::parse(manifest.of.subject) && !Date::parse(manifest.of.subject))
      throw Discrepancy("it is of no period or day");
    for (const PublishedFile& file : manifest.files) {
      if (file.path.find("..") != std::string::npos) throw Discrepancy("it names a file outside its folder");
    }
    return manifest;
  } catch (const Discrepancy& fault) {
    throw Refusal("{} is damaged: {}; fetch it again", printable(path), fault.message());
  }
}

std::vector<Manifest> manifests_in(const std::string& folder) {
  namespace fs = std::filesystem;
  std::vector<Manifest> all;
  for (const fs::path& subject : fs::directory_iterator(folder)) {
    const std::string name = subject.filename().string();
    if (!fs::is_directory(subject) || (!Period::parse(name) && !Date::parse(name))) continue;
    for (const fs::path& version : fs::directory_iterator(subject)) {
      if (!is_version_folder(version)) continue;
      Manifest manifest = read_manifest(version);
      if (manifest.place() == name + "/" + version.filename().string()) all.push_back(std::move(manifest));
    }
  }
  std::ranges::sort(all, std::greater(),
                    [](const Manifest& each) { return std::tie(each.of.days.to, each.of.subject, each.of.version); });
  return all;
}

PublishedInputs published_inputs(const std::vector<std::string>& version_folders) {
  std::map<std::string, Manifest> versions;
  for (const std::string& folder : version_folders) versions[folder] = read_manifest(folder);
  // By the day's folder, which is blank for the undated files.
  using Rank = std::tuple<bool, Position, std::string>;
  std::map<std::string, Rank> best;
  const auto part_of = [](const PublishedFile& file) { return file.path.substr(0, file.path.find('/') + 1); };
  for (const auto& [folder, manifest] : versions) {
    for (const PublishedFile& file : manifest.files) {
      Rank& rank = best[part_of(file)];
      rank = std::max(rank, Rank{!part_of(file).empty() && !manifest.of.runs.empty(), manifest.of.position, folder});
    }
  }
  PublishedInputs inputs;
  for (const auto& [folder, manifest] : versions) {
    bool gives_a_day = false;
    for (const PublishedFile& file : manifest.files) {
      if (!file.is_input || std::get<std::string>(best.at(part_of(file))) != folder) continue;
      gives_a_day |= !part_of(file).empty();
      const std::string& path = inputs.paths.emplace_back(folder + "/" + file.path);
      if (!path_exists(path) || to_hex(sha256({read_file(path)})) != file.sha256) {
        throw Refusal("nothing was imported: {} is {}; fetch it again", printable(path),
                      path_exists(path) ? "not the file that was published" : "missing from the publication");
      }
    }
    if (gives_a_day && !manifest.notes.empty())
      inputs.notes.push_back(fmt::format("{} says: {}", manifest.place(), printable(joined(manifest.notes, " "))));
  }
  return inputs;
}

}  // namespace tuos
