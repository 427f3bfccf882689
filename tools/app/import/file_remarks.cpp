#include "tools/app/import/file_remarks.hpp"

#include <set>

#include "domain/errors.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

using PathsByRemark = std::map<Message, std::set<std::string>>;

std::string first_few(const std::set<std::string>& paths, std::size_t most) {
  std::vector<std::string> shown;
  for (auto at = paths.begin(); at != paths.end() && shown.size() < most; ++at) shown.push_back(printable(*at));
  if (shown.size() == paths.size()) return joined(shown);
  return joined(shown) + " and " + counted(paths.size() - shown.size(), "other file");
}

}  // namespace

std::vector<Message> skipped_files(const ParsedFiles& files) {
  PathsByRemark skipped;
  bool has_others = false;
  for (const auto& file : files) {
    if (!file->skipped_as.empty()) skipped[file->skipped_as].insert(file->path);
    has_others = has_others || file->kind != nullptr || file->problems.count() > 0;
  }
  std::vector<Message> warnings;
  Message list;
  for (const auto& [what, paths] : skipped) {
    warnings.push_back(
        compose("{}: skipped, as {} is {}", first_few(paths, 3), paths.size() == 1 ? "it" : "each", what));
    list += "\n  " + warnings.back();
  }
  if (!warnings.empty() && !has_others) {
    throw Refusal("nothing was imported, because no file is of a kind that Tuos records:{}", list);
  }
  return warnings;
}

std::vector<Message> notes_on(const ParsedFiles& files) {
  PathsByRemark noted;
  for (const auto& file : files) {
    for (const Message& note : file->notes) noted[note].insert(file->path);
  }
  std::vector<Message> sentences;
  for (const auto& [note, paths] : noted) sentences.push_back(compose("{}: {}.", first_few(paths, 1), note));
  return sentences;
}

}  // namespace tuos
