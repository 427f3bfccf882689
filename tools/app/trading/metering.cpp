#include "tools/app/trading/metering.hpp"

#include "domain/platform/threads.hpp"
#include "projections/series_fold.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

std::unique_ptr<const MarketDay> metered_day(const LogView& view, Date day) {
  return std::make_unique<const MarketDay>(view.day_inputs(day), view.setup(), Pricing::before_administration);
}

Event estimate_event(const std::string& node, Date day, const Series<Energy>& estimates) {
  std::array<Column, 2> columns{};
  for (int slot = 0; slot < slots_per_day; ++slot) columns[0][slot] = estimates.value[slot].units;
  columns[1].fill(1);
  const Labels labels{node};
  return series_event(*series_shape(EventType::readings), day, {{&labels, estimates.slots, columns}});
}

/// The power that a node was told to run at. An instruction comes before a must-run list.
Series<Power> told_power(const std::array<SeriesSet, 2>& told, const std::string& node) {
  Series<Power> power;
  for (const SeriesSet& set : told) {
    for (const auto member : group_in(set, {node})) {
      const PlainSeries& series = member->second;
      for_each_slot(series.slots & ~power.slots, [&](int slot) { power.value[slot] = Power{series.columns[0][slot]}; });
      power.slots |= series.slots;
    }
  }
  return power;
}

/// What the estimates are recorded with.
std::string reason_for_estimates(const Session& session, const SubstitutionRequest& request) {
  const auto any_is_agreed = [&] {
    const LogView view = session.view();
    return std::ranges::any_of(view.reference().parties.roster().metering_points, [](const auto& meter) {
      return std::ranges::any_of(meter.second, [](const MeteringPoint& each) { return each.substitution.has_value(); });
    });
  };
  if (!request.method && any_is_agreed())
    return "Substituted by the agreed method, or by schedule where none is agreed: " + request.reason;
  return fmt::format("Substituted by {}: {}", name_of(request.method.value_or(Substitute::schedule)), request.reason);
}

/// Nodes for which another method was used than the agreed one, with that method.
Message caution_about_methods(const ByName<Substitute>& overruled, Substitute used) {
  const auto& [node, agreed] = *overruled.begin();
  return compose("the agreed method for {} is {}, not {}{}; leave out {} to go by the metering register", node,
                 name_of(agreed), name_of(used),
                 overruled.size() > 1 ? fmt::format(" (and {} more like it)", overruled.size() - 1) : "",
                 input("method"));
}

}  // namespace

void NodeScope::check(const Register& parties) const {
  if (!node.empty() && !parties.knows_node(node))
    throw Refusal("unknown node {}; {} lists them", printable(node), advice(Op::register_nodes));
}

Report check_meter_data(const LogView& view, const NodeScope& scope) {
  scope.check(view.reference().parties);
  Table table{{"node"},   {"check"},        {"first_interval_end"}, {"last_interval_end"}, {"intervals", Cells::count},
              {"detail"}, {"agreed_method"}};
  const auto check = [&](std::size_t i) { return check_meters(*metered_day(view, scope.days[i])); };
  for (const auto& findings : parallel_map(scope.days.size(), view.threads(), check)) {
    for (const Finding& each : findings) {
      if (!scope.has(each.node)) continue;
      const auto& [first, last] = each.intervals;
      table.add({each.node, name_of(each.anomaly), first.text(), last.text(),
                 std::to_string(last.slot - first.slot + 1), each.detail, each.agreed ? name_of(*each.agreed) : ""});
    }
  }
  const std::size_t count = table.rows().size();
  Report report(std::move(table));
  report.say(count == 0 ? "The readings pass every check."
                        : compose("{}. Import better readings, or see {}.", counted(count, "finding"),
                                  advice(Op::meters_substitute)));
  return report;
}

Report substitute_readings(const Session& session, const SubstitutionRequest& request) {
  UnitOfWork work(session, reason_for_estimates(session, request));
  const Register& parties = work.before.reference().parties;
  request.scope.check(parties);
  Table table{{"node"}, {"day"}, {"intervals", Cells::count}, {"mwh", Cells::decimal}, {"method"}, {"agreed"}};
  ByName<Substitute> overruled;
  for (const Date day : request.scope.days) {
    const auto market = metered_day(work.before, day);
    std::unique_ptr<const MarketDay> earlier;
    for (const NodeDay& at : market->nodes) {
      if (!request.scope.has(at.node.id) || at.node.unmetered) continue;
      const SlotSet wanted = request.replaced ? request.replaced->slots_on(day) : ~at.reading->slots;
      if (wanted.none()) continue;
      const auto agreed = agreed_substitute(parties, at.node, day);
      const ChosenMethod chosen = choose_method(request.method, agreed);
      if (chosen.method == Substitute::previous_week && !earlier) earlier = metered_day(work.before, day - 7);
      const Series<Energy> estimates =
          new_estimates(at, day, wanted, chosen, earlier ? earlier->node(at.node.id) : nullptr);
      if (estimates.slots.none()) continue;
      if (agreed && !chosen.is_agreed) overruled.try_emplace(at.node.id, *agreed);
      Energy total;
      for_each_slot(estimates.slots, [&](int slot) { total += estimates.value[slot]; });
      table.add({at.node.id, day.text(), std::to_string(estimates.slots.count()), total.text(), name_of(chosen.method),
                 yes_no(chosen.is_agreed)});
      work.append(estimate_event(at.node.id, day, estimates));
    }
  }
  if (request.method && !overruled.empty()) work.caution(caution_about_methods(overruled, *request.method));
  work.commit();
  const bool any = !table.empty();
  Report report(std::move(table));
  if (any) report.say(fmt::format("Recorded these estimates as batch {}.", work.before.position() + 1));
  if (!any) report.announce("There was nothing to substitute; nothing was recorded.");
  return report;
}

Report dispatch_report(const LogView& view, const NodeScope& scope) {
  scope.check(view.reference().parties);
  ByName<DispatchedOutput> outputs;
  for (const Date day : scope.days) {
    const auto market = metered_day(view, day);
    const std::vector<Event> events = view.day_events(day, {EventType::instructions, EventType::must_run});
    const std::array told{fold_series(*series_shape(EventType::instructions), events),
                          fold_series(*series_shape(EventType::must_run), events)};
    for (const NodeDay& at : market->nodes) {
      if (at.node.kind == NodeKind::customer || !scope.has(at.node.id)) continue;
      outputs[at.node.id].add(at, day, told_power(told, at.node.id), view.reference().rules);
    }
  }
  Table table{{"node"},
              {"scheduled_mwh", Cells::decimal},
              {"expected_mwh", Cells::decimal},
              {"metered_mwh", Cells::decimal},
              {"deviation_mwh", Cells::decimal},
              {"instructed", Cells::count},
              {"outside_tolerance", Cells::count},
              {"left_out", Cells::count}};
  for (const auto& [node, output] : outputs) {
    table.add({node, output.scheduled.text(), output.expected.text(), output.metered.text(),
               (output.metered - output.expected).text(), std::to_string(output.instructed),
               std::to_string(output.outside), std::to_string(output.unknown)});
  }
  Report report(std::move(table));
  report.say(
      "Expected output is the instruction where there was one, and else the schedule. The last three columns count "
      "intervals; those with no reading or schedule are left out.");
  return report;
}

}  // namespace tuos
