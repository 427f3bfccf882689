#include "tools/app/gate/unit_of_work.hpp"

#include <algorithm>

#include "events/bytes.hpp"
#include "events/dry_turn.hpp"
#include "projections/book_cautions.hpp"
#include "projections/outflows.hpp"
#include "projections/proposals.hpp"
#include "projections/view_rows.hpp"

namespace tuos {
namespace {

std::vector<std::string> texts_of(const std::vector<Message>& cautions) {
  std::vector<std::string> texts;
  for (const Message& each : cautions) texts.push_back(each.text());
  return texts;
}

Message caution_list(const std::vector<Message>& cautions) {
  Message text;
  for (const Message& each : cautions) text += (text.empty() ? "caution: " : "\ncaution: ") + each;
  return text;
}

std::unique_ptr<WritersTurn> turn_for(const Session& session) {
  const Date day = session.settings.at.date();
  if (!is_plausible(day)) throw Refusal("nothing can be dated {}; check {}", day.text(), input("at"));
  if (session.settings.dry_run) return std::make_unique<DryTurn>(session.log(), session.position());
  return session.log().take_turn();
}

/// A step that was proposed with no time of its own may be taken at any later one that has come.
bool is_for_time(const HeldProposal& held, const Settings& settings) {
  if (held.request.dated) return settings.at == held.at;
  return held.terms.empty() || !settings.request.dated || (held.at <= settings.at && settings.at <= clock_now());
}

}  // namespace

NeedsYes::NeedsYes(std::vector<Message> raised)
    : Error(Failure::refused, caution_list(raised)), cautions(std::move(raised)) {}

std::string NeedsYes::digest() const { return to_hex(sha256({what()})).substr(0, 16); }

UnitOfWork::UnitOfWork(const Session& session, const std::string& reason, Basis basis)
    : UnitOfWork(session, reason, basis, turn_for(session)) {}

UnitOfWork::UnitOfWork(const Session& session, const std::string& reason, Basis basis,
                       std::unique_ptr<WritersTurn> turn)
    : settings_(session.settings),
      identity_(session, *turn),
      stamp{settings_.at, identity_.actor, reason},
      writer_(std::move(turn), stamp),
      before(basis == Basis::events_alone && !is_dry_run() ? session.from_events_alone(base().position)
                                                           : session.view_at(base().position)),
      snapshots_(session.snapshots()),
      last_(before.position()),
      override_reason_(settings_.caller.override_reason) {
  if (!is_storable_text(override_reason_)) throw Refusal("'{}' is not UTF-8 text", printable(override_reason_));
  const Rulebook& rules = before.reference().rules;
  if (identity_.has_bad_token && (rules.enforced() || rules.needs_two_persons()))
    throw Refusal("TUOS_TOKEN is not an operator's token that is in force");
  const bool is_confirmed = settings_.caller.will_confirm || !settings_.caller.seen.empty();
  if (is_shown() || is_confirmed || rules.enforced()) pending_.emplace(before, stamp.business_time, is_confirmed);
  if (rules.needs_two_persons()) writer_.mark();
}

LogWriter::Outcome UnitOfWork::append(Event& event, std::optional<Moment> dated) {
  const LogWriter::Outcome outcome = writer_.append(event, dated);
  if (outcome == LogWriter::Outcome::repeated) return outcome;
  last_ = event.position;
  backlog_.note(event);
  if (is_projected(event)) projected_.push_back(event);
  if (pending_) pending_->add(event);
  return outcome;
}

void UnitOfWork::look_up_keys(std::span<const Event> events) {
  std::set<std::string> keys;
  for (const Event& each : events) keys.insert(each.key);
  keys.erase("");
  if (appended() || keys.size() < 2) return;
  for (const Event& held : before.source().read({.keys = {keys.begin(), keys.end()}, .without_blocks = true}))
    keys.erase(held.key);
  for (const std::string& key : keys) writer_.note_unused(key);
}

std::string UnitOfWork::require_person() const {
  if (!identity_.person.empty() || is_dry_run()) return identity_.person;
  throw Refusal(
      "two persons are needed for this, and a shared login such as the database's owner is nobody. Set TUOS_TOKEN to "
      "your operator's token, or connect under a login of your own; {} does not count.",
      input("actor"));
}

void UnitOfWork::warn(const Message& message) const {
  if (settings_.caller.warn) settings_.caller.warn(message);
}

void UnitOfWork::check_identity() const {
  const std::string recorded = "the log names " + printable(identity_.actor);
  if (identity_.has_bad_token) warn("TUOS_TOKEN is not an operator's token that is in force, so " + recorded);
  if (settings_.actor_is_given && std::ranges::count(actors_named(settings_.actor), identity_.actor) == 0) {
    warn(compose("{}, since {} {}", recorded, input("actor"),
                 identity_.person.empty() ? "must not look like a checked name" : "gives way to a checked name"));
  }
}

void UnitOfWork::add_general_cautions() {
  const Date day = stamp.business_time.date();
  if (const Date today = clock_now().date(); appended() && day > today)
    caution(compose("this is dated {}, and today is only {}; check {}", day.text(), today.text(), input("at")));
  caution(closed_month_cautions(before, projected_));
  caution(suspense_cautions(before, projected_));
  caution(outflow_cautions(before, projected_, stamp.business_time));
  if (const std::string weaker = before.reference().rules.enforced() ? pending_.value().weakening() : "";
      !weaker.empty())
    caution("this weakens " + weaker);
}

std::string UnitOfWork::digest_of_step() const {
  return to_hex(sha256({pending_.value().gist(), caution_list(cautions_).text()})).substr(0, 32);
}

void UnitOfWork::end_dry_run() {
  if (!appended()) {
    for (const Message& each : cautions_) warn(each);
    return;
  }
  const PendingStep& step = pending_.value();
  DryRun ended;
  ended.at = stamp.business_time;
  ended.preview = std::move(preview);
  ended.events = step.counts();
  ended.changes = step.effect().all();
  ended.cautions = cautions_;
  ended.needs_override = before.reference().rules.enforced() && !cautions_.empty() && override_reason_.empty();
  ended.proposal = step.proposal(stamp.reason, notes);
  if (settings_.caller.will_confirm) ended.digest = digest_of_step();
  throw ended;  // NOLINT(misc-throw-by-value-catch-by-reference): it has too many parts for a constructor.
}

void UnitOfWork::answer_cautions() {
  if (cautions_.empty()) return;
  const Caller& caller = settings_.caller;
  const bool accepted = std::ranges::all_of(
      cautions_, [&](const Message& each) { return std::ranges::count(caller.accepted, each.text()) > 0; });
  if (accepted && override_reason_.empty()) override_reason_ = caller.accepted_for;
  const bool overridden = !override_reason_.empty();
  if (before.reference().rules.enforced() && !overridden) {
    throw Refusal(
        "nothing was recorded, because controls are enforced:\n{}\nPut that right, or record why it is no slip with "
        "{}.",
        caution_list(cautions_), input_for("override", "REASON"));
  }
  if (caller.can_be_asked && !overridden && !caller.yes && !accepted && caller.seen.empty()) {
    if (NeedsYes(cautions_).digest() == caller.yes_to) return;
    throw NeedsYes(cautions_);
  }
  for (const Message& each : cautions_) warn(each);
}

void UnitOfWork::require_approval() {
  std::optional<Proposal> wanted = pending_ ? pending_->proposal(stamp.reason, notes) : std::nullopt;
  if (!wanted && !settings_.carrying_out) return;
  const std::vector<HeldProposal> all = proposals_in(before);
  const auto open = std::ranges::find_if(
      all, [&](const HeldProposal& each) { return wanted && each.step == wanted->step && each.is_open(); });
  const bool same = wanted && open != all.end() && open->covers(*wanted) && is_for_time(*open, settings_);
  if (settings_.carrying_out && (!same || open->event != settings_.carrying_out))
    throw Refusal("nothing was recorded, because the step would no longer do what proposal {} says",
                  *settings_.carrying_out);
  wanted.value().person = require_person();
  if (!same) propose(std::move(*wanted), open == all.end() ? 0 : open->event);
  if (open->state == ProposalState::waiting) {
    throw AwaitingApproval(
        open->event, false,
        compose("Nothing was recorded: {} is proposal {}, which still waits for another person's {}.",
                printable(wanted->step), open->event, advice(Op::approve, {{"proposal", open->event}})));
  }
  writer_.append(
      to_event(Endorsement{open->event, wanted->person, wanted->digest}, EventType::execution, wanted->step));
}

void UnitOfWork::propose(Proposal wanted, Position lapsed) {
  const std::vector<Attachment> files = attachments ? attachments() : std::vector<Attachment>();
  wanted.cautions = texts_of(cautions_);
  wanted.override_reason = override_reason_;
  wanted.request = settings_.request;
  if (attachments && files.empty()) wanted.request.operation.clear();
  writer_.discard();
  writer_.append(to_event(wanted, files));
  writer_.commit();
  const Input proposal("proposal", head().position);
  throw AwaitingApproval(
      head().position, lapsed != 0,
      compose("{}The step {} needs a second person, because {}. It is recorded as proposal {}, and is not carried out "
              "yet. Another person must look at {} and {}. Then {}.",
              lapsed != 0 ? fmt::format("The step is no longer that of proposal {}, which has lapsed. ", lapsed) : "",
              printable(wanted.step), wanted.grounds, proposal.value, advice(Op::proposals, {proposal}),
              advice(Op::approve, {proposal}),
              wanted.request.operation.empty() ? Message("take this step again")
                                               : advice(Op::proposals_carry_out, {proposal}) + " carries it out"));
}

void UnitOfWork::commit() {
  add_general_cautions();
  if (is_dry_run()) return end_dry_run();
  if (appended() && !settings_.caller.seen.empty() && settings_.caller.seen != digest_of_step()) throw Outdated();
  answer_cautions();
  if (appended()) {
    check_identity();
    require_approval();
  }
  if (!cautions_.empty() && !override_reason_.empty())
    writer_.append(to_event(Override{identity_.person, override_reason_, texts_of(cautions_)}));
  writer_.commit();
  if (const Position batch = before.position() + 1; appended() && settings_.landed) {
    *settings_.landed = compose("The step was recorded as batch {}, so do not take it again. {}.", batch,
                                reprint.empty() ? advice(Op::log_list, {{"batch", batch}}) + " shows it" : reprint);
  }
  snapshots_.renew_if_due(before, backlog_, head().position, stamp.business_time);
}

}  // namespace tuos
