#include "projections/publications.hpp"

namespace tuos {

std::vector<RecordedVersion> publications_in(const LogView& view) {
  std::vector<RecordedVersion> all;
  for (const Event& event : view.source().read({.undated = true, .types = {name_of(EventType::publication)}}))
    all.push_back({read_published_version(event), event.position, event.business_time, event.reason});
  return all;
}

bool has_computed_run(const LogView& view) {
  return std::ranges::any_of(view.run_headers(), [](const RunHeader& each) { return !each.run.order.given; });
}

const RunOrder* run_to_publish(const LogView& view, Cycle cycle) {
  const RunOrder* latest = nullptr;
  for (const RunHeader& header : view.run_headers()) {
    if (header.run.order.id.cycle() == cycle && !header.run.order.given) latest = &header.run.order;
  }
  return latest;
}

std::vector<std::string> runs_to_publish(const LogView& view, Period period) {
  std::vector<std::string> names;
  for (const Market market : both_markets) {
    if (const RunOrder* run = run_to_publish(view, {period, market})) names.push_back(run->id.text());
  }
  return names;
}

}  // namespace tuos
