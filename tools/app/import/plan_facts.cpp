#include <deque>
#include <set>
#include <tuple>

#include "events/fields.hpp"
#include "events/reference_events.hpp"
#include "projections/treasury.hpp"
#include "projections/withholding.hpp"
#include "tools/app/import/plan.hpp"
#include "tools/app/import/replacement.hpp"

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

/// Follows sorted facts, to find those that say something of the same subject and days.
class Overlaps {
 public:
  void pass(const Placed& row) {
    if (!open_.empty() && !open_.back()->same_subject(row)) open_.clear();
    while (!open_.empty() && open_.back()->fact->extent.second < row.fact->extent.first) open_.pop_back();
    open_.push_back(&row);
  }

  /// The latest that overlaps the last one passed, or null.
  const Placed* earlier() const { return open_.size() < 2 ? nullptr : open_[open_.size() - 2]; }

 private:
  std::vector<const Placed*> open_;
};

std::optional<Fault> outside_rights(const Event& event, const ImportContext& context) {
  if (context.rights == nullptr) return std::nullopt;
  return context.rights->check(type_of(event), event.subject, event.trading_day.value_or(context.at.date() + 1),
                               context.reference.parties);
}

/// The events in force that an import's facts may replace.
class EarlierEvents {
 public:
  EarlierEvents(const LogView& before, const std::vector<Placed>& rows) : before_(before), rows_(rows) {}

  /// The latest of the same type and subject, or null.
  const Event* latest(const Event& event) const {
    const std::vector<const Event*>& all = like(event);
    return all.empty() ? nullptr : all.back();
  }

  /// The last that was imported with the same body, or zero.
  Position same(const Event& event) const {
    if (type_of(event) == EventType::other_charge) return same_charge(read_other_charge(event).value);
    const std::vector<const Event*>& all = like(event);
    const auto found = std::ranges::find_if(
        all.rbegin(), all.rend(), [&](auto each) { return each->body == event.body && !each->source.name.empty(); });
    return found == all.rend() ? 0 : (*found)->position;
  }

 private:
  using BySubject = std::map<std::pair<std::string_view, std::string_view>, std::vector<const Event*>>;

  const std::vector<const Event*>& like(const Event& event) const {
    return value_in(type_of(event) == EventType::certificate ? *certificates_by_number_ : *others_,
                    BySubject::key_type{event.type, event.subject});
  }

  Position same_charge(const OtherCharge& charge) const {
    Position same = 0;
    for (const auto* each : before_.reference().orders.other_charges.entries(charge.id)) {
      if (each->value == charge && !before_.is_voided(each->event)) same = std::max(same, each->event);
    }
    return same;
  }

  const LogView& before_;
  const std::vector<Placed>& rows_;
  Lazy<BySubject> others_{[this] {
    BySubject all;
    for (const Event* each : before_.sparse_and_roster_events()) {
      if (!before_.is_voided(each->position)) all[{each->type, each->subject}].push_back(each);
    }
    return all;
  }};
  Lazy<std::vector<Event>> certificates_{[this] {
    std::vector<std::string> numbers;
    for (const Placed& row : rows_) {
      if (row.fact->event.type == name_of(EventType::certificate)) numbers.push_back(row.fact->event.subject);
    }
    return certificate_events(before_, std::move(numbers));
  }};
  Lazy<BySubject> certificates_by_number_{[this] {
    BySubject all;
    for (const Event& each : *certificates_) all[{each.type, each.subject}].push_back(&each);
    return all;
  }};
};

/// A fact that was entered before can only change something if a later one had replaced it.
Message undoing_by(const Event& event, const EarlierEvents& earlier) {
  const auto parameter = type_of(event) == EventType::parameter ? named<Parameter>(event.subject) : std::nullopt;
  const Position same = event.trading_day || (parameter && is_control(*parameter)) ? 0 : earlier.same(event);
  if (same == 0) return "";
  return fmt::format("this puts back what event {} said of {}, and so undoes a later correction", same,
                     in_quotes(event.subject));
}

std::optional<Money> amount_in(const Event& event) {
  const Json body = Json::parse(event.body);
  const Json* amount = body.find("amount");
  return amount == nullptr || amount->null() ? std::nullopt : std::optional(from_json<Money>(*amount));
}

void summarise(const Event& event, bool corrects, const EarlierEvents& earlier, Plan::Count& count) {
  if (const auto amount = amount_in(event)) count.centavos = count.centavos.value_or(0) + amount->units;
  if (const Event* latest = corrects ? earlier.latest(event) : nullptr)
    count.replaced.try_emplace(latest->batch, latest->source.name);
}

std::set<std::pair<Date, std::string>> due_days_in(const LogView& before, Moment at) {
  const Books books = books_of(before);
  const Ledger ledger = Ledger::as_known(books, at);
  std::set<std::pair<Date, std::string>> days;
  for (const std::string& member : books.members(eternity)) {
    for (const Debt& debt : ledger.debts(member)) {
      if (debt.due != never) days.emplace(debt.due.date(), member);
    }
  }
  return days;
}

/// The kinds of caution that any file can raise. Those of a fact's own follow them.
enum GeneralCaution : std::uint8_t { twin_rows, puts_back, clears, moves, own_cautions };

void add_cautions(const Placed& row, const ImportContext& context, const EarlierEvents& earlier, Plan& plan) {
  const auto add = [&](int kind, Message text) {
    if (!text.empty()) plan.cautions.push_back({row.file, row.fact->line, kind, std::move(text)});
  };
  const Replacement replacement(*row.file->kind, *row.fact, context.before);
  const bool may_undo = !is_beside_settlement(type_of(row.fact->event)) || replacement.replaces();
  if (may_undo && !replacement.only_fills_in()) add(puts_back, undoing_by(row.fact->event, earlier));
  add(clears, replacement.caution_if_clearing());
  add(moves, replacement.caution_if_moving());
  int kind = own_cautions;
  for (const FactCaution& each : row.fact->cautions) add(kind++, each(context));
}

/// Money that stands twice in one file may be two sums, of which one would be lost.
void caution_if_twin(const Placed& row, const Placed& earlier, Plan& plan) {
  if (row.file != earlier.file || !amount_in(row.fact->event)) return;
  plan.cautions.push_back(
      {row.file, row.fact->line, twin_rows,
       fmt::format(
           "it is the same as line {}, and counts once; if they are two sums, give each its own value in the column {}",
           earlier.fact->line, row.file->kind->columns.front())});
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
    ++plan.counts[row.file].rows.unchanged;
    return true;
  });
  const EarlierEvents held(context.before, all);
  Overlaps overlaps;
  std::deque<Fact> completed;
  std::size_t applied = 0;
  const auto apply_planned = [&] {
    while (applied < plan.events.size()) apply_reference_event(plan.events[applied++], reference);
  };
  for (Placed& placed : all) {
    if (placed.fact->complete) {
      apply_planned();
      placed.fact = &completed.emplace_back(placed.fact->complete(context.reference));
    }
    const auto& [file, fact] = placed;
    overlaps.pass(placed);
    if (const auto fault = outside_rights(fact->event, context)) {
      problems.insert(fault->at(file->path, fact->line));
      continue;
    }
    Plan::Count& count = plan.counts[file];
    const Tally tally = fact->compare(context.before);
    if (const Placed* earlier = overlaps.earlier()) {
      count.rows.unchanged += tally.rows();
      if (earlier->fact->event.body == fact->event.body) {
        if (tally.unchanged < tally.rows()) caution_if_twin(placed, *earlier, plan);
        continue;
      }
      problems.insert({file->path, fact->line, std::string(file->kind->columns.front()),
                       fmt::format("conflicting duplicate: {}, line {} gives {} differently for the same time",
                                   in_quotes(earlier->file->path), earlier->fact->line, in_quotes(placed.identity()))});
      continue;
    }
    count.rows += tally;
    if (context.summarises) summarise(fact->event, tally.corrected > 0, held, count);
    if (tally.unchanged == tally.rows()) continue;
    ++count.events;
    changing.push_back(placed);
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
  checking.due_days = decltype(checking.due_days)([&] { return due_days_in(context.before, context.at); });
  for (const auto& [file, fact] : changing) {
    add_cautions({file, fact}, checking, held, plan);
    const auto fault = fact->check ? fact->check(checking) : std::nullopt;
    if (fault) problems.insert(fault->at(file->path, fact->line));
  }
  for (const Problem& problem : problems) plan.problems.add(problem);
  return plan;
}

}  // namespace tuos
