#include "tools/app/own_bill/reconcile.hpp"

#include <filesystem>

#include "billing/statements/bill.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/own_bill/compared_period.hpp"
#include "tools/app/own_bill/error_notice.hpp"
#include "tools/io/documents/filing.hpp"
#include "tools/io/documents/statement_document.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

Table cause_table(const Comparison& comparison) {
  Table table{{"account"}, {"charge"}, {"cause"}, {"amount", Cells::decimal}, {"note"}};
  for (const ComparedLine& each : comparison.lines) {
    for (const auto& [cause, amount] : {std::pair("quantity", each.causes.quantity),
                                        {"price", each.causes.price},
                                        {"unexplained", each.causes.unexplained}}) {
      if (each.differs && !amount.zero())
        table.add({each.account, name_of(each.charge), cause, amount.text(), memo_text(each.charge)});
    }
  }
  return table;
}

/// By day if the stated rows have times, and otherwise by line.
Chart difference_chart(const Comparison& comparison, Period period) {
  const bool timed = !comparison.by_day.empty();
  Chart chart{.title = timed ? "Ours less theirs by day, in pesos" : "Ours less theirs by charge, in pesos",
              .bars = true,
              .series = {{"difference"}}};
  const auto add = [&](const std::string& label, Money amount) {
    chart.labels.push_back(label);
    chart.series.front().values.emplace_back(amount.units);
  };
  std::map<Charge, Money> charges;
  for (const ComparedLine& each : comparison.lines)
    charges[each.charge] += each.differs ? each.causes.whole() : Money{};
  if (timed) {
    for (const Date day : period.days()) add(short_date(day), round_to_centavo(value_in(comparison.by_day, day)));
  } else {
    for (const auto& [charge, amount] : charges) add(name_of(charge), amount);
  }
  return chart;
}

/// What the user says, else what the export says, else what the timetable makes likely.
NoticeTerms notice_terms(const ComparedPeriod& compared, const ReconcileRequest& request, const Rulebook& rules) {
  const Period period = request.scope.period;
  RunKind kind = request.received.value_or(request.scope.today) <= timetable(period, rules).corrections
                     ? RunKind::preliminary
                     : RunKind::final;
  std::optional<Date> received = request.received;
  if (compared.exported) {
    kind = compared.exported->first.kind;
    if (!received) received = compared.exported->second.date();
  }
  return {period, request.statement.value_or(kind), received, rules};
}

bool seems_reversed(const ComparedLine& line) {
  return line.differs && !line.ours.zero() &&
         10 * magnitude((line.ours + line.theirs).units) < magnitude(line.ours.units);
}

/// Returns the accounts that differ.
std::set<std::string> say_outcome(const Comparison& comparison, const std::string& scope, Report& report) {
  std::set<std::string> accounts;
  std::set<std::string> reversed;
  std::size_t differing = 0;
  Money net;
  Money within;
  for (const ComparedLine& each : comparison.lines) {
    if (!is_memo(each.charge)) (each.differs ? net : within) += each.causes.whole();
    if (each.differs) accounts.insert(each.account);
    differing += each.differs ? 1 : 0;
    if (seems_reversed(each)) reversed.insert(name_of(each.charge));
  }
  const std::string lines = counted(comparison.lines.size(), "line");
  report.say(differing == 0 ? fmt::format("No difference in the {} compared for {}.", lines, scope)
                            : fmt::format("Of the {} compared for {}, {} {}. Ours less theirs is {}; a positive amount "
                                          "is in the member's favour.",
                                          lines, scope, differing, differing == 1 ? "differs" : "differ", pesos(net)));
  if (!within.zero())
    report.say(
        fmt::format("The lines that agree within rounding or the tolerance are off by {} together.", pesos(within)));
  if (!reversed.empty())
    report.warnings.push_back(
        compose("the signs of {} seem to be the other way round; a minus reverses a column, as in {}", joined(reversed),
                input_for("map", "amount=-amount")));
  return accounts;
}

/// Says how much of the bill the comparison stands for.
void say_cover(const ComparedPeriod& compared, const Orders& orders, Report& report) {
  Money ours;
  Money theirs;
  bool lacks_claim = false;
  for (const ComparedLine& each : compared.comparison.lines) {
    ours += is_memo(each.charge) ? Money{} : each.ours;
    theirs += is_memo(each.charge) ? Money{} : each.theirs;
    lacks_claim |= each.charge == Charge::compensation && each.differs && orders.claims.empty();
  }
  for (const auto& [account, amount] : compared.wrong_totals) {
    report.data.add({account, "total", "unexplained", amount.text(), ""});
    report.announce(fmt::format("The total of {} is not the sum of its lines: that sum less the total is {}.", account,
                                pesos(amount)));
    report.found_difference = true;
  }
  if (!compared.own) return;
  if (lacks_claim)
    report.warnings.push_back(
        compose("compensation is stated, but no claim is recorded here; record your own as it was decided, and see {}",
                advice(Op::claim_list)));
  if (compared.covers_total()) {
    report.announce(fmt::format("This covers the total, tax included: ours is {}, and the stated lines come to {}.",
                                pesos(ours), pesos(theirs)));
  } else if (!compared.own->is_published) {
    report.advise(compose("This does not cover the total. That needs the operator's publication, which {} takes.",
                          advice(Op::import, {{"path"}})));
  } else {
    report.announce("This does not cover the total.");
    if (compared.own->is_whole && std::ranges::count(compared.own->left_out(), Charge::vat) > 0)
      report.advise(compose("With your allocation the tax is compared too; add {}.", input_for("allocation", "FILE")));
  }
}

void write_notice(const Document& document, const std::string& stem) {
  std::string text = document.title + ", " + document.clause + "\n\n";
  for (const auto& [name, value] : document.fields) {
    if (!value.empty()) text += fmt::format("{:<11}{}\n", name, printable(value));
  }
  write_file(stem + ".txt", text + "\n" + document.body.text(Format::table));
  write_file(stem + ".pdf", pdf_of(document));
}

void write_statement_files(const ComparedPeriod& compared, const ReconcileRequest& request, const LogView& now,
                           const NoticeTerms& terms, const std::set<std::string>& differing, Report& report) {
  const Period period = request.scope.period;
  const std::string scope = request.scope.day ? request.scope.day->text() : period.text();
  const Document document{.title = "Reconciliation",
                          .clause = request.own ? "Our own settlement against the stated figures"
                                                : "The whole market against the stated figures",
                          .reference = scope,
                          .fields = {{"For", compared.own ? compared.own->scope() : scope},
                                     {"Stated in", printable(std::filesystem::path(request.path).filename().string())},
                                     {"Tolerance", pesos(request.tolerance)},
                                     {"Cautions", joined(report.warning_texts(), "; ")}},
                          .body = report,
                          .provenance = {{"Log position", std::to_string(now.position())}}};
  WorkbookWriter book;
  book.add("causes", report.data);
  book.add("lines", difference_table(compared.comparison));
  book.add("worst intervals", worst_table(compared.comparison));
  book.add("not compared", compared.set_aside);
  report.say(file_document(document, book, request.folder, "reconciliation-" + scope));
  std::set<std::string> accounts;
  for (const ComparedLine& each : compared.comparison.lines) accounts.insert(each.account);
  // An operator's parallel run sends no notice.
  if (!request.own && accounts.size() > 1) return;
  for (const std::string& account : accounts) {
    const std::string stem = fmt::format("{}/notice-of-error-{}-{}", request.folder, scope, safe_file_name(account));
    if (!differing.contains(account)) {
      if (path_exists(stem + ".txt"))
        report.warnings.emplace_back(printable(stem) + ".txt is from an earlier comparison; do not send it");
      continue;
    }
    const auto registered = now.reference().parties.account(account, period.last_day());
    write_notice(error_notice(compared.comparison, account, registered ? registered->name : account, period, terms,
                              request.scope.today),
                 stem);
    report.say("Wrote a draft notice of error as " + stem + ".txt and .pdf.");
  }
}

}  // namespace

Report reconcile(const LogView& view, const ReconcileRequest& request) {
  const Period period = request.scope.period;
  if (request.received && (*request.received <= period.last_day() || *request.received > request.scope.today))
    throw Refusal("a statement for {} cannot have been received on {}", period.text(), request.received->text());
  const ComparedPeriod compared(view, request);
  const Comparison& comparison = compared.comparison;
  if (comparison.lines.empty())
    throw Refusal("nothing was compared: every stated line needs the whole market or the whole period");
  Report report;
  report.data = cause_table(comparison);
  report.warn(compared.warnings);
  const std::string scope = compared.own        ? compared.own->scope()
                            : request.scope.day ? request.scope.day->text()
                                                : period.text();
  const std::set<std::string> differing = say_outcome(comparison, scope, report);
  const NoticeTerms terms = notice_terms(compared, request, view.reference().rules);
  if (!differing.empty()) {
    report.found_difference = true;
    report.draw(difference_chart(comparison, period));
    report.show(difference_table(comparison), "The lines that differ");
    if (!comparison.worst.empty())
      report.show(worst_table(comparison).slice(0, 10).filled(), "The worst intervals, up to ten");
  }
  if (!compared.set_aside.empty()) {
    report.show(compared.set_aside, "Not compared");
    std::set<std::string> names;
    for (const auto& row : compared.set_aside.rows()) names.insert(row[1]);
    report.announce("Stated, but not worked out here and so not compared: " + joined(names) + ".");
  }
  say_cover(compared, view.reference().orders, report);
  if (!differing.empty()) report.say(terms.deadline(request.scope.today));
  if (!differing.empty() && !terms.receipt_is_known)
    report.advise(
        compose("{} and {} say which statement it is, and when it came.", input("statement"), input("received")));
  if (!request.folder.empty()) write_statement_files(compared, request, view, terms, differing, report);
  if (request.own || !differing.empty()) report.say(stands_at(request.scope.today.text()));
  if (request.folder.empty() && !differing.empty())
    report.advise(compose("Add {} for a report with a chart, and a draft of the notice.", input_for("out", "DIR")));
  return report;
}

}  // namespace tuos
