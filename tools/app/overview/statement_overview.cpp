#include "projections/disputant.hpp"
#include "projections/treasury.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/disputes/disputes.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/overview/overview.hpp"
#include "tools/app/status/member_position.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/io/documents/statement_text.hpp"

namespace tuos {
namespace {

Document::Headline headline_of(const BillStanding& standing, const Run& run, const Statement& statement,
                               bool to_member) {
  using enum BillStanding::State;
  const auto size = [](Money amount) { return pesos(std::max(amount, -amount)); };
  const bool is_whole = standing.open == standing.billed;
  const std::string who = to_member ? "You" : "The member";
  const std::string s = to_member ? "" : "s";
  const std::string is = to_member ? " are" : " is";
  const std::string of_billed = is_whole ? "" : "; " + size(standing.billed) + " was billed";
  switch (standing.state) {
    case withdrawn: return {"Withdrawn", size(statement.total()), "nothing is payable on it"};
    case replaced: return {"Replaced by a later statement", size(statement.total()), "nothing is payable on it"};
    case preliminary: {
      Statement net;
      net.lines[Charge::energy].amount = standing.billed;
      Document::Headline expected = amount_due(run, net);
      if (!to_member && !standing.billed.zero())
        expected.label = standing.billed.negative() ? "If the final is the same, the member pays"
                                                    : "If the final is the same, the member is paid";
      return expected;
    }
    case due:
      return {who + (is_whole ? " pay" : " still owe") + s, size(standing.open),
              (standing.due.empty() ? "with no due time yet" : "by " + standing.due) + of_billed};
    case overdue:
      return {who + " still owe" + s, size(standing.open),
              "with interest up to today, overdue since " + standing.due + of_billed};
    case written_off: return {who + " still owe" + s, size(standing.open), "on this period, which is written off"};
    case to_be_paid:
      return {who + is + (is_whole ? " paid" : " still owed"), size(standing.open), "from " + standing.due + of_billed};
    case settled: break;
  }
  return {"Settled", size(standing.billed), "nothing more is owed on it"};
}

void add_run_steps(const RunHeader& header, bool is_withdrawn, Reply& reply) {
  const RunId& id = header.run.order.id;
  const Input run("run", id.text());
  reply.title = (is_withdrawn ? "Withdrawn run " : "Run ") + id.text();
  reply.facts = {{"Issued", header.run.order.issued.text()}, {"Reason", header.run.order.reason}};
  reply.links = {{"Period " + id.period.text(), "/period", {{"period", id.period.text()}}},
                 {"Every line", "/statement/lines", {run}}};
  if (!header.run.order.given) reply.links.push_back({"Replay it", "/replay", {run}});
  if (is_withdrawn) return;
  reply.links.push_back({"What has changed since", "/diff", {{"from", id.text()}}});
  if (id.kind != RunKind::preliminary) reply.links.push_back({"Pay out", "/payout", {run}});
  reply.links.push_back({"Withdraw the run", "/withdraw", {run}});
}

void show_statement_history(const Look& look, const RunHeader& header, const Statement& statement, Report& report) {
  const RunId& id = header.run.order.id;
  History history;
  history.add(event_in(look.now, header.position), "Issued", look.viewer.is_staff());
  history.add_mailings(look.now, header.position, statement.member, look.viewer.is_staff());
  history.add_voiding(look.now, header.position, "Withdrawn");
  for (const RunHeader& later : look.now.run_headers()) {
    if (later.position > header.position && later.run.order.id.cycle() == id.cycle())
      history.add(later.run.order.issued, later.run.order.id.text() + " followed it", 0, "", later.run.order.reason);
  }
  for (const auto& [name, dispute] : look.now.disputes()) {
    if (dispute.notice().run != id || dispute.notice().account != statement.account ||
        disputant_of(look.now, dispute.notice()) != statement.member)
      continue;
    for (const DisputeStep& step : dispute.steps)
      history.add(step.at, fmt::format("Dispute {} was {}", name, name_of(step.step)), step.event, "", step.reason);
  }
  for (const Timed<Payout>& each : look.now.cash().payouts) {
    if (each.run == id && each.member == statement.member)
      history.add(each.at, "Paid out " + pesos(each.total()), each.event);
  }
  history.show_in(report);
}

}  // namespace

Reply statement_list(const Look& look, const StatementChoice& choice) {
  const Books books = books_of(look.now);
  const Lazy<Ledger> ledger([&] { return Ledger::as_known(books, look.at); });
  std::map<Position, const RunHeader*, std::greater<>> headers;
  for (const auto* some : {&look.now.run_headers(), &look.now.voided_runs()}) {
    for (const RunHeader& each : *some) {
      if ((some == &look.now.run_headers() || choice.with_withdrawn) &&
          choice.run.value_or(each.run.order.id) == each.run.order.id)
        headers[each.position] = &each;
    }
  }
  Reply reply;
  Table& table = reply.report.data =
      Table{{"run"},   {"statement"}, {"account"}, {"name"}, {"issued"}, {"due"}, {"total", Cells::decimal},
            {"state"}, {"now_due"}};
  for (const auto& [position, header] : headers) {
    if (table.rows().size() > choice.most) break;
    const Run run = look.now.run(*header);
    for (const Statement& each : run.statements) {
      if (!look.viewer.sees(each) || (!choice.account.empty() && each.account != choice.account) ||
          (!choice.member.empty() && each.member != choice.member))
        continue;
      const BillStanding standing(books, *ledger, run.order.id, each.member, look.at);
      table.add({run.order.id.text(), each.number, each.account, each.name, run.order.issued.text(), run.due.text(),
                 each.total().text(), name_of(standing.state), standing.due});
    }
  }
  reply.adds_up = headers.size() == 1;
  if (choice.run && !headers.empty())
    add_run_steps(*headers.begin()->second, look.now.is_voided(headers.begin()->first), reply);
  reply.report.say(
      table.empty()
          ? "There is no statement."
          : "A positive total is paid to the member. A member's statements in one run are paid as one net sum.");
  reply.report.show(table.view({"statement", "run", "account", "name", "total", "state", "now_due"}));
  return reply;
}

Reply statement_page(const Look& look, const Run& run, const Statement& statement) {
  const RunId& id = run.order.id;
  const RunHeader& header = look.now.run_header(id);
  const Books books = books_of(look.now);
  const BillStanding standing(books, Ledger::as_known(books, look.at), id, statement.member, look.at);
  Reply reply;
  reply.title = statement.name + ", " + id.text();
  reply.report.data = line_table({statement});
  reply.report.show(reply.report.data.view({"charge", "mwh", "amount", "note"}));
  reply.headline = headline_of(standing, run, statement, !look.viewer.is_staff());
  const bool stands = standing.state != BillStanding::State::withdrawn;
  const bool is_netted = stands && standing.billed != statement.total();
  reply.facts = {
      {"Statement", statement.number},
      {"Account", statement.account + (statement.member == statement.account ? "" : ", of member " + statement.member)},
      {"Netted", is_netted ? fmt::format("The member's statements in this run are paid as one sum. This one is for {}, "
                                         "and together they come to {}.",
                                         pesos(statement.total()), pesos(standing.billed))
                           : ""},
      {"How to pay", standing.open.negative() ? how_to_pay(look.now.reference(), statement.member, look.today()) : ""}};
  reply.links = {{"Period " + id.period.text(), "/period", {{"period", id.period.text()}}},
                 {"Member " + statement.member, "/member", {{"member", statement.member}}}};
  if (run.order.given) {
    reply.report.say("This is opening history: it was billed elsewhere, and not computed here.");
    return reply;
  }
  const Date last_day = notice_window_of(look.now, header, statement.member).last_day;
  const bool is_binding = id.kind != RunKind::preliminary;
  if (stands && is_binding) reply.facts.emplace_back("Notice of error by", last_day.text());
  reply.report.say(
      fmt::format("It rests on the log up to position {}, with root {}.", run.order.position, run.order.root));
  note_voiding(look.now, id, reply.report);
  show_statement_history(look, header, statement, reply.report);
  std::vector<Input> same{{"run", id.text()}, {"account", statement.account}};
  if (look.now.run(header).statements_of(statement.account).size() > 1)
    same.emplace_back("statement", statement.number);
  if (stands && standing.state != BillStanding::State::replaced &&
      (!is_binding || look.today() <= last_day || look.viewer.is_operator()))
    reply.links.push_back({"File a notice of error", "/disputes/open", same});
  if (id.kind == RunKind::adjustment) reply.links.push_back({"Which intervals changed", "/statement/changes", same});
  reply.links.push_back({"Explain", "/explain", same});
  reply.links.push_back({"Tax by counterparty", "/allocation", same});
  for (const auto& [text, name] : {std::pair("PDF", "statement.pdf"),
                                   {"Tax workbook", "allocation.xlsx"},
                                   {"Supporting data", "supporting-data.xlsx"},
                                   {"All files", "all.zip"}}) {
    reply.links.push_back({text, "/statement/file", same});
    reply.links.back().inputs.emplace_back("name", name);
  }
  for (const auto& [name, dispute] : look.now.disputes()) {
    if (dispute.notice().run == id && dispute.notice().account == statement.account && look.viewer.sees(dispute))
      reply.links.push_back({"Dispute " + name, "/dispute/show", {{"dispute", name}}});
  }
  return reply;
}

}  // namespace tuos
