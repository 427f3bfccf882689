#include "projections/log_view.hpp"

#include "billing/statements/draw_up.hpp"
#include "domain/platform/threads.hpp"
#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "projections/day_fold.hpp"
#include "projections/holdings.hpp"

namespace tuos {
namespace {

CashRecords fold_cash(const UndatedLog& undated, Position position, const std::set<Position>& voided) {
  CashRecords cash;
  const auto receipts = undated.receipts(position);
  const auto payouts = undated.payouts(position);
  cash.receipts.reserve(receipts.size());
  cash.latest_receipts.reserve(receipts.size());
  cash.payouts.reserve(payouts.size());
  auto receipt = receipts.begin();
  auto payout = payouts.begin();
  const auto add_records_before = [&](Position end) {
    while (true) {
      const Position next_receipt = receipt == receipts.end() ? end : (*receipt)->event;
      const Position next = std::min(next_receipt, payout == payouts.end() ? end : (*payout)->event);
      if (next >= end) return;
      if (!voided.contains(next)) next == next_receipt ? cash.add(**receipt) : cash.add(**payout);
      next == next_receipt ? void(++receipt) : void(++payout);
    }
  };
  for_each_in_force(up_to(undated.sparse(), position), [&](EventType type, const Event& event) {
    if (!is_cash_event(type)) return;
    add_records_before(event.position);
    apply_cash_event(event, cash);
  });
  add_records_before(INT64_MAX);
  return cash;
}

Roster fold_roster(const UndatedLog& undated, Position position, const std::set<Position>& voided) {
  Roster roster;
  for (const Event* event : undated.roster(position)) {
    if (!voided.contains(event->position)) read_in(*event, [&] { apply_roster_event(*event, roster); });
  }
  return roster;
}

std::string key_for_use(std::string key, int use) {
  return use == 1 ? key : key.insert(key.find(' '), "#" + std::to_string(use));
}

}  // namespace

LogView::Folded::Folded(const std::shared_ptr<const UndatedLog>& undated, Position position)
    : cash([this, undated, position] { return fold_cash(*undated, position, voided); }) {
  const std::span<const Event> events = up_to(undated->sparse(), position);
  for (const Event& event : events) {
    if (event.type == name_of(EventType::voiding)) voided.insert(voided_position(event));
  }
  reference.parties =
      Register(Lazy<Roster>([undated, position, gone = voided] { return fold_roster(*undated, position, gone); }));
  for_each_in_force(events, [&](EventType type, const Event& event) {
    if (type == EventType::run) {
      RunHeader header = read_run_header(event);
      cuts_a_run = header.last_position() > position;
      if (!cuts_a_run) runs.push_back(std::move(header));
    } else if (type == EventType::opening_lines) {
      const RunHeader header{.run = read_opening(event, false), .position = event.position};
      const auto earlier = std::ranges::find_if(runs, [&](const RunHeader& each) {
        return each.run.order.given && each.run.order.id.cycle() == header.run.order.id.cycle();
      });
      (earlier == runs.end() ? runs.emplace_back() : *earlier) = header;
    } else if (type == EventType::dispute_step) {
      const DisputeStep step = read_dispute_step(event);
      disputes[step.dispute].steps.push_back(step);
    } else if (!is_cash_event(type) && !apply_reference_event(event, reference)) {
      throw Discrepancy("a '{}' event needs a trading day", event.type);
    }
  });
  for (const Position each : voided) {
    const std::span<const Event> before = up_to(events, each);
    if (!before.empty() && before.back().position == each && type_of(before.back()) == EventType::run)
      voided_runs.push_back(read_run_header(before.back()));
  }
  reference.orders.other_charges = {{undated, &undated->charge_history()}, position, voided};
}

LogView::LogView(const EventSource& source, Position position, unsigned threads,
                 std::shared_ptr<const Snapshot> snapshot)
    : source_(&source),
      position_(position),
      threads_(threads),
      undated_(std::make_shared<const UndatedLog>(source, position, std::move(snapshot))),
      folded_(std::make_shared<const Folded>(undated_, position)),
      reference_(folded_, &folded_->reference) {}

LogView::LogView(const LogView& other) = default;
LogView::LogView(LogView&& other) noexcept = default;
LogView& LogView::operator=(const LogView& other) = default;
LogView& LogView::operator=(LogView&& other) noexcept = default;
LogView::~LogView() = default;

LogView LogView::folding(std::shared_ptr<const UndatedLog> undated, Position position) const {
  LogView other = *this;
  other.move_to(position);
  other.undated_ = std::move(undated);
  other.folded_ = std::make_shared<const Folded>(other.undated_, position);
  other.reference_ = {other.folded_, &other.folded_->reference};
  return other;
}

void LogView::move_to(Position position) {
  position_ = position;
  within_ = {*source_, position};
  grid_ = lazy_grid();
}

Lazy<Grid> LogView::lazy_grid() const {
  return Lazy<Grid>([source = within_] {
    Selection selection{.undated = true, .types = type_names(network_types)};
    selection.types.push_back(name_of(EventType::voiding));
    Grid grid;
    grid.add(source.read(selection));
    return grid;
  });
}

LogView LogView::in(Market market) const {
  LogView other = *this;
  other.market_ = market;
  return other;
}

LogView LogView::under(int version) const {
  LogView other = *this;
  other.calculation_ = &calculation(version);
  return other;
}

const Event* LogView::holder_of(const std::string& key) const {
  const Event* last = nullptr;
  for (int use = 1; const Event* next = undated_->keyed(key_for_use(key, use), position_); ++use) last = next;
  return last != nullptr && !is_voided(last->position) ? last : nullptr;
}

std::string LogView::unused_key(const std::string& key) const {
  int use = 1;
  while (undated_->has_key(key_for_use(key, use), position_)) ++use;
  return key_for_use(key, use);
}

LogView LogView::at(Position position) const {
  if (position > position_) throw Discrepancy("position {} lies beyond {}", position, position_);
  return folding(undated_, position);
}

LogView LogView::advanced(Position position, bool may_have_undated) const {
  std::vector<Event> later;
  if (position > position_ && may_have_undated) later = source_->read(UndatedLog::selection(position_, position));
  if (!later.empty() || folded_->cuts_a_run)
    return folding(std::make_shared<const UndatedLog>(*undated_, position_, std::move(later)), position);
  LogView same = *this;
  same.move_to(position);
  return same;
}

LogView LogView::with(const std::vector<Event>& pending) const {
  return folding(std::make_shared<const UndatedLog>(*undated_, position_, pending),
                 pending.empty() ? position_ : pending.back().position);
}

LogView LogView::supposing(const std::vector<Setting>& settings) const {
  const auto changed = std::make_shared<Reference>(*reference_);
  for (const Setting& setting : settings) changed->rules.suppose(setting);
  LogView supposed = *this;
  supposed.reference_ = changed;
  return supposed;
}

std::span<const Event> LogView::undated_events() const { return up_to(undated_->whole(), position_); }

std::span<const Event> LogView::sparse_events() const { return up_to(undated_->sparse(), position_); }

std::vector<const Event*> LogView::sparse_and_roster_events() const {
  std::vector<const Event*> all = undated_->roster(position_);
  const auto middle = std::ssize(all);
  for (const Event& event : sparse_events()) all.push_back(&event);
  std::ranges::inplace_merge(all, all.begin() + middle, {}, &Event::position);
  return all;
}

HeadStart LogView::head_start() const {
  const Snapshot& snapshot = undated_->snapshot();
  const bool has_all = std::min(position_, undated_->snapshot_to()) == snapshot.position;
  return {snapshot.position, undated_->later_records(), snapshot.checkpoint, snapshot.billed,
          has_all ? snapshot.bank : nullptr};
}

Run LogView::run(const RunHeader& header) const {
  require_within(header);
  return undated_->run(header);
}

RunBills LogView::bills(const RunHeader& header) const {
  require_within(header);
  return undated_->bills(header);
}

void LogView::require_within(const RunHeader& header) const {
  if (header.last_position() > position_)
    throw Discrepancy("{} lies beyond position {}", header.run.order.id.text(), position_);
}

const RunHeader& LogView::run_header(const RunId& id) const {
  for (const auto* headers : {&run_headers(), &voided_runs()}) {
    for (const RunHeader& header : *headers) {
      if (header.run.order.id == id) return header;
    }
  }
  throw Refusal("no run {} was issued up to position {}; {} lists those that were", id.text(), position_,
                advice(Op::runs));
}

std::vector<Run> LogView::runs(Cycle cycle) const {
  std::vector<Run> found;
  for (const RunHeader& header : run_headers()) {
    if (header.run.order.id.cycle() == cycle) found.push_back(run(header));
  }
  return found;
}

std::vector<Position> LogView::openings_of(Cycle cycle) const {
  std::vector<Position> found;
  for (const Event& event : sparse_events()) {
    if (event.type == name_of(EventType::opening_lines) && event.subject == cycle.text() && !is_voided(event.position))
      found.push_back(event.position);
  }
  return found;
}

RunId LogView::next_run(Period period, RunKind kind, Moment at, const std::vector<Run>& earlier) const {
  std::vector<RunId> voided;
  for (const RunHeader& header : voided_runs()) voided.push_back(header.run.order.id);
  return tuos::next_run({period, market_}, kind, at, earlier, voided);
}

std::vector<Event> LogView::day_events(Date day, const std::vector<EventType>& types) const {
  Selection selection{.up_to = position_, .days = DateRange{day, day}, .types = type_names(types)};
  selection.types.push_back(name_of(EventType::voiding));
  return source_->read(selection);
}

DayInputs LogView::day_inputs(Date day) const {
  const Selection selection{
      .up_to = position_, .days = DateRange{day, day}, .skipped_types = type_names(types_beside_settlement)};
  return fold_day(day, source_->read(selection), *reference_);
}

Setup LogView::setup(Quantities quantities) const {
  return {.reference = *reference_,
          .formulas = calculation_->day,
          .quantities = quantities,
          .inputs_of = [this](Date day) { return day_inputs(day); },
          .market = market_,
          .held_in = [this](Cycle cycle) { return held_in(*this, cycle); }};
}

Billing LogView::billing(Period period) const {
  return {calculation_->bill, period, *reference_, market_,
          [view = *this](Cycle cycle) { return held_in(view, cycle); }};
}

std::unique_ptr<const SettledDay> LogView::settle_day(Date day, Quantities quantities) const {
  return std::make_unique<const SettledDay>(day, setup(quantities));
}

std::span<const Posting> LogView::postings(const SettledDay& day, const Party& party) const {
  const Date date = day.market().day;
  if (billing(Period::containing(date)).addressee(reference_->parties.holder(party.account, date)) != party)
    return day.postings_of_former(party);
  return day.postings(party.account);
}

void LogView::settle_each(const std::vector<Date>& days, Quantities quantities,
                          const std::function<void(const SettledDay&)>& inspect,
                          const std::function<void(DayResult)>& take) const {
  std::vector<DayResult> results(days.size());
  const auto settle_one = [&](std::size_t i) {
    const auto settled = settle_day(days[i], quantities);
    if (inspect) inspect(*settled);
    results[i] = billing(Period::containing(days[i])).addressed(settled->result());
  };
  in_order(days.size(), threads_, settle_one, [&](std::size_t i) { take(std::move(results[i])); });
}

PeriodResult LogView::settle(const std::vector<Date>& days, Quantities quantities,
                             const std::function<void(const SettledDay&)>& inspect) const {
  PeriodResult settled;
  settle_each(days, quantities, inspect, [&](DayResult day) { settled.days.push_back(std::move(day)); });
  return settled;
}

PeriodResult LogView::settle_in_sum(const std::vector<Date>& days, Quantities quantities) const {
  PeriodResult settled;
  settle_each(days, quantities, nullptr, [&](DayResult day) { settled.add_in_sum(std::move(day)); });
  return settled;
}

}  // namespace tuos
