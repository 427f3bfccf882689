#include "tools/readers/problems.hpp"

#include <algorithm>

#include "domain/errors.hpp"
#include "domain/names.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {
constexpr std::size_t most_kept = 100;
}

void Problems::add(Problem problem) {
  ++count_;
  kept_.push_back(std::move(problem));
  if (kept_.size() > 10 * most_kept) keep_first();
}

void Problems::add(const Problems& more) {
  for (const Problem& problem : more.kept_) add(problem);
  count_ += more.count_ - more.kept_.size();
}

void Problems::keep_first() {
  std::sort(kept_.begin(), kept_.end());
  kept_.resize(std::min(kept_.size(), most_kept));
}

void Problems::refuse_if_any() {
  if (count_ == 0) return;
  keep_first();
  std::string list;
  for (const Problem& problem : kept_) {
    list += "\n  " + printable(problem.file);
    if (problem.line > 0) list += fmt::format(", line {}", problem.line);
    if (!problem.column.empty()) list += ", column " + printable(problem.column);
    list += ": " + problem.cause;
  }
  if (count_ > kept_.size()) list += fmt::format("\n  and {} more", count_ - kept_.size());
  throw Refusal("nothing was imported, because of {}:{}\nPut these right, and import all the files again.",
                counted(count_, "problem"), list);
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 70;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

}  // namespace tuos
