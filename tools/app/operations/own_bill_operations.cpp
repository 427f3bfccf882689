// Checking a bill.
#include "tools/app/operations/subjects.hpp"
#include "tools/app/own_bill/export_check.hpp"
#include "tools/app/own_bill/reconcile.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

Reply do_reconcile(const Call& call) {
  const std::string kept = call.text("mapping");
  const bool keeps = call.has("map") && !kept.empty();
  const ReconcileRequest request{.scope = own_request(call),
                                 .own = call.has("own"),
                                 .path = call.text("file"),
                                 .allocations = call.list("allocation"),
                                 .mapping = keeps || kept.empty() ? Mapping::of(call.list("map")) : Mapping::read(kept),
                                 .options = {.encoding = call.text("encoding"),
                                             .date_order = call.choice<DateOrder>("date_order"),
                                             .decimal_mark = call.choice<DecimalMark>("decimal")},
                                 .tolerance = call.money("tolerance").value_or(Money{}),
                                 .statement = call.choice<RunKind>("statement"),
                                 .received = call.date("received"),
                                 .folder = call.text("out")};
  // Only a mapping is ever replaced, so a file that is named by mistake is not lost.
  if (keeps && path_exists(kept) && !read_file(kept).starts_with(Mapping().csv()))
    throw Refusal("{} exists and is not a mapping that Tuos wrote; give {} a new name", printable(kept),
                  input("mapping"));
  Report report = reconcile(call.view().in(call.market()), request);
  if (!keeps) return report;
  write_file(kept, request.mapping.csv());
  report.say(compose("Kept the mapping. Next time, {} is enough.", input("mapping", kept)));
  return report;
}

Reply do_statement_check(const Call& call) { return check_export(call.text("path"), call.settings().threads); }

}  // namespace

OwnRequest own_request(const Call& call) {
  const std::vector<std::string>& accounts = call.list("account");
  return {.period = *call.period(),
          .day = call.date("day"),
          .quantities = call.choice<Quantities>("quantities").value_or(Quantities::metered),
          .accounts = {accounts.begin(), accounts.end()},
          .today = call.at().date()};
}

StatedChange stated_change_of(const Call& call) {
  const auto change = [&](const char* name) {
    std::string text = call.has(name) ? call.text(name) : "0";
    if (text.ends_with('%')) text.pop_back();
    const ParsedDecimal parsed = parse_decimal(text, Percent::decimals);
    if (!parsed.usable() || parsed.units < -hundred_percent.units || parsed.units > 10 * hundred_percent.units)
      throw UsageError("{} takes a percentage from -100 to 1000, not '{}'", input(name), printable(call.text(name)));
    return Percent{parsed.units};
  };
  return {change("price_change"), change("load_change")};
}

std::vector<Operation> own_bill_operations() {
  return {
      question("statement check",
               "Recompute an export's lines from its supporting data, with no database; exits 3 on a difference",
               "statements/BANAAG",
               {argument("path", Takes::folder, "An account's exported folder, or a folder of them")},
               do_statement_check),
      question(
          "reconcile", "Compare our figures with stated ones, by cause; exits 3 on a difference",
          "2026-06 statement.csv --own --out report",
          {usual::period,
           argument("file", Takes::file, "CSV or a workbook with account,charge,amount; or an exported folder"),
           flag("own", "The log holds only some members' data"), usual::market, usual::only_day,
           usual::only_account.repeated(), usual::quantities, usual::allocation,
           option("tolerance", Takes::pesos, "A line differs only if a part of its difference is larger (0.00)"),
           option("map", Takes::text, "What the file calls a column or a charge; a minus reverses the sign")
               .called("OURS=THEIRS")
               .repeated(),
           option("mapping", Takes::file, "Keep the names that are mapped in this file, or else read them from it"),
           one_of<RunKind>("statement", "What the figures are from, for the deadline of a notice"),
           option("received", Takes::date, "When that statement came"),
           option("out", Takes::folder, "Write a report with a chart there, and a draft notice of error"),
           usual::encoding, usual::date_order, usual::decimal},
          do_reconcile),
  };
}

}  // namespace tuos
