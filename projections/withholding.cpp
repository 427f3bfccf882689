#include "projections/withholding.hpp"

#include "events/in_force.hpp"
#include "events/json.hpp"
#include "events/reference_events.hpp"
#include "projections/run_allocation.hpp"

namespace tuos {

namespace {

std::vector<Event> certificates_where(const LogView& view, Selection selection) {
  selection.types = {name_of(EventType::certificate)};
  std::vector<Event> events = view.source().read(selection);
  std::erase_if(events, [&](const Event& each) { return view.is_voided(each.position); });
  return events;
}

}  // namespace

Withheld withheld_in(const LogView& view, Cycle cycle,
                     const std::variant<std::string, std::set<BuyerAndSeller>>& asked) {
  const std::vector<Run> runs = view.runs(cycle);
  if (runs.empty() || runs.back().order.id.kind == RunKind::preliminary) return {};
  if (runs.back().order.given)
    return withheld_in_opening(runs.back().lines(), find_in(view.cash().openings, std::optional(cycle)));
  const RunAllocation allocation(view, runs.back().order.id);
  const Allocation& whole = allocation.whole();
  const auto* member = std::get_if<std::string>(&asked);
  return {.pairs = member != nullptr ? whole.withheld(whole.pairs_of(*member)) : whole.withheld(std::get<1>(asked))};
}

std::vector<Event> certificate_events(const LogView& view, std::vector<std::string> numbers) {
  return numbers.empty() ? std::vector<Event>() : certificates_where(view, {.subjects = std::move(numbers)});
}

ByName<Certificate> certificates_in(const LogView& view, std::optional<Period> period, const std::string& member) {
  std::vector<Event> events =
      certificates_where(view, {.period = period, .mentioning = member.empty() ? "" : Json(member).compact()});
  // A later event may have given one of their numbers to another period or member.
  if (period || !member.empty()) {
    std::vector<std::string> numbers;
    for (const Event& each : std::exchange(events, {})) numbers.push_back(each.subject);
    events = certificate_events(view, std::move(numbers));
  }
  ByName<Certificate> found;
  for (const Event& each : events) read_in(each, [&] { entry_in(found, each.subject) = read_certificate(each); });
  std::erase_if(found, [&](const auto& entry) {
    const Certificate& each = entry.second;
    return (period && each.cycle.period != *period) ||
           (!member.empty() && each.buyer != member && each.seller != member);
  });
  return found;
}

}  // namespace tuos
