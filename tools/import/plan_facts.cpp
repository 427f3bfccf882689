#include <set>
#include <tuple>

#include "events/reference_events.hpp"
#include "tools/import/plan.hpp"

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

std::optional<Fault> outside_mandate(const Event& event, const ImportContext& context) {
  if (context.mandate == nullptr) return std::nullopt;
  return context.mandate->check(type_of(event), event.subject, event.trading_day.value_or(context.at.date() + 1),
                                context.reference.parties);
}

}  // namespace

Plan plan_facts(const ParsedFiles& files, Reference& reference, const ImportContext& context) {
  Plan plan;
  std::vector<Placed> changing;
  // One row can make many facts, as an offer for every weekday does. Its fault is told once.
  std::set<Problem> problems;
  const auto warn = [&](const Placed& row, const std::string& text) {
    if (!text.empty())
      plan.warnings.push_back(fmt::format("{}, line {}: {}", printable(row.file->path), row.fact->line, text));
    return !text.empty();
  };
  std::vector<Placed> all = sorted_facts(files);
  std::erase_if(all, [&](const Placed& row) {
    if (!row.fact->spent || !warn(row, row.fact->spent(context.before))) return false;
    ++plan.counts[row.file->kind].rows.unchanged;
    return true;
  });
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto& [file, fact] = all[i];
    if (const auto fault = outside_mandate(fact->event, context)) {
      problems.insert({file->path, fact->line, fault->column, fault->cause});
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
  for (const Event& event : plan.events) apply_reference_event(event, reference);
  ImportContext checking = context;
  checking.planned = plan.events;
  for (const auto& [file, fact] : changing) {
    if (fact->doubt) warn({file, fact}, fact->doubt(checking));
    const auto fault = fact->check ? fact->check(checking) : std::nullopt;
    if (fault) problems.insert({file->path, fact->line, fault->column, fault->cause});
  }
  for (const Problem& problem : problems) plan.problems.add(problem);
  return plan;
}

}  // namespace tuos
