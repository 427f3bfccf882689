#include "tools/app/extract/metered_day.hpp"

#include "tools/app/extract/daily_stream.hpp"

namespace tuos {

MeteredDay::MeteredDay(const LogView& view, const Viewer& viewer, Date day) {
  using enum EventType;
  const auto counts = [&](const Event& each) { return type_of(each) != notified_correction || viewer.sees(each); };
  market_ = std::make_unique<const MarketDay>(
      some_inputs(view, day, {readings, shared_meter, telemetry, notified_correction}, counts), view.setup(),
      Pricing::before_administration);
  for (const NodeDay& at : market_->nodes) {
    if ((!at.node.unmetered || at.reading->slots.any()) && viewer.sees_node(at.node.id, day)) nodes.push_back(&at);
  }
  for (const Gap& gap : market_->gaps.list()) {
    if (gap.what == Missing::owner && viewer.is_staff()) unregistered.push_back(gap.subject);
  }
}

}  // namespace tuos
