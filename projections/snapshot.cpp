#include "projections/snapshot.hpp"

#include "events/cash_events.hpp"
#include "events/reference_events.hpp"
#include "projections/day_fold.hpp"
#include "projections/in_force.hpp"
#include "projections/parallel.hpp"

namespace tuos {

Snapshot::Snapshot(const EventSource& source, Position position, unsigned threads)
    : Snapshot(source, position, threads,
               std::make_shared<const std::vector<Event>>(source.read(
                   {.up_to = position, .undated = true, .skipped_types = type_names(types_beside_settlement)}))) {}

Snapshot::Snapshot(const EventSource& source, Position position, unsigned threads, Events undated)
    : source_(&source), position_(position), threads_(threads), undated_(std::move(undated)) {
  for_each_in_force(undated_events(), [&](EventType type, const Event& event) {
    if (type == EventType::run) {
      RunHeader header = read_run_header(event);
      if (header.last_position() <= position_) runs_.push_back(std::move(header));
    } else if (type == EventType::dispute_step) {
      const DisputeStep step = read_dispute_step(event);
      disputes_[step.dispute].steps.push_back(step);
    } else if (is_cash_event(type)) {
      apply_cash_event(event, cash_);
    } else if (!apply_reference_event(event, reference_)) {
      throw Discrepancy("a '{}' event needs a trading day", event.type);
    }
  });
}

Snapshot Snapshot::at(Position position) const {
  if (position > position_) throw Discrepancy("position {} lies beyond {}", position, position_);
  return {*source_, position, threads_, undated_};
}

Snapshot Snapshot::with(const std::vector<Event>& pending) const {
  auto all = std::make_shared<std::vector<Event>>(undated_events().begin(), undated_events().end());
  all->insert(all->end(), pending.begin(), pending.end());
  return {*source_, pending.empty() ? position_ : pending.back().position, threads_, all};
}

Snapshot Snapshot::supposing(const std::vector<Setting>& settings) const {
  Snapshot supposed = *this;
  for (const Setting& setting : settings) supposed.reference_.rules.suppose(setting);
  return supposed;
}

std::span<const Event> Snapshot::undated_events() const { return up_to(*undated_, position_); }

const RunHeader& Snapshot::run_header(const RunId& id) const {
  for (const RunHeader& header : runs_) {
    if (header.run.order.id == id) return header;
  }
  throw Refusal("no run {} was issued up to position {}; `tuos runs` lists those that were", id.text(), position_);
}

Run Snapshot::run(const RunHeader& header) const {
  Run whole = header.run;
  const Selection following{.after = header.position, .up_to = header.last_position()};
  for_each_in_force(source_->read(following), [&](EventType type, const Event& event) {
    if (type != EventType::statement) return;
    IssuedStatement issued = read_statement(event);
    if (issued.run == whole.order.id) whole.statements.push_back(std::move(issued.statement));
  });
  if (whole.statements.size() != static_cast<std::size_t>(header.statements)) {
    throw Discrepancy("{} should have {} statements but has {}; run `tuos verify`", whole.order.id.text(),
                      header.statements, whole.statements.size());
  }
  return whole;
}

std::vector<Run> Snapshot::runs(Period period) const {
  std::vector<Run> found;
  for (const RunHeader& header : runs_) {
    if (header.run.order.id.period == period) found.push_back(run(header));
  }
  return found;
}

std::vector<Event> Snapshot::day_events(Date day, const std::vector<EventType>& types) const {
  Selection selection{.up_to = position_, .days = DateRange{day, day}, .types = type_names(types)};
  selection.types.push_back(name_of(EventType::withdrawal));
  return source_->read(selection);
}

DayInputs Snapshot::day_inputs(Date day) const {
  const Selection selection{
      .up_to = position_, .days = DateRange{day, day}, .skipped_types = type_names(types_beside_settlement)};
  return fold_day(day, source_->read(selection), reference_.parties);
}

Setup Snapshot::setup(Quantities quantities) const {
  return {reference_, quantities, [this](Date day) { return day_inputs(day); }};
}

std::unique_ptr<const SettledDay> Snapshot::settle_day(Date day, Quantities quantities) const {
  return std::make_unique<const SettledDay>(day, setup(quantities));
}

PeriodResult Snapshot::settle(const std::vector<Date>& days, Quantities quantities,
                              const std::function<void(const SettledDay&)>& inspect) const {
  return {parallel_map(days.size(), threads_, [&](std::size_t i) {
    const auto settled = settle_day(days[i], quantities);
    if (inspect) inspect(*settled);
    return settled->result();
  })};
}

}  // namespace tuos
