// What is in force over any dates, as files and as SQL tables.
#include "tools/app/extract/extracts.hpp"
#include "tools/app/extract/price_variations.hpp"
#include "tools/app/extract/sql_tables.hpp"
#include "tools/app/operations/routes.hpp"
#include "tools/app/operations/subjects.hpp"

namespace tuos {
namespace {

enum class ExtractKind : std::uint8_t { prices, readings, contracts, lines, registrar, price_variations };
constexpr auto names_of(ExtractKind /*tag*/) {
  return name_list("prices", "readings", "contracts", "lines", "registrar", "price-variations");
}

constexpr auto extract_formats = name_list("csv", "json");

/// Contracts and lines are open to the roles that have their other routes. The viewer then decides on each row.
void require_role_for(ExtractKind kind, const Call& call) {
  if (kind != ExtractKind::contracts && kind != ExtractKind::lines) return;
  const Role role = call.viewer().token().role;
  if (!route_at(kind == ExtractKind::lines ? "/statement/lines" : "/contracts")->allows(role))
    throw Forbidden("{} are not open to the role {}", name_of(kind), name_of(role));
}

Extract extract_of(ExtractKind kind, DateRange days, const Call& call) {
  switch (kind) {
    case ExtractKind::prices: return extract_prices(call.view(), days, call.has("outranked"));
    case ExtractKind::readings: return extract_readings(call.view(), call.viewer(), days);
    case ExtractKind::contracts: return extract_contracts(call.view(), call.viewer(), days);
    case ExtractKind::lines: return extract_lines(call.view(), call.viewer(), days);
    case ExtractKind::registrar: return extract_registrar(call.view(), call.viewer(), days);
    case ExtractKind::price_variations: break;
  }
  return extract_price_variations(call.view(), days);
}

Reply do_extract(const Call& call) {
  const ExtractKind kind = *call.choice<ExtractKind>("kind");
  const DateRange days{*call.date("from"), *call.date("to")};
  if (days.to < days.from) throw UsageError("{} is before {}", input("to"), input("from"));
  if (call.has("outranked") && kind != ExtractKind::prices)
    throw UsageError("{} is only for prices", input("outranked"));
  require_role_for(kind, call);
  const bool is_json = call.choice<Format>("format") == Format::json;
  const auto text = std::make_shared<StreamedText>(extract_of(kind, days, call), is_json ? Format::json : Format::csv,
                                                   call.has("verbatim"));
  Reply reply;
  if (!call.has("out")) {
    reply.stream = text;
    reply.file_name =
        fmt::format("{}-{}-{}.{}", name_of(kind), days.from.text(), days.to.text(), is_json ? "json" : "csv");
    return reply;
  }
  text->save(call.text("out"));
  reply.report.data = Table{{"file"}, {"rows", Cells::count}};
  reply.report.data.add({call.text("out"), std::to_string(text->row_count())});
  reply.report.say(fmt::format("Wrote {} to {}.", counted(text->row_count(), "row"), call.text("out")));
  reply.report.warn(text->warnings());
  return reply;
}

Reply do_extract_sql(const Call& call) {
  if (call.has("as_of")) throw UsageError("the tables are loaded from the whole log, so leave out {}", input("as_of"));
  PeriodChoice choice;
  for (const Arguments& each : call.each("period")) choice.added.insert(*each.period());
  for (const Arguments& each : call.each("drop")) choice.dropped.insert(*each.period("drop"));
  Reply reply = load_sql_tables(call.session(), choice);
  if (call.has("dry_run")) reply.review = Reply::Review{};
  return reply;
}

}  // namespace

std::vector<Operation> extract_operations() {
  constexpr Field kind = argument("kind", Takes::choice, "What to give")
                             .changed(&Field::choices, std::span<const std::string_view>(all_names<ExtractKind>));
  constexpr Field format{.name = "format",
                         .takes = Takes::choice,
                         .help = "csv, or json for an array of the rows",
                         .choices = extract_formats,
                         .offered = Reach::site};
  return {
      question(
          "extract", "Prices, readings, contracts or lines in force over any dates, as CSV",
          "readings --from 2026-05-26 --to 2026-06-25",
          {kind.called("KIND"), option("from", Takes::date, "The first trading day").required(),
           option("to", Takes::date, "The last trading day").required(),
           flag("outranked", "With the provisional and dispatch prices that a better one outranks"),
           flag("verbatim", "With no apostrophe before a name that a spreadsheet would run as a formula"),
           option("out", Takes::file, "Write a file, which appears only when it is whole (standard output)"), format},
          do_extract)
          .giving(Gives::file)
          .open_to(OpenTo::members_and_providers),
      step("extract sql", "Load chosen periods, balances and securities into SQL views, or renew them",
           "--period 2026-06",
           {option("period", Takes::period, "Add this billing period").repeated(),
            option("drop", Takes::period, "Take this billing period out").repeated()},
           do_extract_sql)
          .titled("Load the SQL views")
          .slow(),
  };
}

}  // namespace tuos
