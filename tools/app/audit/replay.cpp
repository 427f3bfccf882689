#include "tools/app/audit/replay.hpp"

#include <algorithm>
#include <mutex>

#include "domain/platform/threads.hpp"
#include "events/bytes.hpp"
#include "events/cash_events.hpp"
#include "events/fields.hpp"
#include "events/two_persons.hpp"
#include "projections/acts.hpp"
#include "projections/cache/snapshot_taking.hpp"
#include "projections/recomputed_run.hpp"
#include "projections/treasury.hpp"
#include "tools/app/extract/sql_tables.hpp"
#include "tools/dispatch/day_check.hpp"

namespace tuos {
namespace {

std::vector<Message> replay_one(const Log& log, const LogView& now, const RunOrder& order) {
  try {
    const auto found = RecomputedRun(now, order.id).differences;
    std::vector<Message> differences(found.begin(), found.end());
    if (to_hex(log.head(order.position).root) != order.root) {
      differences.push_back(compose("the log's root at position {} is not the one it was issued on", order.position));
    }
    return differences;
  } catch (const Discrepancy& fault) {
    return {fault.message()};
  }
}

/// Acts that were decided together, on the log before them.
struct Acts {
  std::string name;
  std::optional<RunId> run;  ///< Of a payout.
  std::vector<const Event*> events;

  Position basis() const { return events.front()->batch - 1; }
  Moment at() const { return events.front()->business_time; }
};

/// Withdrawn ones too. Acts of calculation 1 other than payouts and notices were not worked out, and are taken as
/// given.
std::vector<Acts> acts_in(const LogView& now) {
  std::vector<Acts> all;
  for (const Event& event : now.undated_events()) {
    const EventType type = type_of(event);
    if (type == EventType::payment || !is_cash_event(type) ||
        (type != EventType::payout && type != EventType::notice && calculation_of(event) == 1))
      continue;
    if (all.empty() || all.back().basis() != event.batch - 1) {
      Acts& acts =
          all.emplace_back(Acts{.name = type == EventType::notice ? "notices" : event.type + " of " + event.subject});
      if (type == EventType::payout) {
        acts.run = from_json<RunId>(Json::parse(event.body)["run"]);
        acts.name = "payout of " + acts.run->text();
      }
    }
    all.back().events.push_back(&event);
  }
  return all;
}

std::vector<Message> replay_payout(const LogView& then, const Books& books, const Acts& acts) {
  CashRecords made;
  for (const Event* event : acts.events) apply_cash_event(*event, made);
  std::vector<Payout> due;
  for (const PlannedPayout& plan :
       then.formulas().plan_payout(books, then.sparse_events(), acts.run.value(), acts.at())) {
    if (plan.payout.total().positive()) due.push_back(plan.payout);
  }
  if (std::equal(due.begin(), due.end(), made.payouts.begin(), made.payouts.end())) return {};
  return {"it does not pay what the books then gave"};
}

std::vector<Message> replay_notices(const LogView& then, const Books& books, const Acts& acts) {
  const std::vector<Timed<Notice>> due = then.formulas().notices_due(
      books, then.sparse_events(), notice_request(then, acts.at(), read_notice(*acts.events.front()).delivery));
  std::vector<Message> differences;
  for (const Event* event : acts.events) {
    const Notice issued = read_notice(*event);
    const auto same = [&](const Timed<Notice>& other) { return other.event == 0 && issued == other; };
    if (!issued.discretionary && std::ranges::none_of(due, same))
      differences.push_back(compose("notice {} was not due as it was issued", event->position));
  }
  return differences;
}

/// Carries the ledger from one act to the next, so that each does not begin at the start of the log. Threads may share
/// `of`: which checkpoint each gets changes only its speed.
class RunningBooks {
 public:
  Books of(const LogView& then, Moment at) {
    constexpr Position stride = 4000;
    std::unique_lock lock(mutex_);
    const auto latest = checkpoint_;
    const bool renews = std::abs(then.position() - made_at_) >= stride;
    if (renews) made_at_ = then.position();
    lock.unlock();
    Books books = books_of(then);
    books.checkpoint = latest;
    books.billed = billed_;
    if (!renews) return books;
    books.checkpoint = checkpoint_of(books, checkpoint_time(books, at));
    lock.lock();
    checkpoint_ = books.checkpoint;
    return books;
  }

  /// Notices are worked out for everybody who was ever billed.
  void list_members(Books& books) {
    books.billed = billed_ = std::make_shared<const BilledMembers>(books.billed_members());
  }

 private:
  std::mutex mutex_;  ///< Guards the next two.
  Position made_at_ = 0;
  std::shared_ptr<const LedgerCheckpoint> checkpoint_;
  std::shared_ptr<const BilledMembers> billed_;
};

std::vector<Message> replay_acts(const LogView& now, const Acts& acts, RunningBooks& running) {
  const Event& first = *acts.events.front();
  const LogView then = now.at(acts.basis()).under(calculation_of(first));
  try {
    Books books = running.of(then, acts.at());
    if (acts.run) return replay_payout(then, books, acts);
    if (type_of(first) == EventType::notice) {
      running.list_members(books);
      return replay_notices(then, books, acts);
    }
    for (const Event* event : acts.events) {
      // A bank's statement can bring a receipt and its reversal in one batch.
      if (is_bank_fact(*event) && event->position > event->batch) {
        const LogView within = now.at(event->position - 1).under(calculation_of(*event));
        require_allowed(running.of(within, event->business_time), *event);
      } else {
        require_allowed(books, *event);
      }
    }
    return {};
  } catch (const Refusal& refusal) {
    return {compose("the events do not allow it: {}", refusal.message())};
  }
}

/// Nothing is solved again: the record is checked against the inputs that it was solved on.
std::vector<Message> replay_clearing(const LogView& now, const Event& clearing) {
  constexpr std::size_t most_named = 10;
  try {
    std::vector<Message> differences;
    for (const DispatchFinding& each : check_run(now, RecordedRun(now, clearing), all_slots())) {
      if (differences.size() < most_named)
        differences.push_back(compose("{} at {}: {}", each.subject, each.interval.text(), each.detail));
    }
    return differences;
  } catch (const Discrepancy& fault) {
    return {fault.message()};
  }
}

}  // namespace

Report replay_runs(const Session& session, const std::optional<RunId>& only, Share share) {
  const LogView now = session.from_events_alone(session.position());
  now.reference().parties.roster();  // So that an entry that cannot be read is found, even if no run rests on it.
  Report report;
  Table table{{"run"}, {"position", Cells::count}, {"result"}, {"detail"}};
  std::int64_t items = 0;
  const auto mine = [&] { return items++ % share.workers == share.worker - 1; };
  const auto record = [&](const std::string& name, Position position, const std::vector<Message>& differences) {
    if (differences.empty()) table.add({name, std::to_string(position), "identical", ""});
    for (const Message& each : differences) table.add_messages({name, std::to_string(position), "different", each});
    if (!differences.empty()) report.found_difference = true;
  };
  std::size_t runs = 0;
  std::vector<RunHeader> headers = now.run_headers();
  headers.insert(headers.end(), now.voided_runs().begin(), now.voided_runs().end());
  std::ranges::sort(headers, {}, &RunHeader::position);
  for (const RunHeader& header : only ? std::vector{now.run_header(*only)} : headers) {
    if (!mine()) continue;
    const RunOrder& order = header.run.order;
    if (order.given) {
      table.add({order.id.text(), std::to_string(order.position), "given", "opening history, not computed here"});
      continue;
    }
    record(order.id.text(), order.position, replay_one(session.log(), now, order));
    ++runs;
  }
  std::vector<Acts> acts = acts_in(now);
  const auto others = std::ranges::stable_partition(acts, [](const Acts& each) { return each.run.has_value(); });
  RunningBooks running;
  // Notices settle days, and so use the threads themselves.
  for (const auto& [some, threads] : {std::pair(std::span(acts.begin(), others.begin()), now.threads()), {others, 1}}) {
    std::vector<const Acts*> own;
    for (const Acts& each : some) {
      if ((!only || each.run == only) && mine()) own.push_back(&each);
    }
    const auto found =
        parallel_map(own.size(), threads, [&](std::size_t i) { return replay_acts(now, *own[i], running); });
    for (std::size_t i = 0; i < own.size(); ++i) record(own[i]->name, own[i]->basis(), found[i]);
  }
  const Selection clearings{
      .up_to = only ? 0 : now.position(), .types = {name_of(EventType::clearing)}, .without_blocks = true};
  for (const Event& each : now.source().read(clearings)) {
    if (mine())
      record("dispatch of " + each.trading_day.value_or(dawn).text(), each.batch - 1, replay_clearing(now, each));
  }
  const bool runs_agree = !report.found_difference;
  const bool with_views = mine();
  if (with_views) {
    std::vector<std::string> differences = session.log().view_differences(now.position(), now.threads());
    std::ranges::copy(sql_table_differences(session.log(), now), std::back_inserter(differences));
    std::ranges::copy(session.snapshots().check(now), std::back_inserter(differences));
    record("projections", now.position(), {differences.begin(), differences.end()});
  }

  report.add(std::move(table));
  if (!report.found_difference) {
    report.say(fmt::format("Replayed {} from events alone: all as issued{}.", counted(runs, "run"),
                           with_views ? ", and the projections agree" : ""));
  } else {
    report.announce(
        runs_agree
            ? compose("The runs are as issued, but the projections are not. {} restores them.", advice(Op::rebuild))
            : compose("A run, payout, notice or other act does not follow from the log. {} checks the log itself.",
                      advice(Op::verify)));
  }
  return report;
}

Report rebuild_projections(const Session& session) {
  auto [position, rows] = session.log().rebuild_views();
  session.snapshots().rebuild(session.settings.at);
  rows += rebuild_sql_tables(session);
  Report report;
  report.data = Table{{"position", Cells::count}, {"rows", Cells::count}};
  report.data.add({std::to_string(position), std::to_string(rows)});
  report.say(fmt::format("Rebuilt tuos_views with {} from the log up to position {}.", counted(rows, "row"), position));
  return report;
}

}  // namespace tuos
