#include "tools/database/writing.hpp"

#include <algorithm>

#include "events/access_events.hpp"
#include "events/bytes.hpp"
#include "projections/proposals.hpp"

namespace tuos {
namespace {

std::string caution_list(const std::vector<std::string>& cautions) {
  std::string text;
  for (const std::string& each : cautions) text += (text.empty() ? "caution: " : "\ncaution: ") + each;
  return text;
}

}  // namespace

NeedsYes::NeedsYes(const std::vector<std::string>& cautions) : Error(1, caution_list(cautions)) {}

std::string NeedsYes::digest() const { return to_hex(sha256({what()})).substr(0, 16); }

std::vector<std::string> dating_cautions(Moment at) {
  const Date today = clock_now().date();
  if (at.date() <= today) return {};
  return {fmt::format("this is dated {}, and today is only {}; check --at", at.date().text(), today.text())};
}

Writing::Writing(const Session& session, const std::string& reason, Basis basis)
    : stamp(session.stamp(reason)),
      transaction_(session.log(), stamp),
      before(basis == Basis::events_alone ? session.from_events_alone(base().position)
                                          : session.keeper().snapshot(base())),
      conduct_(session.settings.conduct),
      keeper_(session.keeper()),
      last_(before.position()) {
  if (!is_storable_text(conduct_.override_reason))
    throw Refusal("'{}' is not UTF-8 text", printable(conduct_.override_reason));
  const Rulebook& rules = before.reference().rules;
  if (rules.enforced() || rules.needs_two_persons()) transaction_.watch();
}

LogWriter::Outcome Writing::append(Event& event) {
  const LogWriter::Outcome outcome = transaction_.append(event);
  if (outcome == LogWriter::Outcome::repeated) return outcome;
  last_ = event.position;
  growth_.note(event);
  return outcome;
}

void Writing::caution(const std::vector<std::string>& texts) {
  for (const std::string& each : texts) caution(each);
}

std::string Writing::person() {
  if (!conduct_.person.empty()) return conduct_.person;
  if (!conduct_.secret.empty()) {
    const auto token = find_token(before.source(), conduct_.secret);
    if (!token || token->role != Role::market_operator)
      throw Refusal("TUOS_TOKEN is not an operator's token that is in force");
    return "token " + token->name;
  }
  const Rows login = transaction_.connection().query(
      "SELECT rolname::text FROM pg_roles r, pg_database d WHERE rolname = session_user AND datname = "
      "current_database() "
      "AND NOT rolsuper AND datdba <> r.oid");
  return login.size() == 0 ? "" : "login " + std::string(login.bytes(0, 0));
}

std::string Writing::require_person() {
  std::string found = person();
  if (found.empty()) {
    throw Refusal(
        "two persons are needed for this, and a shared login such as the database's owner is nobody. Set TUOS_TOKEN to "
        "your operator's token, or connect under a login of your own; --actor does not count.");
  }
  return found;
}

void Writing::raise_cautions() {
  const bool enforced = before.reference().rules.enforced();
  if (appended()) caution(dating_cautions(stamp.business_time));
  if (const std::string weaker = enforced ? weakening_by(before, transaction_.watched()) : ""; !weaker.empty())
    caution("this weakens " + weaker);
  if (cautions_.empty()) return;
  const bool overridden = !conduct_.override_reason.empty();
  if (enforced && !overridden) {
    throw Refusal(
        "nothing was recorded, because controls are enforced:\n{}\nPut that right, or record why it is no slip with "
        "--override REASON.",
        caution_list(cautions_));
  }
  if (conduct_.can_be_asked && !overridden && !conduct_.yes) {
    if (NeedsYes(cautions_).digest() == conduct_.yes_to) return;
    throw NeedsYes(cautions_);
  }
  if (conduct_.warn) std::ranges::for_each(cautions_, conduct_.warn);
}

void Writing::require_approval() {
  std::optional<Proposal> wanted = proposal_for(before, transaction_.watched());
  if (!wanted) return;
  wanted->person = require_person();
  const std::vector<HeldProposal> all = proposals_in(before);
  const auto open = std::ranges::find_if(all, [&](const HeldProposal& each) {
    return each.step == wanted->step && each.state <= ProposalState::approved;
  });
  const bool same = open != all.end() && open->digest == wanted->digest;
  if (same && open->state == ProposalState::approved) {
    transaction_.append(
        to_event(Endorsement{open->event, wanted->person, wanted->digest}, EventType::execution, wanted->step));
    return;
  }
  if (same)
    throw AwaitingApproval(
        "nothing was recorded: {0} is proposal {1}, which still waits for another person's `tuos approve {1}`",
        printable(wanted->step), open->event);
  wanted->cautions = cautions_;
  wanted->override_reason = conduct_.override_reason;
  transaction_.discard();
  transaction_.append(to_event(*wanted));
  transaction_.commit();
  throw AwaitingApproval(
      "{0}{1} was not carried out, but recorded as proposal {2}. Another person must look at `tuos proposals {2}` and "
      "`tuos approve {2}`. Then run this command again.",
      open == all.end()
          ? ""
          : fmt::format("the figures are no longer those of proposal {}, which has lapsed. ", open->event),
      printable(wanted->step), head().position);
}

void Writing::commit() {
  raise_cautions();
  if (before.reference().rules.needs_two_persons()) require_approval();
  if (!cautions_.empty() && !conduct_.override_reason.empty())
    transaction_.append(to_event(Override{person(), conduct_.override_reason, cautions_}));
  if (appended() && head().position == last_) keeper_.foresee(before, growth_, head());
  transaction_.commit();
  keeper_.renew_if_due(before, growth_, head().position, stamp.business_time);
}

}  // namespace tuos
