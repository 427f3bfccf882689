#include "tools/io/readers/problems.hpp"

#include "domain/errors.hpp"
#include "domain/names.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

constexpr std::size_t most_of_a_sort = 10;
constexpr std::size_t most_sorts = 100;

Message line_for(const Problem& problem) {
  std::string text = "\n  " + printable(problem.file);
  if (problem.line > 0) text += fmt::format(", line {}", problem.line);
  if (!problem.column.empty()) text += ", column " + printable(problem.column);
  return text + ": " + problem.cause;
}

}  // namespace

void Problems::Sort::keep(Problem problem) {
  std::multiset<Problem>& first = first_by_file[problem.file];
  first.insert(std::move(problem));
  if (first.size() > most_of_a_sort) first.erase(std::prev(first.end()));
}

/// Every file's first, then every file's second, and so on.
std::multiset<Problem> Problems::Sort::samples() const {
  std::multiset<Problem> chosen;
  for (std::size_t turn = 0; turn < most_of_a_sort; ++turn) {
    for (const auto& [file, first] : first_by_file) {
      if (turn < first.size() && chosen.size() < most_of_a_sort)
        chosen.insert(*std::next(first.begin(), static_cast<std::ptrdiff_t>(turn)));
    }
  }
  return chosen;
}

Problems::Sort* Problems::sort_of(const Likeness& likeness) {
  return sorts_.size() < most_sorts || sorts_.contains(likeness) ? &sorts_[likeness] : nullptr;
}

void Problems::add(Problem problem) {
  ++count_;
  has_one_of_size_ |= problem.is_of_size;
  Sort* sort = sort_of({problem.column, problem.finder.file_name(), problem.finder.line()});
  if (sort == nullptr) return;
  ++sort->count;
  sort->keep(std::move(problem));
}

void Problems::add(const Problems& more) {
  count_ += more.count_;
  has_one_of_size_ |= more.has_one_of_size_;
  for (const auto& [likeness, theirs] : more.sorts_) {
    Sort* sort = sort_of(likeness);
    if (sort == nullptr) continue;
    sort->count += theirs.count;
    for (const auto& entry : theirs.first_by_file) {
      for (const Problem& problem : entry.second) sort->keep(problem);
    }
  }
}

void Problems::refuse_if_any(std::string_view outcome, const Message& then) const {
  if (count_ == 0) return;
  // A sort that is shown in part stays together, in the place of its first problem.
  std::multimap<Problem, Message> paragraphs;
  std::size_t untold = count_;
  for (const auto& [likeness, sort] : sorts_) {
    untold -= sort.count;
    const std::multiset<Problem> samples = sort.samples();
    if (samples.size() == sort.count) {
      for (const Problem& problem : samples) paragraphs.emplace(problem, line_for(problem));
      continue;
    }
    Message text;
    for (const Problem& problem : samples) text += line_for(problem);
    text += fmt::format("\n  and {} more like these, making {} in {}", sort.count - samples.size(), sort.count,
                        counted(sort.first_by_file.size(), "file"));
    paragraphs.emplace(*samples.begin(), text);
  }
  Message list;
  for (const auto& entry : paragraphs) list += entry.second;
  if (untold > 0) list += fmt::format("\n  and {} more", untold);
  throw Refusal("{}, because of {}:{}\nPut these right, and {}.", outcome, counted(count_, "problem"), list, then);
}

std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 70;
  return "'" + printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

}  // namespace tuos
