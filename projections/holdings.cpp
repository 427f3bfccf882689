#include "projections/holdings.hpp"

#include <algorithm>

#include "billing/statements/draw_up.hpp"
#include "billing/statements/hold_tax.hpp"
#include "events/reference_events.hpp"
#include "projections/unchanged_periods.hpp"
#include "settlement/releases.hpp"

namespace tuos {
namespace {

/// The period and market of a final, an adjustment or an opening.
std::optional<Cycle> cycle_billed_by(const Event& event) {
  if (event.type == name_of(EventType::opening_lines)) return read_opening(event, false).order.id.cycle();
  if (event.type != name_of(EventType::run)) return std::nullopt;
  const RunId id = read_run_header(event).run.order.id;
  return id.kind == RunKind::preliminary ? std::nullopt : std::optional(id.cycle());
}

/// The latest final or adjustment, or null.
const RunOrder* last_billing(const LogView& view, Cycle cycle) {
  const RunOrder* last = nullptr;
  for (const RunHeader& header : view.run_headers()) {
    const RunOrder& order = header.run.order;
    if (order.id.cycle() == cycle && order.id.kind != RunKind::preliminary) last = &order;
  }
  return last;
}

/// Where statements do not remember their holds, the run's own inputs and rules say what they were.
HeldPeriod held_as_settled(const LogView& then, Period period) {
  DayFormulas formulas = then.formulas().day;
  formulas.is_netted = is_pooled;
  const Setup setup{.reference = then.reference(),
                    .formulas = formulas,
                    .inputs_of = then.setup().inputs_of,
                    .market = then.market(),
                    .releases = false};
  PeriodResult settled;
  for (const Date day : period.days()) settled.add_in_sum(SettledDay(day, setup).result());
  const Lines lines = close_lines(settled.amounts(), then.market());
  return held_period_of(settled, lines, sales_from(settled.nets(), totals_of(lines, is_pooled)), period);
}

Money size_of(const ByParty<Money>& amounts) {
  Money size;
  for (const auto& entry : amounts) size += std::max(entry.second, Money{});
  return size;
}

/// What is held, as billed and as now settled. Releases of the same days share the work.
class Holdings {
 public:
  explicit Holdings(const LogView& now) : now_(now) {}

  const HeldPeriod& billed(Period period) {
    if (!billed_.contains(period)) billed_.emplace(period, held_in(now_, {period, now_.market()}));
    return billed_.at(period);
  }

  /// What the order holds in the period as that now settles, or nothing if it has gaps.
  std::optional<ByParty<Money>> settled(const RegulatorOrder& order, Period period) {
    std::vector<Date> days = period.days();
    std::erase_if(days, [&](Date day) { return !order.intervals.days().contains(day); });
    const auto [known, is_new] = settled_.try_emplace(days);
    auto& held = known->second;
    if (is_new) {
      if (const PeriodResult result = now_.settle_in_sum(days, Quantities::metered); result.settled())
        held = result.held();
    }
    if (!held) return std::nullopt;
    ByParty<Money> amounts;
    for (const auto& [party, terms] : value_in(*held, order.id)) amounts[party] = terms.amount;
    return amounts;
  }

 private:
  const LogView& now_;
  std::map<Period, HeldPeriod> billed_;
  std::map<std::vector<Date>, std::optional<ByName<ByParty<HeldTerms>>>> settled_;
};

std::optional<ReviewFinding> check_release(const LogView& now, const ReleaseFrom& due, Holdings& holdings,
                                           const UnchangedPeriods* unchanged) {
  const RegulatorOrder& order = due.order->value;
  const Cycle cycle{due.held, now.market()};
  const auto finding = [&](const Message& why, Money at_stake) {
    return ReviewFinding{"release", due.release->value.id, at_stake,
                         compose("it takes only what statements hold under {}, and {}", order.id, why)};
  };
  const RunOrder* last = last_billing(now, cycle);
  if (last == nullptr) {
    return finding(compose("{} has no final; first {}, or import its opening lines with what was held", cycle.text(),
                           advice(Op::issue_final, inputs_of(cycle))),
                   {});
  }
  if (!last->given && unchanged != nullptr && (*unchanged)(due.held, last->position)) return std::nullopt;
  const ByParty<Money> stated = amounts_held(value_in(holdings.billed(due.held).holds, order.id));
  if (last->given) {
    if (!stated.empty()) return std::nullopt;
    return finding(fmt::format("the opening lines of {} hold nothing under it; import them again with what was held",
                               cycle.text()),
                   {});
  }
  const std::optional<ByParty<Money>> settled = holdings.settled(order, due.held);
  if (!settled && !stated.empty()) return std::nullopt;
  ByParty<Money> unbilled = settled.value_or(ByParty<Money>());
  for (const auto& [party, amount] : stated) unbilled[party] -= amount;
  if (settled && size_of(unbilled).zero()) return std::nullopt;
  std::vector<Input> adjusting = inputs_of(cycle);
  adjusting.emplace_back("reason");
  return finding(compose("those of {} hold {}; first {}", cycle.text(),
                         stated.empty() ? "nothing under it" : "other amounts than it now settles to",
                         advice(Op::issue_adjustment, adjusting)),
                 size_of(unbilled));
}

}  // namespace

HeldPeriod held_in(const LogView& view, Cycle cycle) {
  const RunOrder* last = last_billing(view, cycle);
  if (last == nullptr) return {.period = cycle.period};
  const std::vector<Run> runs = view.runs(cycle);
  if (last->given || calculation(last->calculation).bill.remembers_holds) return held_period_of(runs, cycle.period);
  const Lines billed = view.billing(cycle.period).billed_by(runs).lines;
  if (std::ranges::none_of(billed, [](const auto& line) { return line.first.charge == Charge::held; }))
    return {.period = cycle.period};
  return held_as_settled(view.as_for(*last), cycle.period);
}

std::vector<Event> holding_runs_since(const LogView& now, Cycle cycle, Position since) {
  const std::set<Period> held = periods_released_in(cycle, now.reference().orders);
  if (held.empty()) return {};
  std::set<Position> runs;
  const auto note = [&](Cycle billed, Position position) {
    if (billed.market == cycle.market && held.contains(billed.period)) runs.insert(position);
  };
  for (const auto* headers : {&now.run_headers(), &now.voided_runs()}) {
    for (const RunHeader& each : *headers) {
      if (each.run.order.id.kind != RunKind::preliminary) note(each.run.order.id.cycle(), each.position);
    }
  }
  std::vector<Event> found;
  const std::string opening = name_of(EventType::opening_lines);
  const std::string voiding = name_of(EventType::voiding);
  for (const Event& event : now.sparse_events()) {
    if (event.type == opening) note(read_opening(event, false).order.id.cycle(), event.position);
    const Position about = event.position > since && event.type == voiding ? voided_position(event) : event.position;
    if (event.position > since && runs.contains(about)) found.push_back(event);
  }
  return found;
}

std::vector<ReviewFinding> unheld_releases(const LogView& now, Period period, const UnchangedPeriods* unchanged) {
  std::vector<ReviewFinding> findings;
  Holdings holdings(now);
  for (const ReleaseFrom& due : releases_due({period, now.market()}, now.reference().orders)) {
    if (auto found = check_release(now, due, holdings, unchanged)) findings.push_back(std::move(*found));
  }
  return findings;
}

std::vector<Message> releases_left_standing(const LogView& before, const LogView& after,
                                            const std::vector<Event>& voided) {
  std::map<Cycle, Position> withdrawn;
  for (const Event& event : voided) {
    if (const auto cycle = cycle_billed_by(event)) withdrawn.try_emplace(*cycle, event.position);
  }
  std::vector<Message> cautions;
  for (const auto& [cycle, position] : withdrawn) {
    for (const RunHeader& later : after.run_headers()) {
      const RunOrder& order = later.run.order;
      if (later.position < position || order.given || order.id.market != cycle.market ||
          last_billing(after, order.id.cycle()) != &order ||
          !periods_released_in(order.id.cycle(), after.reference().orders).contains(cycle.period) ||
          held_in(before, cycle).holds == held_in(after, cycle).holds)
        continue;
      cautions.push_back(
          compose("{} has released or cancelled what {} held. Bill {} again, and then see whether {} "
                  "asks for an adjustment of {}.",
                  order.id.text(), cycle.text(), cycle.text(), advice(Op::status), order.id.cycle().text()));
    }
  }
  return cautions;
}

}  // namespace tuos
