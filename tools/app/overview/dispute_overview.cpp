#include "projections/disputant.hpp"
#include "projections/outbox.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/overview/overview.hpp"
#include "tools/app/status/work_sources.hpp"

namespace tuos {
namespace {

std::string what_is_awaited(const Look& look, const Dispute& dispute) {
  const Rulebook& rules = look.now.reference().rules;
  const std::vector<Run> runs = headers_of(look.now, dispute.cycle());
  const Step latest = dispute.latest().step;
  if (latest == Step::noticed) return "the operator's decision";
  if (latest == Step::lodged) return "its resolution";
  if (const auto window = awaited_adjustment(dispute, runs, rules); window && look.today() <= window->last_day)
    return "an adjustment";
  const auto is_open = [&](const Window& each) { return look.today() <= each.last_day; };
  return (latest == Step::upheld || latest == Step::rejected) &&
                 std::ranges::any_of(pending_windows(dispute, runs, rules), is_open)
             ? "the member, who may still dispute the decision"
             : "nothing: it is closed";
}

void add_dispute_steps(const Look& look, const Dispute& dispute, Reply& reply) {
  const Input id("dispute", dispute.notice().dispute);
  const Step latest = dispute.latest().step;
  const Rulebook& rules = look.now.reference().rules;
  const std::vector<Run> runs = headers_of(look.now, dispute.cycle());
  const std::vector<Window> windows = pending_windows(dispute, runs, rules);
  const bool is_late =
      !windows.empty() && windows.front().clause == "3.14.5.4" && look.today() > windows.front().last_day;
  if (may_follow(latest, Step::upheld)) reply.links.push_back({"Decide", "/disputes/decide", {id}});
  if (may_follow(latest, Step::lodged) && (!is_late || look.viewer.is_operator()))
    reply.links.push_back({"Dispute the decision", "/dispute/lodge", {id}});
  if (may_follow(latest, Step::resolved)) reply.links.push_back({"Record the resolution", "/dispute/resolve", {id}});
  if (may_follow(latest, Step::court_ordered))
    reply.links.push_back({"Record a court's order", "/dispute/resolve", {id, {"court_order"}}});
  if (may_follow(latest, Step::withdrawn)) reply.links.push_back({"Withdraw the dispute", "/dispute/withdraw", {id}});
  if (awaited_adjustment(dispute, runs, rules)) {
    std::vector<Input> which = inputs_of(dispute.cycle());
    which.push_back(id);
    if (look.viewer.is_operator()) reply.links.push_back({"Upload corrected data", "/uploads"});
    reply.links.push_back({"Issue the adjustment", "/issue/adjustment", which});
  }
}

}  // namespace

const Dispute& visible_dispute(const Look& look, const std::string& id) {
  if (look.viewer.is_staff()) return find_dispute(look.now, id);
  const Dispute* dispute = find_in(look.now.disputes(), id);
  if (dispute == nullptr || !look.viewer.sees(*dispute)) throw NotFound("there is no such dispute for you to see");
  return *dispute;
}

Reply dispute_list(const Look& look) {
  Reply reply;
  Table& table = reply.report.data = list_disputes(look.now).data;
  table.drop_rows([&](const auto& row) { return !look.viewer.sees(look.now.disputes().at(row[0])); });
  Table shown{{"dispute"}, {"run"}, {"account"}, {"claim"}, {"step"}, {"at"}, {"waits_for"}};
  for (const auto& row : table.rows()) {
    const Dispute dispute = as_delivered(look.now, look.now.disputes().at(row[0]));
    const DisputeStep& latest = dispute.latest();
    shown.add({latest.dispute, latest.run.text(), latest.account, dispute.notice().reason, name_of(latest.step),
               latest.at.text(), what_is_awaited(look, dispute)});
  }
  if (shown.empty()) reply.report.say("There are no disputes. A notice of error is filed from the statement's page.");
  reply.report.show(std::move(shown));
  return reply;
}

Reply dispute_page(const Look& look, const std::string& id) {
  const Dispute dispute = as_delivered(look.now, visible_dispute(look, id));
  const DisputeStep& notice = dispute.notice();
  const std::string member = disputant_of(look.now, notice);
  Reply reply;
  reply.title = "Dispute " + id;
  reply.report.data = show_dispute(look.now, id).data;
  reply.headline = {fmt::format("{}'s statement in {}", notice.account, notice.run.text()),
                    heading_for(name_of(dispute.latest().step)),
                    "It waits for " + what_is_awaited(look, dispute) + "."};
  reply.facts = {{"The member's claim", notice.reason}};
  History history;
  for (const DisputeStep& step : dispute.steps) {
    history.add(event_in(look.now, step.event), heading_for(name_of(step.step)));
    if (step.step == Step::noticed || step.step == Step::lodged || step.step == Step::withdrawn) continue;
    reply.facts.emplace_back(heading_for(name_of(step.step)) + " because", step.reason);
    reply.links.push_back({"Letter: " + name_of(step.step), "/letter", {{"letter", step.event}}});
    history.add_mailings(look.now, step.event, member, look.viewer.is_staff());
  }
  for (const Window& window :
       pending_windows(dispute, headers_of(look.now, dispute.cycle()), look.now.reference().rules))
    reply.report.say(fmt::format("The last day for {} {} {} (WESM Rules {}).", window.step,
                                 look.today() > window.last_day ? "was" : "is", window.last_day.text(), window.clause));
  for (const RunHeader& header : look.now.run_headers()) {
    const RunOrder& order = header.run.order;
    if (order.dispute != id) continue;
    history.add(order.issued,
                fmt::format("{} was issued, {} interest", order.id.text(), order.bears_interest ? "with" : "without"));
    reply.links.push_back(
        {"Adjustment " + order.id.text(), "/statements", {{"run", order.id.text()}, {"account", notice.account}}});
  }
  Table files{{"attachment"}, {"bytes", Cells::count}, {"sha256"}};
  for (const auto& each : attachments_to(look.now, dispute))
    files.add({each.value.name, std::to_string(each.value.size), each.value.sha256});
  reply.report.show(std::move(files), "Attached");
  history.show_in(reply.report);
  add_dispute_steps(look, dispute, reply);
  reply.links.push_back({"The statement", "/statements", {{"run", notice.run.text()}, {"account", notice.account}}});
  return reply;
}

}  // namespace tuos
