#include <deque>
#include <set>
#include <tuple>

#include "events/reference_events.hpp"
#include "tools/app/import/plan.hpp"

namespace tuos {
namespace {

struct Placed {
  const ParsedFile* file;
  const Fact* fact;

  const std::string& identity() const { return fact->identity.empty() ? fact->event.subject : fact->identity; }
  bool same_subject(const Placed& other) const {
    return fact->event.type == other.fact->event.type && identity() == other.identity();
  }
  auto order() const { return std::tie(file->kind, identity(), fact->extent.first, fact->event.body); }
};

std::vector<Placed> sorted_facts(const ParsedFiles& files) {
  std::vector<Placed> all;
  for (const auto& file : files) {
    for (const Fact& fact : file->facts) all.push_back({file.get(), &fact});
  }
  std::stable_sort(all.begin(), all.end(), [](const Placed& a, const Placed& b) { return a.order() < b.order(); });
  return all;
}

/// An earlier fact that says something of the same subject and days, or null.
const Placed* overlapped_by(const std::vector<Placed>& all, std::size_t index) {
  for (std::size_t i = index; i > 0 && all[i - 1].same_subject(all[index]); --i) {
    if (all[i - 1].fact->extent.second >= all[index].fact->extent.first) return &all[i - 1];
  }
  return nullptr;
}

std::optional<Fault> outside_rights(const Event& event, const ImportContext& context) {
  if (context.rights == nullptr) return std::nullopt;
  return context.rights->check(type_of(event), event.subject, event.trading_day.value_or(context.at.date() + 1),
                               context.reference.parties);
}

/// The positions of the imported facts in force, by their bodies.
using EarlierBodies = std::map<std::string_view, Position>;

EarlierBodies bodies_in(const LogView& before) {
  EarlierBodies bodies;
  for (const Event* event : before.sparse_and_roster_events()) {
    if (!event->source.name.empty() && !before.is_voided(event->position)) bodies[event->body] = event->position;
  }
  return bodies;
}

/// The last event in force that said the same of an other charge, or null.
const Position* same_charge(const Event& event, const LogView& before) {
  if (before.reference().orders.other_charges.find(event.subject) == nullptr) return nullptr;
  const OtherCharge charge = read_other_charge(event).value;
  const Position* same = nullptr;
  for (const auto* each : before.charges()) {
    if (each->value == charge && !before.is_voided(each->event)) same = &each->event;
  }
  return same;
}

/// A fact that was entered before can only change something if a later one had replaced it.
Message undoing_by(const Fact& fact, const LogView& before, const Lazy<EarlierBodies>& earlier) {
  if (fact.event.trading_day || is_beside_settlement(type_of(fact.event))) return "";
  const Position* same = type_of(fact.event) == EventType::other_charge ? same_charge(fact.event, before)
                                                                        : find_in(*earlier, fact.event.body);
  const auto parameter =
      type_of(fact.event) == EventType::parameter ? named<Parameter>(fact.event.subject) : std::nullopt;
  if (same == nullptr || (parameter && is_control(*parameter))) return "";
  return fmt::format("this puts back what event {} said of {}, and so undoes a later correction", *same,
                     in_quotes(fact.event.subject));
}

}  // namespace

std::vector<Message> cautions_from(std::vector<RowCaution> cautions) {
  constexpr std::ptrdiff_t most_named = 3;
  std::ranges::stable_sort(cautions, {}, [](const RowCaution& each) {
    return std::tie(each.file->kind, each.kind, each.file->path, each.line);
  });
  std::vector<Message> texts;
  for (auto begin = cautions.begin(); begin != cautions.end();) {
    const auto end = std::find_if(begin, cautions.end(), [&](const RowCaution& each) {
      return each.file->kind != begin->file->kind || each.kind != begin->kind;
    });
    for (const RowCaution& each : std::span(begin, std::min(end - begin, most_named)))
      texts.push_back(compose("{}, line {}: {}", each.file->path, each.line, each.text));
    if (end - begin > most_named) texts.back() += fmt::format(" (and {} more like it)", end - begin - most_named);
    begin = end;
  }
  return texts;
}

bool may_change_reference(const ParsedFiles& files) {
  const auto changes = [](const Fact& fact) {
    // One that is yet to be completed has no type.
    const auto type = named<EventType>(fact.event.type);
    return !type || (*type != EventType::payment && !is_beside_settlement(*type));
  };
  return std::ranges::any_of(files, [&](const auto& file) { return std::ranges::any_of(file->facts, changes); });
}

Plan plan_facts(const ParsedFiles& files, Reference& reference, const ImportContext& context) {
  Plan plan;
  std::vector<Placed> changing;
  // One row can make many facts, as an offer for every weekday does. Its fault is told once.
  std::set<Problem> problems;
  const auto warn = [&](const Placed& row, const Message& text) {
    if (!text.empty())
      plan.warnings.push_back(compose("{}, line {}: {}", printable(row.file->path), row.fact->line, text));
    return !text.empty();
  };
  std::vector<Placed> all = sorted_facts(files);
  std::erase_if(all, [&](const Placed& row) {
    if (!row.fact->spent || !warn(row, row.fact->spent(context.before))) return false;
    ++plan.counts[row.file->kind].rows.unchanged;
    return true;
  });
  std::deque<Fact> completed;
  std::size_t applied = 0;
  const auto apply_planned = [&] {
    while (applied < plan.events.size()) apply_reference_event(plan.events[applied++], reference);
  };
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (all[i].fact->complete) {
      apply_planned();
      all[i].fact = &completed.emplace_back(all[i].fact->complete(context.reference));
    }
    const auto& [file, fact] = all[i];
    if (const auto fault = outside_rights(fact->event, context)) {
      problems.insert(fault->at(file->path, fact->line));
      continue;
    }
    Plan::Count& count = plan.counts[file->kind];
    const Tally tally = fact->compare(context.before);
    if (const Placed* earlier = overlapped_by(all, i)) {
      count.rows.unchanged += tally.rows();
      if (earlier->fact->event.body == fact->event.body) continue;
      problems.insert({file->path, fact->line, std::string(file->kind->columns.front()),
                       fmt::format("conflicting duplicate: {}, line {} gives {} differently for the same time",
                                   in_quotes(earlier->file->path), earlier->fact->line, in_quotes(all[i].identity()))});
      continue;
    }
    count.rows += tally;
    if (tally.unchanged == tally.rows()) continue;
    ++count.events;
    changing.push_back(all[i]);
    plan.events.push_back(fact->event);
    Event& event = plan.events.back();
    event.source = file->source;
    if (!event.key.empty()) event.key = context.before.unused_key(event.key);
  }
  apply_planned();
  ImportContext checking = context;
  checking.planned = plan.events;
  checking.grid = Lazy<Grid>([&] {
    Grid grid = context.before.grid();
    grid.add(plan.events);
    return grid;
  });
  const Lazy<EarlierBodies> earlier_bodies([&] { return bodies_in(context.before); });
  for (const auto& [file, fact] : changing) {
    for (std::size_t i = 0; i <= fact->cautions.size(); ++i) {
      Message text = i == 0 ? undoing_by(*fact, context.before, earlier_bodies) : fact->cautions[i - 1](checking);
      if (!text.empty()) plan.cautions.push_back({file, fact->line, static_cast<int>(i), std::move(text)});
    }
    const auto fault = fact->check ? fact->check(checking) : std::nullopt;
    if (fault) problems.insert(fault->at(file->path, fact->line));
  }
  for (const Problem& problem : problems) plan.problems.add(problem);
  return plan;
}

}  // namespace tuos
