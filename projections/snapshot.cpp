#include "projections/snapshot.hpp"

#include "billing/statements/draw_up.hpp"
#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "projections/day_fold.hpp"
#include "projections/parallel.hpp"

namespace tuos {

Snapshot::Snapshot(const EventSource& source, Position position, unsigned threads)
    : Snapshot(source, position, threads,
               std::make_shared<const std::vector<Event>>(source.read(
                   {.up_to = position, .undated = true, .skipped_types = type_names(types_beside_settlement)})),
               calculation(current_calculation), Market::energy) {}

Snapshot::Snapshot(const EventSource& source, Position position, unsigned threads, Events undated,
                   const Calculation& formulas, Market market)
    : source_(&source),
      position_(position),
      threads_(threads),
      undated_(std::move(undated)),
      calculation_(&formulas),
      market_(market) {
  for_each_in_force(undated_events(), [&](EventType type, const Event& event) {
    if (type == EventType::run) {
      RunHeader header = read_run_header(event);
      if (header.last_position() <= position_) runs_.push_back(std::move(header));
    } else if (type == EventType::opening_lines) {
      const RunHeader header{.run = read_opening(event, false), .position = event.position};
      const auto earlier = std::ranges::find_if(runs_, [&](const RunHeader& each) {
        return each.run.order.given && each.run.order.id.period == header.run.order.id.period;
      });
      (earlier == runs_.end() ? runs_.emplace_back() : *earlier) = header;
    } else if (type == EventType::dispute_step) {
      const DisputeStep step = read_dispute_step(event);
      disputes_[step.dispute].steps.push_back(step);
    } else if (is_cash_event(type)) {
      apply_cash_event(event, cash_);
    } else if (!apply_reference_event(event, reference_)) {
      throw Discrepancy("a '{}' event needs a trading day", event.type);
    }
  });
  for (const Event& event : undated_events()) {
    if (!event.key.empty()) keyed_[event.key] = &event;
    if (event.type == name_of(EventType::withdrawal)) withdrawn_.insert(withdrawn_position(event));
  }
  for (const Position withdrawn : withdrawn_) {
    const std::span<const Event> before = up_to(undated_events(), withdrawn);
    if (!before.empty() && before.back().position == withdrawn && type_of(before.back()) == EventType::run)
      withdrawn_runs_.push_back(read_run_header(before.back()));
  }
}

Snapshot Snapshot::in(Market market) const {
  Snapshot other = *this;
  other.market_ = market;
  return other;
}

Snapshot Snapshot::under(int version) const {
  Snapshot other = *this;
  other.calculation_ = &calculation(version);
  return other;
}

std::pair<const Event*, std::string> Snapshot::follow_key(const std::string& key) const {
  const Event* last = nullptr;
  for (int use = 1;; ++use) {
    std::string next = key;
    if (use > 1) next.insert(key.find(' '), "#" + std::to_string(use));
    const auto* taken = find_in(keyed_, next);
    if (taken == nullptr) return {last, next};
    last = *taken;
  }
}

const Event* Snapshot::holder_of(const std::string& key) const {
  const Event* last = follow_key(key).first;
  return last != nullptr && !is_withdrawn(last->position) ? last : nullptr;
}

std::string Snapshot::unused_key(const std::string& key) const { return follow_key(key).second; }

Snapshot Snapshot::at(Position position) const {
  if (position > position_) throw Discrepancy("position {} lies beyond {}", position, position_);
  return {*source_, position, threads_, undated_, *calculation_, market_};
}

Snapshot Snapshot::with(const std::vector<Event>& pending) const {
  auto all = std::make_shared<std::vector<Event>>(undated_events().begin(), undated_events().end());
  all->insert(all->end(), pending.begin(), pending.end());
  return {*source_, pending.empty() ? position_ : pending.back().position, threads_, all, *calculation_, market_};
}

Snapshot Snapshot::supposing(const std::vector<Setting>& settings) const {
  Snapshot supposed = *this;
  for (const Setting& setting : settings) supposed.reference_.rules.suppose(setting);
  return supposed;
}

std::span<const Event> Snapshot::undated_events() const { return up_to(*undated_, position_); }

const RunHeader& Snapshot::run_header(const RunId& id) const {
  for (const auto* headers : {&runs_, &withdrawn_runs_}) {
    for (const RunHeader& header : *headers) {
      if (header.run.order.id == id) return header;
    }
  }
  throw Refusal("no run {} was issued up to position {}; `tuos runs` lists those that were", id.text(), position_);
}

Run Snapshot::run(const RunHeader& header) const {
  if (header.run.order.given) return read_opening(up_to(undated_events(), header.position).back());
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

std::vector<Run> Snapshot::runs(Cycle cycle) const {
  std::vector<Run> found;
  for (const RunHeader& header : runs_) {
    if (header.run.order.id.cycle() == cycle) found.push_back(run(header));
  }
  return found;
}

std::vector<Position> Snapshot::openings_of(Period period) const {
  std::vector<Position> found;
  for (const Event& event : undated_events()) {
    if (event.type == name_of(EventType::opening_lines) && event.subject == period.text() &&
        !is_withdrawn(event.position))
      found.push_back(event.position);
  }
  return found;
}

RunId Snapshot::next_run(Period period, RunKind kind, Moment at, const std::vector<Run>& earlier) const {
  std::vector<RunId> withdrawn;
  for (const RunHeader& header : withdrawn_runs_) withdrawn.push_back(header.run.order.id);
  return tuos::next_run({period, market_}, kind, at, earlier, withdrawn);
}

std::vector<Event> Snapshot::day_events(Date day, const std::vector<EventType>& types) const {
  Selection selection{.up_to = position_, .days = DateRange{day, day}, .types = type_names(types)};
  selection.types.push_back(name_of(EventType::withdrawal));
  return source_->read(selection);
}

DayInputs Snapshot::day_inputs(Date day) const {
  const Selection selection{
      .up_to = position_, .days = DateRange{day, day}, .skipped_types = type_names(types_beside_settlement)};
  return fold_day(day, source_->read(selection), reference_);
}

Setup Snapshot::setup(Quantities quantities) const {
  return {reference_, calculation_->day, quantities, [this](Date day) { return day_inputs(day); }, nullptr, market_};
}

std::unique_ptr<const SettledDay> Snapshot::settle_day(Date day, Quantities quantities) const {
  return std::make_unique<const SettledDay>(day, setup(quantities));
}

std::span<const Posting> Snapshot::postings(const SettledDay& day, const Party& party) const {
  const Date date = day.market().day;
  if (billing(Period::containing(date)).addressee(reference_.parties.holder(party.account, date)) != party) return {};
  return day.postings(party.account);
}

PeriodResult Snapshot::settle(const std::vector<Date>& days, Quantities quantities,
                              const std::function<void(const SettledDay&)>& inspect) const {
  return {parallel_map(days.size(), threads_, [&](std::size_t i) {
    const auto settled = settle_day(days[i], quantities);
    if (inspect) inspect(*settled);
    return billing(Period::containing(days[i])).addressed(settled->result());
  })};
}

}  // namespace tuos
