#include "settlement/gap.hpp"

#include "domain/errors.hpp"

namespace tuos {

bool Gaps::stop_any_run() const {
  return std::ranges::any_of(noted_, [](const auto& gap) { return stops_any_run(std::get<0>(gap.first)); });
}

std::vector<Gap> Gaps::list() const {
  std::vector<Gap> all;
  for (const auto& [key, slots] : noted_) all.push_back({std::get<0>(key), std::get<1>(key), std::get<2>(key), slots});
  return all;
}

std::string GapSummary::text() const {
  constexpr auto lacks = name_list(
      "has no price", "has no reading", "has had no re-run prices", "has no owner", "has no registration",
      "has neither a reading nor a schedule", "has no region", "names a host or off-take point that is not registered",
      "has no history for an administered price, so an interim price must be ordered,", "is not in a Links file",
      "has neither a reading nor an HVDC schedule", "has no reserve price",
      "needs exactly one account of that category", "must name its node in its contracts, having none or several,",
      "has no node in the contract's settlement region",
      "lacks the earlier prices, before capping, on which the secondary cap rests");
  static_assert(lacks.size() == names_of(Missing{}).size());
  return fmt::format("{} {} in {} ({})", subject, lacks.at(static_cast<std::size_t>(what)),
                     counted(intervals, "interval"), span.text());
}

std::vector<GapSummary> summarise(const std::vector<Gap>& gaps) {
  Gaps merged;
  merged.add(gaps);
  std::vector<GapSummary> summaries;
  for (const Gap& gap : merged.list()) {
    if (summaries.empty() || summaries.back().what != gap.what || summaries.back().subject != gap.subject) {
      summaries.push_back({gap.what, gap.subject, 0, {.first = {gap.day, first_slot(gap.slots)}}});
    }
    summaries.back().intervals += gap.slots.count();
    for_each_slot(gap.slots, [&](int slot) { summaries.back().span.last = {gap.day, slot}; });
  }
  return summaries;
}

void refuse_gaps(const std::vector<Gap>& gaps, bool estimates_allowed, const std::string& action) {
  constexpr std::size_t most_listed = 20;
  std::vector<GapSummary> stopping = summarise(gaps);
  if (estimates_allowed) std::erase_if(stopping, [](const GapSummary& gap) { return !stops_any_run(gap.what); });
  if (stopping.empty()) return;
  Message list;
  for (std::size_t i = 0; i < std::min(stopping.size(), most_listed); ++i) list += "\n  " + stopping[i].text();
  if (stopping.size() > most_listed)
    list += compose("\n  and {} more, which {} lists", stopping.size() - most_listed,
                    advice(Op::status, {Input("period")}));
  const auto lacks = [&](Missing what) { return std::ranges::count(stopping, what, &GapSummary::what) > 0; };
  if (lacks(Missing::rerun))
    list += compose("\nIf a re-run changed no price, end its notice with {}.", advice(Op::pricing_error_end));
  list += "\nImport what is missing";
  if (lacks(Missing::reading) || lacks(Missing::estimate))
    list += ", or for readings see " + advice(Op::meters_substitute);
  throw Refusal("cannot {}: the data has gaps{}.", action, list);
}

}  // namespace tuos
