#include <ranges>

#include "billing/statements/timetable.hpp"
#include "domain/apportion.hpp"
#include "projections/treasury.hpp"
#include "projections/unsent_lists.hpp"
#include "tools/app/billing/runs.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/overview/overview.hpp"
#include "tools/app/status/survey.hpp"
#include "tools/app/status/work_sources.hpp"
#include "tools/app/status/worklist.hpp"

namespace tuos {
namespace {

std::set<Cycle> known_cycles(const LogView& now) {
  std::set<Cycle> cycles;
  for (const Period period : now.source().periods(now.position())) cycles.insert({period});
  for (const RunHeader& header : now.run_headers()) cycles.insert(header.run.order.id.cycle());
  return cycles;
}

/// How far one market's billing of a period has come.
struct CycleStage {
  CycleStage(const Look& look, const Ledger& ledger, Cycle of)
      : cycle(of),
        runs(headers_of(look.now, of)),
        to_collect(total_of(ledger.debtors(of))),
        to_pay_out(value_in(ledger.pools(), of).unpaid()) {
    const bool is_billed = !runs.empty() && runs.back().order.id.kind != RunKind::preliminary;
    name = runs.empty()            ? (look.today() <= of.period.last_day() ? "trading" : "awaiting its preliminary")
           : !is_billed            ? "awaiting its final"
           : to_collect.positive() ? "collecting"
           : to_pay_out.positive() ? "paying out"
                                   : "settled";
    if (is_billed) payable = runs.back().order.id;
  }

  Cycle cycle;
  std::vector<Run> runs;
  Money to_collect;
  Money to_pay_out;
  std::string name;
  std::optional<RunId> payable;  ///< Its latest final or adjustment.
};

void add_run_history(const Look& look, Period period, History& history) {
  for (const auto* headers : {&look.now.run_headers(), &look.now.voided_runs()}) {
    for (const RunHeader& header : *headers) {
      const RunOrder& order = header.run.order;
      if (order.id.period != period) continue;
      history.add(event_in(look.now, header.position),
                  order.id.text() + (order.given ? " was entered as opening history" : " was issued"),
                  look.viewer.is_staff());
      history.add_voiding(look.now, header.position, order.id.text() + " was withdrawn");
    }
  }
}

Table stage_table(const Look& look, const Books& books, const Ledger& ledger, const CycleStage& stage,
                  const Survey* survey) {
  const Timetable dates = timetable(stage.cycle.period, look.now.reference().rules, stage.cycle.market);
  const auto issued = [&](RunKind kind, const char* otherwise) {
    std::vector<std::string> done;
    for (const Run& run : stage.runs) {
      if (run.order.id.kind == kind)
        done.push_back(fmt::format("{} issued {}", run.order.id.text(), run.order.issued.date().text()));
    }
    return done.empty() ? otherwise : joined(done);
  };
  const auto needs = [&](WorkKind kind, const std::string& otherwise) {
    const auto item = std::ranges::find_if(
        survey->work, [&](const WorkItem& each) { return each.kind == kind && each.cycle == stage.cycle; });
    return item == survey->work.end() ? Message(otherwise) : item->what;
  };
  const PaymentDates payment = stage.payable ? books.payment(books.run(*stage.payable)) : dates.payment;
  Table table{{"stage"}, {"due"}, {"state"}};
  if (survey != nullptr) {
    table.add_messages({"Data", stage.cycle.period.last_day().text(), needs(WorkKind::data, "no gap is known")});
    table.add_messages({"Review", "", needs(WorkKind::review, "no finding is open")});
  }
  table.add({"Preliminary", dates.preliminary.text(), issued(RunKind::preliminary, "not issued")});
  table.add({"Members' corrections", dates.corrections.text(), look.today() > dates.corrections ? "closed" : "open"});
  table.add({"Final", dates.final.text(), issued(RunKind::final, "not issued")});
  if (const std::string adjusted = issued(RunKind::adjustment, ""); !adjusted.empty())
    table.add({"Adjustments", "", adjusted});
  const bool is_told = survey != nullptr && stage.payable;
  const auto unsent =
      std::ranges::count(unsent_lists(look.now), stage.cycle, [](const UnsentList& each) { return each.run.cycle(); });
  table.add({"Members pay", payment.due.text(),
             !is_told                  ? ""
             : stage.to_collect.zero() ? "nothing is left to collect"
                                       : fmt::format("{} is still to come from {}", pesos(stage.to_collect),
                                                     counted(ledger.debtors(stage.cycle).size(), "member"))});
  table.add({"Members are paid", payment.payout.text(),
             !is_told                      ? ""
             : stage.to_pay_out.positive() ? pesos(stage.to_pay_out) + " is still to be paid out"
             : unsent > 0                  ? "paid out, but the bank does not yet have the list"
                                           : "nothing is left to pay out"});
  return table;
}

void add_steps(const CycleStage& stage, Reply& reply) {
  const std::vector<Input> which = inputs_of(stage.cycle);
  const std::string market = stage.cycle.market == Market::reserve ? " (reserve)" : "";
  if (!stage.payable) {
    reply.links.push_back({"Issue the preliminary" + market, "/issue/preliminary", which});
    reply.links.push_back({"Issue the final" + market, "/issue/final", which});
    return;
  }
  if (stage.to_pay_out.positive())
    reply.links.push_back({"Pay out" + market, "/payout", {{"run", stage.payable->text()}}});
  reply.links.push_back({"Issue an adjustment" + market, "/issue/adjustment", which});
  reply.links.push_back({"Changes since " + stage.payable->text(), "/diff", {{"from", stage.payable->text()}}});
}

}  // namespace

Reply period_list(const Look& look) {
  const Books books = books_of(look.now);
  const Ledger ledger = Ledger::as_known(books, look.at);
  Table table{
      {"period"}, {"market"}, {"stage"}, {"run"}, {"to_collect", Cells::decimal}, {"to_pay_out", Cells::decimal}};
  const std::set<Cycle> cycles = known_cycles(look.now);
  for (const Cycle cycle : std::views::reverse(cycles)) {
    const CycleStage stage(look, ledger, cycle);
    const bool is_told = look.viewer.is_staff() && stage.payable;
    table.add({cycle.period.text(), name_of(cycle.market), stage.payable && !is_told ? "billed" : stage.name,
               stage.runs.empty() ? "" : stage.runs.back().order.id.text(), is_told ? stage.to_collect.text() : "",
               is_told ? stage.to_pay_out.text() : ""});
  }
  return listing(std::move(table), "No market data is loaded yet.");
}

Reply period_page(const Look& look, Period period, const Obstacle& obstacle) {
  const Books books = books_of(look.now);
  const Ledger ledger = Ledger::as_known(books, look.at);
  const bool is_staff = look.viewer.is_staff();
  const std::optional<Survey> survey =
      is_staff ? std::optional<Survey>(std::in_place, look.now, look.at, period, obstacle) : std::nullopt;
  Reply reply;
  Report& report = reply.report;
  reply.title = "Period " + period.text();
  for (const Market market : both_markets) {
    const CycleStage stage(look, ledger, {period, market});
    if (market == Market::reserve && stage.runs.empty() &&
        !look.now.reference().rules.bills_reserve_apart(period.range()))
      continue;
    Table stages = stage_table(look, books, ledger, stage, survey ? &*survey : nullptr);
    if (market == Market::energy) {
      reply.headline = {fmt::format("{} to {}", period.first_day().text(), period.last_day().text()),
                        heading_for(stage.payable && !is_staff ? "billed" : stage.name), ""};
      report.data = stages;
    }
    report.show(std::move(stages), market == Market::energy ? "From data to payout" : "The same for reserve");
    add_steps(stage, reply);
  }
  const Input named("period", period.text());
  if (survey) {
    show_work(survey->work, report, SIZE_MAX);
    Table found{{"topic"}, {"item"}, {"state"}};
    for (const PeriodStatus& each : survey->periods) {
      for (const StatusItem& item : each.items) {
        if (item.topic != StatusTopic::timetable && item.topic != StatusTopic::next)
          found.add_messages({name_of(item.topic), item.subject, item.state});
      }
    }
    report.show(std::move(found), "Gaps, changes and cautions");
    report.show(list_runs(look.now, period).data.view({"run", "issued", "due", "statements", "payable"}), "Runs");
    Table payouts = payout_list(look).report.data;
    payouts.drop_rows(
        [&](const auto& row) { return RunId::parse(row[payouts.index_of("run")]).value().period != period; });
    report.show(std::move(payouts), "Payouts");
    report.warn(survey->warnings);
  } else {
    Table own = statement_list(look, {.with_withdrawn = true})
                    .report.data.view({"run", "statement", "account", "total", "state"});
    own.drop_rows([&](const auto& row) { return RunId::parse(row[0]).value().period != period; });
    report.show(std::move(own), "Your statements");
  }
  Table disputes = dispute_list(look).report.data.view({"run", "dispute", "account", "step", "at"});
  disputes.drop_rows([&](const auto& row) { return RunId::parse(row[0]).value().period != period; });
  report.show(std::move(disputes), "Disputes");
  History history;
  add_run_history(look, period, history);
  history.show_in(report);
  if (is_staff) reply.links.push_back({"Upload a file", "/uploads"});
  for (const auto& [text, path] : {std::pair("Review", "/check"),
                                   {"Preview the lines", "/settle"},
                                   {"Surplus", "/surplus"},
                                   {"Readings", "/readings"},
                                   {"Meter checks", "/meters"},
                                   {"Contracts", "/contracts"},
                                   {"Declarations", "/declarations"},
                                   {"Price chart", "/prices/chart"}})
    reply.links.push_back({text, path, {named}});
  return reply;
}

}  // namespace tuos
