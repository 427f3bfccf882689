#include "tools/app/gate/unit_of_work.hpp"

#include <algorithm>

#include "events/access_events.hpp"
#include "events/bytes.hpp"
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

}  // namespace

NeedsYes::NeedsYes(std::vector<Message> raised)
    : Error(Failure::refused, caution_list(raised)), cautions(std::move(raised)) {}

std::string NeedsYes::digest() const { return to_hex(sha256({what()})).substr(0, 16); }

std::vector<Message> dating_cautions(Moment at) {
  const Date today = clock_now().date();
  if (at.date() <= today) return {};
  return {compose("this is dated {}, and today is only {}; check {}", at.date().text(), today.text(), input("at"))};
}

UnitOfWork::UnitOfWork(const Session& session, const std::string& reason, Basis basis)
    : stamp(session.stamp(reason)),
      writer_(session.log(), stamp),
      before(basis == Basis::events_alone ? session.from_events_alone(base().position)
                                          : session.view_at(base().position)),
      caller_(session.settings.caller),
      snapshots_(session.snapshots()),
      last_(before.position()) {
  if (!is_storable_text(caller_.override_reason))
    throw Refusal("'{}' is not UTF-8 text", printable(caller_.override_reason));
  const Rulebook& rules = before.reference().rules;
  if (rules.enforced() || rules.needs_two_persons()) watched_.emplace();
  if (rules.needs_two_persons()) writer_.mark();
}

LogWriter::Outcome UnitOfWork::append(Event& event) {
  const LogWriter::Outcome outcome = writer_.append(event);
  if (outcome == LogWriter::Outcome::repeated) return outcome;
  last_ = event.position;
  backlog_.note(event);
  if (is_projected(event)) projected_.push_back(event);
  if (watched_) watched_->emplace_back(event).block = sha256({event.block});
  return outcome;
}

std::string UnitOfWork::person() {
  if (!caller_.person.empty()) return caller_.person;
  if (!caller_.secret.empty()) {
    const auto token = find_token(before.source(), caller_.secret);
    if (!token || token->role != Role::market_operator)
      throw Refusal("TUOS_TOKEN is not an operator's token that is in force");
    return "token " + token->name;
  }
  const std::string login = writer_.login();
  return login.empty() ? "" : "login " + login;
}

std::string UnitOfWork::require_person() {
  std::string found = person();
  if (found.empty()) {
    throw Refusal(
        "two persons are needed for this, and a shared login such as the database's owner is nobody. Set TUOS_TOKEN to "
        "your operator's token, or connect under a login of your own; {} does not count.",
        input("actor"));
  }
  return found;
}

void UnitOfWork::raise_cautions() {
  const bool enforced = before.reference().rules.enforced();
  if (appended()) caution(dating_cautions(stamp.business_time));
  caution(outflow_cautions(before, projected_, stamp.business_time));
  if (const std::string weaker = enforced ? weakening_by(before, watched_.value()) : ""; !weaker.empty())
    caution("this weakens " + weaker);
  if (cautions_.empty()) return;
  const bool overridden = !caller_.override_reason.empty();
  if (enforced && !overridden) {
    throw Refusal(
        "nothing was recorded, because controls are enforced:\n{}\nPut that right, or record why it is no slip with "
        "{}.",
        caution_list(cautions_), input_for("override", "REASON"));
  }
  if (caller_.can_be_asked && !overridden && !caller_.yes) {
    if (NeedsYes(cautions_).digest() == caller_.yes_to) return;
    throw NeedsYes(cautions_);
  }
  if (caller_.warn) std::ranges::for_each(cautions_, caller_.warn);
}

void UnitOfWork::require_approval() {
  std::optional<Proposal> wanted = proposal_for(before, watched_.value());
  if (!wanted) return;
  wanted->person = require_person();
  const std::vector<HeldProposal> all = proposals_in(before);
  const auto open = std::ranges::find_if(all, [&](const HeldProposal& each) {
    return each.step == wanted->step && each.state <= ProposalState::approved;
  });
  const bool same = open != all.end() && open->digest == wanted->digest;
  if (same && open->state == ProposalState::approved) {
    writer_.append(
        to_event(Endorsement{open->event, wanted->person, wanted->digest}, EventType::execution, wanted->step));
    return;
  }
  if (same) {
    throw AwaitingApproval(
        open->event, false,
        compose("nothing was recorded: {} is proposal {}, which still waits for another person's {}",
                printable(wanted->step), open->event, advice(Op::approve, {{"proposal", open->event}})));
  }
  wanted->cautions = texts_of(cautions_);
  wanted->override_reason = caller_.override_reason;
  writer_.discard();
  writer_.append(to_event(*wanted));
  writer_.commit();
  const Input proposal("proposal", head().position);
  const bool lapsed = open != all.end();
  throw AwaitingApproval(
      head().position, lapsed,
      compose(
          "{}{} was not carried out, but recorded as proposal {}. Another person must look at {} and {}. Then take "
          "this step again.",
          lapsed ? fmt::format("the figures are no longer those of proposal {}, which has lapsed. ", open->event) : "",
          printable(wanted->step), proposal.value, advice(Op::proposals, {proposal}), advice(Op::approve, {proposal})));
}

void UnitOfWork::commit() {
  raise_cautions();
  if (before.reference().rules.needs_two_persons()) require_approval();
  if (!cautions_.empty() && !caller_.override_reason.empty())
    writer_.append(to_event(Override{person(), caller_.override_reason, texts_of(cautions_)}));
  writer_.commit();
  snapshots_.renew_if_due(before, backlog_, head().position, stamp.business_time);
}

}  // namespace tuos
