// Routes for doing the month: what needs doing, and the steps that do it.

#include "tools/app/billing/checking.hpp"
#include "tools/app/billing/issuing.hpp"
#include "tools/app/cash/payouts.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/status/member_position.hpp"
#include "tools/app/status/status.hpp"
#include "tools/io/system/files.hpp"
#include "tools/server/page_words.hpp"
#include "tools/server/route.hpp"

namespace tuos {
namespace {

/// The rows of the status that ask for something, each with the step that answers it.
Report what_needs_doing(const Call& call) {
  const Report status = status_report(call.session, std::nullopt);
  Table table{{"period"}, {"what"}, {"due"}, {"action"}};
  for (const auto& [id, dispute] : call.view.disputes()) {
    if (dispute.latest().step == Step::noticed)
      table.add({dispute.cycle().text(),
                 fmt::format("notice of error from {}: {}", dispute.notice().account, dispute.notice().reason), "",
                 "tuos dispute decide " + shell_word(id)});
  }
  ByName<std::string> deadlines;
  for (const std::vector<std::string>& row : status.data.rows()) {
    const auto [period, topic, item, due, state] = std::tie(row[0], row[1], row[2], row[3], row[4]);
    if (topic == "timetable") deadlines[period + " tuos issue " + item] = due;
    if (topic == "proposal")
      table.add({"", item + (state.starts_with("waits") ? " waits for a second person" : " is approved"), "", state});
    if (topic == "cash" || topic == "suspension" || topic == "claim" || topic == "changed")
      table.add({period, item + ": " + state, due, ""});
    if (topic == "next")
      table.add({period, state, due.empty() ? deadlines[period + " " + item.substr(0, item.find(" 2"))] : due, item});
  }
  // The API's reader gets an address, where the status gives a command.
  Table steps{{"period"}, {"what"}, {"due"}, {"action"}};
  Table addresses = steps;
  for (std::vector<std::string> row : table.rows()) {
    row[1] = without_commands(row[1]);
    steps.add(row);
    const auto page = page_for(row[3].substr(std::min(row[3].find("tuos "), row[3].size())));
    row[3] = page ? page->address : "";
    addresses.add(row);
  }
  Report report;
  if (steps.empty()) report.say("Nothing needs doing.");
  report.show(steps.view({"action", "what", "period", "due"}));
  report.data = std::move(addresses);
  report.warnings = status.warnings;
  return report;
}

Reply get_home(const Call& call) {
  if (call.viewer.is_staff()) {
    Reply reply = what_needs_doing(call);
    reply.title = "What needs doing";
    reply.links = {
        {"Upload a file", "/uploads"}, {"The whole timetable", "/status"}, {"Payment lists", "/payout/list"}};
    return reply;
  }
  MemberPosition position(call.view, call.member(), call.session.settings.at);
  Reply reply = std::move(position.report);
  reply.title = call.member();
  reply.headline = position.headline;
  reply.links = {{"Your statements", "/statements"}, {"Your account", "/ledger"}};
  return reply;
}

Reply get_checks(const Call& call) {
  Reply reply = check_period(call.view, call.given.period("period").value(), call.session.settings.at.date());
  reply.report.found_difference = false;
  return reply;
}

/// From a preview to the step itself.
void offer_step(const Call& call, const std::string& text, const std::string& path, Reply& reply) {
  Fields fields;
  for (const char* name : {"period", "kind", "market", "reason", "dispute", "run"})
    fields[name] = call.given.text(name);
  if (call.token.role == Role::market_operator) reply.links.emplace_back(text, address_of(path, fields));
}

template <bool dry_run>
Reply answer_issue(const Call& call) {
  const Arguments& given = call.given;
  const IssueRequest request{.period = given.period("period").value(),
                             .kind = given.choice<RunKind>("kind").value(),
                             .dispute = given.text("dispute"),
                             .reason = given.text("reason"),
                             .override_reason = given.text("override"),
                             .dry_run = dry_run,
                             .market = given.choice<Market>("market").value_or(Market::energy)};
  if ((request.kind == RunKind::adjustment) == (request.dispute.empty() && request.reason.empty()))
    throw UsageError("an adjustment needs a dispute or a reason, and no other run takes one");
  Reply reply = issue_run(call.session, request);
  if (dry_run) offer_step(call, "Go on to issue it", "/issue", reply);
  return reply;
}

template <bool dry_run>
Reply answer_payout(const Call& call) {
  const RunId run = call.given.run("run").value();
  Reply reply = pay_out(call.session, run, dry_run, "");
  if (dry_run) offer_step(call, "Go on to pay it out", "/payout", reply);
  if (dry_run) return reply;
  const LogView after = call.session.view_at(call.session.log().size());
  for (const Timed<Payout>& each : after.cash().payouts) {
    if (each.batch > call.view.position() && each.run == run)
      reply.links = {{"The payment list for the bank",
                      address_of("/payout/list", {{"run", run.text()}, {"payout", std::to_string(each.batch)}})}};
  }
  return reply;
}

Reply get_payment_list(const Call& call) {
  return reprint_payment_list(call.view, call.given.run("run").value(), call.given.whole("payout", 1), "");
}

enum class Decision : std::uint8_t { uphold, reject };
constexpr auto names_of(Decision /*tag*/) { return name_list("uphold", "reject"); }

Reply post_decision(const Call& call) {
  const bool upholds = call.given.choice<Decision>("decision") == Decision::uphold;
  return take_dispute_step(call.session, {.dispute = call.given.text("dispute"),
                                          .step = upholds ? Step::upheld : Step::rejected,
                                          .reason = call.given.text("reason")});
}

}  // namespace

std::vector<Endpoint> month_endpoints() {
  const std::vector<Role> only_operator{Role::market_operator};
  const RouteField period{"period", "2026-06", "The billing period", true};
  const RouteField run{"run", "2026-06-F", "A final or an adjustment", true};
  const std::vector<RouteField> issuing{
      period,
      {"kind", "final", "Which run", true, choices_of<RunKind>()},
      {"market", "energy", "The market, if it is not energy", false, choices_of<Market>()},
      {"dispute", "N-1", "For an adjustment: the dispute that it answers"},
      {"reason", "A meter was tested", "Or else its reason, which members will see"}};
  return {
      {"/home",
       "Home",
       "What needs doing, or for a member what it owes and is owed",
       roles::staff_and_members,
       {},
       get_home,
       Work::settling},
      {"/check",
       "Checks",
       "The review of a period's data before a run",
       roles::staff,
       {period},
       get_checks,
       Work::settling},
      {"/issue/preview", "Preview of a run", "What a run would bill", roles::staff, issuing, answer_issue<true>,
       Work::settling},
      {"/issue", "Issue", "Issues a run's statements, or proposes that where two persons are needed", only_operator,
       issuing, answer_issue<false>, Work::writing},
      {"/payout/preview", "Preview of a payout", "What a payout would pay", roles::staff, {run}, answer_payout<true>},
      {"/payout",
       "Pay out",
       "Pays out what the period has collected, or proposes that where two persons are needed",
       only_operator,
       {run},
       answer_payout<false>,
       Work::writing},
      {"/payout/list",
       "Payment lists",
       "A run's payouts, or the bank's list for one",
       roles::staff,
       {run, {"payout", "1502", "Its number"}},
       get_payment_list},
      {"/disputes/decide",
       "Decide",
       "Decides a notice of error (WESM Rules 3.14.5.4)",
       only_operator,
       {{"dispute", "N-1", "The dispute", true},
        {"decision", "uphold", "The decision", true, choices_of<Decision>()},
        {"reason", "The meter test agrees", "Why", true}},
       post_decision,
       Work::writing},
  };
}

}  // namespace tuos
