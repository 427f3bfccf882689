// Routes that read and check the log.

#include "tools/app/access/approvals.hpp"
#include "tools/app/audit/proofs.hpp"
#include "tools/app/audit/replay.hpp"
#include "tools/app/audit/verify.hpp"
#include "tools/app/billing/diff.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/server/route.hpp"

namespace tuos {
namespace {

/// Another's event is refused in the same words as one that does not exist.
Position visible_position(const Call& call) {
  const Position position = call.given.whole("position", 1).value();
  if (position <= call.view.position() && call.viewer.sees(call.session.log().at(position))) return position;
  throw HttpFault{404, "there is no such event for you to see"};
}

Reply get_holder(const Call& call) {
  Table table{{"name"}, {"role"}, {"members"}};
  table.add({call.token.name, name_of(call.token.role), joined(call.token.members)});
  Report report;
  report.add(std::move(table));
  return report;
}

Reply get_head(const Call& call) { return log_head(call.session.log(), call.view.position()); }

Reply get_events(const Call& call) {
  const Arguments& given = call.given;
  if (call.offset > 0) throw UsageError("the log is paged with after, not offset");
  Selection selection{
      .after = given.whole("after", 0).value_or(0), .up_to = call.view.position(), .batch = given.whole("batch", 1)};
  if (const auto day = given.date("day")) selection.days = {*day, *day};
  if (const auto type = given.choice<EventType>("type")) selection.types = {name_of(*type)};
  if (given.has("subject")) selection.subject = given.text("subject");
  const bool newest_first = given.has("before") || (call.as_page && !given.has("after"));
  if (const auto before = given.whole("before", 1)) selection.up_to = std::min(selection.up_to, *before - 1);
  const Report listed = list_events(call.session.log(), selection, static_cast<std::int64_t>(call.limit), newest_first);
  Reply reply = listed;
  reply.next =
      listed.notice.empty() ? Fields() : Fields{{newest_first ? "before" : "after", listed.data.rows().back().front()}};
  reply.links = {{"Size and root", "/log/head"},
                 {"Proposals and overrides", "/proposals"},
                 {"Verify every hash", "/verify"},
                 {"Prove consistency", "/proof/consistency"}};
  return reply;
}

Reply get_event(const Call& call) {
  const Position position = visible_position(call);
  Reply reply = show_event(call.session.log(), position, position);
  reply.title = fmt::format("Event {}", position);
  reply.links = {
      {"Prove that it is in the log", address_of("/proof/inclusion", {{"position", std::to_string(position)}})}};
  return reply;
}

Reply get_inclusion(const Call& call) {
  return inclusion_proof(call.session.log(), visible_position(call), call.view.position(), "");
}

Reply get_consistency(const Call& call) {
  return consistency_proof(call.session.log(), call.given.whole("position", 1, call.view.position()).value(),
                           call.view.position(), "");
}

Reply get_diff(const Call& call) {
  return diff_report(
      call.view, {call.given.run("from").value(), call.given.text("to") == "now" ? std::nullopt : call.given.run("to"),
                  call.given.text("account")});
}

Reply get_proposals(const Call& call) {
  const auto one = call.given.whole("proposal", 1);
  if (!one) return list_proposals(call.view);
  Reply reply = show_proposal(call.view, *one);
  if (call.token.role == Role::market_operator)
    reply.links = {{"Approve these figures", address_of("/proposals/approve", {{"proposal", std::to_string(*one)}})}};
  return reply;
}

Reply post_approval(const Call& call) {
  return approve_proposal(call.session, call.given.whole("proposal", 1).value());
}

Reply get_replay(const Call& call) { return replay_runs(call.session, call.given.run("run")); }
Reply get_verification(const Call& call) { return verify_log(call.session.log(), call.view.position(), {}); }

}  // namespace

std::vector<Endpoint> audit_endpoints() {
  const RouteField position{"position", "200", "A position in the log", true};
  return {
      {"/log",
       "Log",
       "The envelopes of events, in order; on a page, the newest first",
       roles::staff,
       {{"type", "readings", "Only this type", false, choices_of<EventType>()},
        {"subject", "01ALON_G01", "Only this subject"},
        {"day", "2026-06-25", "Only this trading day"},
        {"batch", "200", "Only the batch that began there"},
        {"after", "0", "Only later events, the oldest first"},
        {"before", "1500", "Only earlier events, the newest first"}},
       get_events},
      {"/log/head", "Size and root", "The log's size and the root of its tree", roles::all, {}, get_head},
      {"/event",
       "Event",
       "One event in full, with its interval values",
       roles::all,
       {position},
       get_event,
       Work::quick,
       Gives::json},
      {"/proof/inclusion",
       "Inclusion proof",
       "Proof that an event is in the log, which can be checked offline",
       roles::all,
       {position},
       get_inclusion,
       Work::quick,
       Gives::json},
      {"/proof/consistency",
       "Consistency proof",
       "Proof that the log extends what it was at a position",
       roles::all,
       {position},
       get_consistency,
       Work::quick,
       Gives::json},
      {"/diff",
       "Diff",
       "What changed between two runs, and which events caused it",
       roles::staff,
       {{"from", "2026-06-F", "A run", true},
        {"to", "2026-06-A1", "A later run; the present unless given"},
        {"account", "BANAAG", "Only this account, down to its intervals"}},
       get_diff,
       Work::settling},
      {"/replay",
       "Replay",
       "Recomputes a run from events alone and compares",
       roles::staff,
       {{"run", "2026-06-F", "A run", true}},
       get_replay,
       Work::settling},
      {"/verify",
       "Verification",
       "Checks every event against its hash",
       roles::staff,
       {},
       get_verification,
       Work::settling},
      {"/proposals",
       "Proposals",
       "Who proposed, approved and overrode what",
       roles::staff,
       {{"proposal", "1502", "Only this one, with its figures"}},
       get_proposals},
      {"/proposals/approve",
       "Approve a proposal",
       "Approves the figures that another person proposed",
       {Role::market_operator},
       {{"proposal", "1502", "Its number", true}},
       post_approval,
       Work::writing},
      {"/me", "Your token", "Whose token this is", roles::all, {}, get_holder},
  };
}

}  // namespace tuos
