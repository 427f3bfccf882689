#include "settlement/gap.hpp"

#include "domain/errors.hpp"
#include "domain/period.hpp"

namespace tuos {

std::string GapSummary::text() const {
  const std::string when = intervals == 1 ? first.text() : first.text() + " to " + last.text();
  return fmt::format("{} has no {} in {} ({})", subject, what == Missing::account ? "registration" : name_of(what),
                     counted(intervals, "interval"), when);
}

std::vector<GapSummary> summarise(const std::vector<Gap>& gaps) {
  std::map<std::pair<Missing, std::string>, GapSummary> summaries;
  for (const Gap& gap : gaps) {
    const GapSummary opening{gap.what, gap.subject, 0, {gap.day, first_slot(gap.slots)}};
    GapSummary& summary = summaries.try_emplace({gap.what, gap.subject}, opening).first->second;
    summary.intervals += gap.slots.count();
    for_each_slot(gap.slots, [&](int slot) { summary.last = {gap.day, slot}; });
  }
  std::vector<GapSummary> result;
  for (auto& entry : summaries) result.push_back(std::move(entry.second));
  return result;
}

void refuse_gaps(const std::vector<Gap>& gaps, bool estimates_allowed, const std::string& action) {
  constexpr std::size_t most_listed = 20;
  std::vector<GapSummary> stopping = summarise(gaps);
  if (estimates_allowed) std::erase_if(stopping, [](const GapSummary& gap) { return gap.what == Missing::reading; });
  if (stopping.empty()) return;
  std::string list;
  for (std::size_t i = 0; i < std::min(stopping.size(), most_listed); ++i) list += "\n  " + stopping[i].text();
  if (stopping.size() > most_listed) list += fmt::format("\n  and {} more", stopping.size() - most_listed);
  throw Refusal("cannot {}: the data has gaps{}\nImport what is missing. `tuos status {}` lists every gap.", action,
                list, Period::containing(gaps.front().day).text());
}

}  // namespace tuos
