#include "tools/app/billing/surplus_report.hpp"

#include "events/bytes.hpp"
#include "tools/io/documents/filing.hpp"
#include "tools/io/documents/statement_document.hpp"

namespace tuos {

Report surplus_report(const LogView& view, const PreviewRequest& request) {
  const PeriodResult settled = settle_preview(view, request);
  Table table{{"scope"},
              {"day"},
              {"account"},
              {"loss", Cells::decimal},
              {"congestion", Cells::decimal},
              {"amount", Cells::decimal}};
  // The congestion part is shown as the rest, so that each row adds up after rounding.
  const auto add_parts = [&](const char* scope, const std::string& day, Exact loss, Money whole) {
    table.add({scope, day, "", round_to_centavo(loss).text(), (whole - round_to_centavo(loss)).text(), whole.text()});
  };
  Exact loss;
  Chart chart{.title = "The surplus by day", .bars = true, .series = {{"surplus"}}};
  for (const DayResult& day : settled.days) {
    const Money whole = round_to_centavo(day.surplus.loss + day.surplus.congestion);
    chart.labels.push_back(short_date(day.day));
    chart.series.front().values.emplace_back(whole.units);
    if (!day.traded) continue;
    add_parts("day", day.day.text(), day.surplus.loss, whole);
    loss += day.surplus.loss;
  }
  Money received;
  for (const auto& [key, line] : by_account(close_lines(settled.amounts()))) {
    if (key.charge != Charge::surplus) continue;
    table.add({"account", "", key.account, "", "", line.amount.text()});
    received += line.amount;
  }
  add_parts("total", "", loss, received);

  Report report;
  report.say(
      fmt::format("The net settlement surplus of {} is {} (WESM Rules 3.13.12).", scope_of(request), pesos(received)));
  report.draw(std::move(chart));
  report.show(table.view({"day", "loss", "congestion", "amount"}, "scope", "day"), "By day, each rounded by itself");
  report.show(table.view({"loss", "congestion", "amount"}, "scope", "total"), "In all");
  report.show(table.view({"account", "amount"}, "scope", "account"), "Who receives it");
  report.data = std::move(table);
  report.warn(settled.whole_market_cautions());
  report.warn(settled.cautions());
  return report;
}

Report publish_surplus(const Session& session, const PreviewRequest& request, const std::string& folder) {
  const LogView view = session.view();
  Report report = surplus_report(view, request);
  if (folder.empty()) return report;
  std::vector<std::string> supposed;
  for (const auto& setting : request.supposed) supposed.push_back(name_of(setting.parameter) + " = " + setting.value);
  Document document{
      .title = "Net settlement surplus",
      .clause = "WESM Rules 3.13.12.3(a)",
      .reference = scope_of(request),
      .fields = {{"Billing period", fmt::format("{}, from {} to {}", request.period.text(),
                                                request.period.first_day().text(), request.period.last_day().text())},
                 {"Trading day", request.day ? request.day->text() : ""},
                 {"Quantities", name_of(request.quantities)},
                 {"Supposing", joined(supposed)},
                 {"Cautions", joined(report.warning_texts(), "; ")}},
      .body = report,
      .provenance = {{"Log position", std::to_string(view.position())},
                     {"Log root", to_hex(session.log().head(view.position()).root)}}};
  document.body.say(
      "Amounts are in pesos. How the surplus flows back is an assumption of Tuos's, not a clause of the Rules.");
  WorkbookWriter book;
  book.add("surplus", report.data);
  report.say(file_document(document, book, folder, "surplus-" + scope_of(request)));
  return report;
}

}  // namespace tuos
