#include "tools/app/import/day_cautions.hpp"

#include <algorithm>

#include "billing/prudential/trading_bar.hpp"
#include "domain/text.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"

namespace tuos {
namespace {

enum DayCaution : std::uint8_t { undoing, estimating, erasing, doubling, misdated, barred, unsettling };
constexpr std::size_t seller_node_label = 3;

const ParsedFile& giver_of(const DaySeries& series, const MergedSeries& given, int slot) {
  const auto giver = std::ranges::find_if(given.by_file, [&](const auto& entry) { return entry.second[slot]; });
  return *series.files.at(giver->first);
}

void add_caution(const DaySeries& series, const MergedSeries& given, int slot, DayCaution kind, std::string text,
                 Plan& plan) {
  plan.cautions.push_back({&giver_of(series, given, slot), given.line(slot), kind, std::move(text)});
}

std::string series_name(const SeriesShape& shape, const Labels& labels) {
  return shape.type == EventType::prices ? labels.back() : joined(shape.group_of(labels), " to ");
}

/// Whether the import keeps every other row that is in force in that row's group, as when two plants come together.
bool only_adds_to_group(const DaySeries& series, const Labels& labels) {
  return series.shape.replaces_group &&
         std::ranges::all_of(group_in(series.held, series.shape.group_of(labels)), [&](auto each) {
           return each->second.slots.none() || series.given.contains(each->first);
         });
}

std::string fault_in_day(EventType type, Date day, Date today) {
  constexpr int most_days_ahead = 366;
  const bool is_measured = type == EventType::readings || type == EventType::shared_meter ||
                           type == EventType::telemetry || type == EventType::link_readings;
  if (is_measured && day > today) return "has not yet come, so nothing can have been metered";
  if (day > today + most_days_ahead) return "is more than a year ahead";
  return Period::containing(day).number() < 1 ? "is before the market opened" : "";
}

void caution_if_barred(const DaySeries& series, Plan& plan) {
  const LogView& before = series.context.before;
  const auto may_bar = [](const Event& each) {
    return type_of(each) == EventType::membership || type_of(each) == EventType::notice;
  };
  if (std::ranges::none_of(before.sparse_events(), may_bar)) return;
  for (const auto& [labels, given] : series.given) {
    SlotSet traded;
    for_each_slot(given.slots, [&, &values = given](int slot) { traded[slot] = values.value(0, slot) != 0; });
    if (traded.none()) continue;
    const int slot = first_slot(traded);
    for (const std::string& id : series.shape.group_of(labels)) {
      const auto account = series.context.reference.parties.account(id, series.day);
      const auto bar =
          account ? bar_to_trading(before.cash(), *account, Interval{series.day, slot}.end()) : std::nullopt;
      if (!bar) continue;
      add_caution(series, given, slot, barred,
                  fmt::format("{} {} by {}, and may not trade ({})", bar->member,
                              bar->has_left ? "has left the market" : "is suspended", series.day.text(), bar->clause()),
                  plan);
    }
  }
}

void caution_if_undoing(const DaySeries& series, std::map<Labels, SlotSet> corrected, Plan& plan) {
  for_each_in_force(series.events, [&](EventType type, const Event& event) {
    if (type != series.shape.type || corrected.empty()) return;
    for (SeriesReader row(series.shape, event); row.next();) {
      const auto changed = corrected.find(row.labels());
      if (changed == corrected.end()) continue;
      const MergedSeries& given = series.given.at(row.labels());
      const PlainSeries* held = find_in(series.held, row.labels());
      SlotSet same = changed->second & row.slots();
      SlotSet as_held = held == nullptr ? SlotSet() : held->slots;
      for (std::size_t i = 0; i < series.shape.columns.size(); ++i) {
        row.each(i, [&](int slot, std::int64_t value) {
          if (same[slot] && given.value(i, slot) != value) same.reset(slot);
          if (as_held[slot] && held->columns[i][slot] != value) as_held.reset(slot);
        });
      }
      same &= ~as_held;
      if (only_adds_to_group(series, row.labels())) same &= held == nullptr ? SlotSet() : held->slots;
      if (same.none()) continue;
      const int slot = first_slot(same);
      add_caution(series, given, slot, undoing,
                  fmt::format("this puts back what event {} said of {} at {}, and so undoes a later correction in {}",
                              event.position, in_quotes(series_name(series.shape, row.labels())),
                              Interval{series.day, slot}.text(), counted(same.count(), "interval")),
                  plan);
      corrected.erase(changed);
    }
  });
}

void caution_if_estimating(const DaySeries& series, const Labels& labels, const SlotSet& corrected, Plan& plan) {
  const MergedSeries& given = series.given.at(labels);
  const PlainSeries& held = series.held.at(labels);
  SlotSet guessed;
  for_each_slot(corrected, [&](int slot) { guessed[slot] = given.value(1, slot) == 1 && held.columns[1][slot] == 0; });
  if (guessed.none()) return;
  const int slot = first_slot(guessed);
  add_caution(
      series, given, slot, estimating,
      fmt::format("an estimate replaces the actual reading of {} at {} (event {}), in {}", in_quotes(labels[0]),
                  Interval{series.day, slot}.text(), held.events.at(slot), counted(guessed.count(), "interval")),
      plan);
}

/// With a day's publication, a member's log takes its prices as settled, and works out no zone's or order's for itself.
void caution_if_over_publication(const DaySeries& series, const std::map<Labels, SlotSet>& corrected, Plan& plan) {
  bool is_published = false;
  for_each_in_force(series.events,
                    [&](EventType type, const Event& /*event*/) { is_published |= type == EventType::shared_amounts; });
  if (!is_published) return;
  for (const auto& [labels, slots] : corrected) {
    const MergedSeries& given = series.given.at(labels);
    const int slot = first_slot(slots);
    if (giver_of(series, given, slot).options.is_our_own) continue;
    return add_caution(series, given, slot, unsettling,
                       fmt::format("this replaces the price of {} at {} in the operator's publication, so your own "
                                   "bill will not be exact until you import that again",
                                   in_quotes(labels.back()), Interval{series.day, slot}.text()),
                       plan);
  }
}

/// A pair's rows replace all that it had in their intervals, at whichever nodes.
void caution_if_erasing(const DaySeries& series, Plan& plan) {
  for (const auto& [labels, held] : series.held) {
    const auto given = group_in(series.given, series.shape.group_of(labels));
    const auto plant_of = [](const Labels& each) {
      return each[seller_node_label].empty() ? each[2] : each[seller_node_label];
    };
    const auto same_plant = [&, &own = labels](auto each) { return plant_of(each->first) == plant_of(own); };
    if (given.empty() || held.superseded || std::ranges::any_of(given, same_plant)) continue;
    SlotSet lost = held.slots & given.front()->second.slots;
    for_each_slot(SlotSet(lost), [&, &values = held.columns[0]](int slot) { lost[slot] = values[slot] != 0; });
    if (lost.none()) continue;
    add_caution(
        series, given.front()->second, first_slot(lost), erasing,
        fmt::format("this erases what {} has with {} at {} on {} (event {}); to keep both, import the files of "
                    "both nodes together",
                    labels[0], labels[1], plant_of(labels), series.day.text(), held.events.at(first_slot(lost))),
        plan);
  }
}

/// The best publication of a node's price in an interval, or null.
template <class Set>
const typename Set::value_type* best_price(const Set& all, const std::string& node, int slot) {
  for (const std::string_view publication : names_of(Publication{})) {
    const auto found = all.find({std::string(publication), node});
    if (found != all.end() && found->second.slots[slot]) return &*found;
  }
  return nullptr;
}

struct Rerun {
  const MergedSeries* changed = nullptr;
  std::string lacking;
};

Rerun rerun_in(const DaySeries& series, const std::vector<Node>& nodes, int slot) {
  const auto price_of = [slot](ColumnsView columns) {
    return columns.at(residual_column, slot) + columns.at(smp_column, slot) + columns.at(loss_column, slot) +
           columns.at(congestion_column, slot);
  };
  Rerun rerun;
  for (const Node& node : nodes) {
    const auto* held = best_price(series.held, node.id, slot);
    const auto* given = best_price(series.given, node.id, slot);
    if (held == nullptr) continue;
    if (given == nullptr || named<Publication>(given->first[0]) > named<Publication>(held->first[0])) {
      if (rerun.lacking.empty()) rerun.lacking = node.id;
    } else if (price_of(given->second.columns()) != price_of(held->second.columns)) {
      rerun.changed = &given->second;
    }
  }
  return rerun;
}

}  // namespace

void caution_about_day(const DaySeries& series, Plan& plan) {
  const EventType type = series.shape.type;
  if (const std::string fault = fault_in_day(type, series.day, series.context.at.date()); !fault.empty()) {
    const MergedSeries& first = series.given.begin()->second;
    if (first.slots.any())
      add_caution(series, first, first_slot(first.slots), misdated, series.day.text() + " " + fault, plan);
  }
  // A declaration of such a member is refused.
  if (type == EventType::contract || type == EventType::transmission_right) caution_if_barred(series, plan);
}

void caution_about_corrections(const DaySeries& series, const std::map<Labels, SlotSet>& corrected, Plan& plan) {
  if (corrected.empty()) return;
  const EventType type = series.shape.type;
  caution_if_undoing(series, corrected, plan);
  if (type == EventType::prices) caution_if_over_publication(series, corrected, plan);
  if (type == EventType::contract || type == EventType::declaration) caution_if_erasing(series, plan);
  if (type != EventType::readings && type != EventType::shared_meter) return;
  for (const auto& [labels, slots] : corrected) caution_if_estimating(series, labels, slots, plan);
}

void replace_disowned_declarations(const DaySeries& series, Plan& plan) {
  const auto redeclared = [&](const Labels& old) {
    return std::ranges::find_if(series.given, [&](const auto& each) {
      return each.first[0] != old[0] && each.first[1] == old[1] &&
             each.first[seller_node_label] == old[seller_node_label];
    });
  };
  for_each_in_force(series.events, [&](EventType type, const Event& event) {
    if (type != EventType::declaration) return;
    auto successor = series.given.end();
    bool all_replaced = true;
    for (SeriesReader row(series.shape, event); row.next();) {
      const auto owner = series.context.reference.parties.node(row.labels()[seller_node_label], series.day);
      const auto found = owner && owner->account == row.labels()[0] ? series.given.end() : redeclared(row.labels());
      all_replaced = all_replaced && found != series.given.end();
      if (found != series.given.end()) successor = found;
    }
    if (successor == series.given.end()) return;
    const auto& [labels, given] = *successor;
    const std::string old = fmt::format("event {}, the declaration for {} at {} under its earlier owner",
                                        event.position, series.day.text(), labels[seller_node_label]);
    if (all_replaced) {
      plan.events.push_back(voiding_of(event));
      plan.warnings.emplace_back(printable(old + ", is replaced by this one and withdrawn"));
    } else {
      add_caution(series, given, first_slot(given.slots), doubling,
                  old +
                      ", also holds other nodes and so still counts beside this one; it must be declared again without "
                      "that node",
                  plan);
    }
  });
}

void end_pricing_errors(const DaySeries& series, Plan& plan) {
  const Orders& orders = series.context.reference.orders;
  for (const auto& [id, notice] : orders.pricing_errors) {
    // A notice of this same import has no position yet, and nothing has ended it.
    const SlotSet standing =
        notice.event == 0 ? notice.value.intervals.slots_on(series.day) : orders.unended(notice, series.day);
    if (notice.version == 1 || standing.none()) continue;
    const std::vector<Node> nodes = series.context.reference.parties.nodes(series.day);
    std::vector<std::pair<PricingErrorEnd, const ParsedFile*>> ends;
    std::string partial;
    for_each_slot(standing, [&, &name = id](int slot) {
      const Rerun rerun = rerun_in(series, nodes, slot);
      const Interval interval{series.day, slot};
      if (rerun.changed == nullptr) return;
      if (!rerun.lacking.empty()) {
        partial = fmt::format("the pricing error notice {} still stands: the re-run of {} has no price for {}", name,
                              interval.text(), rerun.lacking);
      } else if (!ends.empty() && ends.back().first.intervals.last.slot + 1 == slot) {
        ends.back().first.intervals.last = interval;
      } else {
        ends.emplace_back(PricingErrorEnd{name, {interval, interval}, true}, &giver_of(series, *rerun.changed, slot));
      }
    });
    for (const auto& [end, file] : ends) plan.events.emplace_back(to_event(end)).source = file->source;
    if (!partial.empty()) plan.warnings.emplace_back(printable(partial));
  }
}

}  // namespace tuos
