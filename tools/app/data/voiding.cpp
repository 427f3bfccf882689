#include "tools/app/data/voiding.hpp"

#include <set>

#include "events/reference_events.hpp"
#include "projections/dependents.hpp"
#include "projections/must_run_review.hpp"
#include "projections/proposals.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/app/data/voiding_consequences.hpp"
#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

constexpr std::size_t most_named = 20;

/// A zip's name stands for all its members, and a path for its last part.
bool comes_from(const Event& event, const std::string& file) {
  const std::string name = "/" + event.source.name + "/";
  return name.find("/" + file + "/") != std::string::npos ||
         name.starts_with("/" + file.substr(file.rfind('/') + 1) + "/");
}

/// These stand or fall with the rest of their batch, and are never voided themselves.
constexpr auto goes_with_its_batch =
    has_trait<&trait::Row::voidable, trait::Voidable::with_its_run, trait::Voidable::with_its_batch>;

std::vector<Event> find_targets(const Log& log, const LogView& now, const VoidingRequest& request) {
  std::vector<Event> targets;
  std::set named(request.events.begin(), request.events.end());
  for (const RunId& run : request.runs) {
    const RunHeader& header = now.run_header(run);
    for (const Position each : header.run.order.given ? now.openings_of(run.cycle()) : std::vector{header.position})
      named.insert(each);
  }
  for (const Position position : named) targets.push_back(log.at(position));
  if (!named.empty()) return targets;

  std::set<std::string> batches;
  const Selection selection{.after = request.batch.value_or(1) - 1, .batch = request.batch, .without_blocks = true};
  log.scan(selection, [&](Event& event) {
    if (goes_with_its_batch(type_of(event)) || (!request.file.empty() && !comes_from(event, request.file))) return;
    batches.insert(std::to_string(event.batch));
    targets.push_back(std::move(event));
  });
  if (targets.empty()) throw Refusal("no event matches; {} shows each event's batch and source", advice(Op::log_list));
  if (batches.size() > 1) {
    throw Refusal("files named {} were loaded in the batches {}; choose one with {}", printable(request.file),
                  joined(batches), input("batch"));
  }
  return targets;
}

void require_open_list(const LogView& now, const Event& list, Date today) {
  const auto events = now.day_events(list.trading_day.value(),
                                     {EventType::must_run, EventType::must_run_contest, EventType::must_run_ruling});
  const auto reviews = fold_must_run_reviews(events, now.reference().rules);
  const MustRunReview* review = find_in(reviews, list.subject);
  if (review == nullptr || !review->final_on(today)) return;
  throw Refusal("event {} is the must-run list of {}, which is final and cannot be withdrawn (WESM Rules 3.14.8.3)",
                list.position, list.subject);
}

void require_voidable(const LogView& now, const Event& target, Date today) {
  using enum trait::Voidable;
  const auto refuse = [&](const Message& instead) {
    throw Refusal("event {} is a {}, and cannot be withdrawn{}", target.position, target.type, instead);
  };
  switch (traits_of(type_of(target)).voidable) {
    case yes: return;
    case until_final: return require_open_list(now, target, today);
    case with_its_run:
      return refuse(" alone; see " + advice(Op::withdraw, {{"run", read_statement(target).run.text()}}));
    case with_its_batch: return refuse(" alone; it stands or falls with the rest of its batch");
    case by_revocation: return refuse(compose("; see {} and {}", advice(Op::token_revoke), advice(Op::token_create)));
    case by_proposing: return refuse("; take the step again, which makes a new proposal");
    case never:
      if (type_of(target) == EventType::publication)
        return refuse(compose("; a correction is a new version, from {}",
                              advice(Op::publish, {{"period", target.subject}, {"out"}})));
      return refuse(compose("; {} shows where the mail stands", advice(Op::mail_list)));
    case by_entering:
      return refuse(compose(". What it took out comes back by entering it again, with its own {}; see {}.", input("at"),
                            advice(Op::log_show, {{"position", voided_position(target)}})));
    case until_executed:
      for (const HeldProposal& each : proposals_in(now)) {
        if (each.state == ProposalState::done && (each.event == target.position || each.approval == target.position))
          refuse(", because it was carried out; withdraw that step instead");
      }
  }
}

void require_no_dependents(const LogView& now, const std::vector<Event>& targets) {
  const std::vector<Dependent> dependents = dependents_of(now, targets);
  if (dependents.empty()) return;
  std::string list;
  Message options;
  std::set<Message> answers;
  for (const Dependent& each : dependents) {
    if (&each < dependents.data() + std::min(most_named, dependents.size()))
      list += fmt::format("\n  event {}, {}, rests on event {}", each.event, printable(each.name), each.rests_on);
    options += " " + input("event", std::to_string(each.event));
    answers.insert(each.answer);
  }
  if (dependents.size() > most_named) list += fmt::format("\n  and {} more", dependents.size() - most_named);
  Message instead;
  for (const Message& each : answers) instead += (instead.empty() ? "" : "; or ") + each;
  throw Refusal(
      "nothing was withdrawn, because later acts rest on it:{}\nIf they were entered in error too, withdraw them first "
      "or with it:{}\nIf they really happened, {}.",
      list, options, instead);
}

std::vector<std::string> voiding_notes(const std::vector<Event>& targets) {
  std::vector<std::string> notes;
  for (const Event& each : std::span(targets).first(std::min(most_named, targets.size()))) {
    notes.push_back(fmt::format("It withdraws event {}: {} {}, dated {}, by {}{}.", each.position, each.type,
                                each.subject, each.business_time.text(), each.actor,
                                each.reason.empty() ? "" : " (" + each.reason + ")"));
  }
  if (targets.size() > most_named) notes.push_back(fmt::format("It withdraws {} more.", targets.size() - most_named));
  return notes;
}

}  // namespace

Report void_events(const Session& session, const VoidingRequest& request) {
  UnitOfWork work(session, request.reason);
  const LogView& now = work.before;
  const std::vector<Event> targets = find_targets(session.log(), now, request);
  for (const Event& target : targets) require_voidable(now, target, session.settings.at.date());
  require_no_dependents(now, targets);

  std::size_t added = 0;
  std::vector<Event> voidings;
  std::ranges::transform(targets, std::back_inserter(voidings), voiding_of);
  work.look_up_keys(voidings);
  for (Event& each : voidings) added += work.append(each) == LogWriter::Outcome::added ? 1 : 0;
  Report report;
  report.data = event_table(targets);
  const auto left =
      added > 0 ? consequences_of_voiding(now, work.after(), targets, session.settings.at) : std::vector<Message>{};
  work.caution(left);
  const Table listed = report.data.view({"position", "type", "subject", "trading_day", "source"});
  work.preview.data = report.data;
  work.preview.show(listed, "This would withdraw");
  work.notes = voiding_notes(targets);
  report.show(listed.slice(0, most_named),
              targets.size() > most_named ? fmt::format("The first {} of {}", most_named, targets.size()) : "");
  work.commit();
  if (added == 0) {
    report.announce(
        fmt::format("Withdrew 0 events; {} had been withdrawn before. Nothing was recorded.", targets.size()));
  } else {
    report.say(compose("Withdrew {}; {} had been withdrawn before. {} shows what that changes.",
                       counted(added, "event"), targets.size() - added, advice(Op::status)));
  }
  return report;
}

}  // namespace tuos
