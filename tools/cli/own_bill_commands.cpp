// Commands for checking a bill.

#include "tools/app/own_bill/export_check.hpp"
#include "tools/app/own_bill/reconcile.hpp"
#include "tools/cli/command.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

Report reconcile_figures(const Arguments& given) {
  const std::string kept = given.text("--mapping");
  const bool maps = given.has("--map");
  const ReconcileRequest request{
      .scope = own_request(given),
      .own = given.has("--own"),
      .path = given.text("FILE"),
      .mapping = maps || kept.empty() ? Mapping::of(given.list("--map")) : Mapping::read(kept),
      .options = {.encoding = given.text("--encoding"),
                  .date_order = given.choice<DateOrder>("--date-order"),
                  .decimal_mark = given.choice<DecimalMark>("--decimal")},
      .tolerance = given.money("--tolerance").value_or(Money{}),
      .statement = given.choice<RunKind>("--statement"),
      .received = given.date("--received"),
      .folder = given.text("--out")};
  // Only a mapping is ever replaced, so a file that is named by mistake is not lost.
  if (maps && !kept.empty() && path_exists(kept) && !read_file(kept).starts_with(Mapping().csv()))
    throw Refusal("{} exists and is not a mapping that Tuos wrote; give --mapping a new name", printable(kept));
  Report report = reconcile(given.open(Access::read).view().in(given.market()), request);
  if (!maps || kept.empty()) return report;
  write_file(kept, request.mapping.csv());
  report.say(fmt::format("Kept the mapping. Next time, --mapping {} is enough.", shell_word(kept)));
  return report;
}

Report check_statements(const Arguments& given) { return check_export(given.text("PATH"), given.settings().threads); }

}  // namespace

OwnRequest own_request(const Arguments& given) {
  const std::vector<std::string>& accounts = given.list("--account");
  return {.period = *given.period("PERIOD"),
          .day = given.date("--day"),
          .quantities = given.choice<Quantities>("--quantities").value_or(Quantities::metered),
          .accounts = {accounts.begin(), accounts.end()},
          .today = given.settings().at.date()};
}

std::vector<Command> own_bill_commands() {
  return {
      {"statement check",
       "Recompute an export's lines from its supporting data, with no database; exits 3 on a difference",
       "tuos statement check statements/BANAAG",
       {{"PATH", "", "An account's folder from `statement export`, or a folder of them", Arity::required}},
       check_statements},
      {"reconcile",
       "Compare our figures with stated ones, by cause; exits 3 on a difference",
       "tuos reconcile 2026-06 statement.csv --own --out report",
       {{"PERIOD", "", "A billing period, such as 2026-06", Arity::required},
        {"FILE", "", "CSV or a workbook with account,charge,amount; or a folder from `statement export`",
         Arity::required},
        {"--own", "", "The log holds only some members' data", Arity::flag},
        market_option(),
        {"--day", "DATE", "Only this trading day"},
        {"--account", "ID", "Only this account; may be repeated", Arity::any_number},
        {"--quantities", "metered|schedule", "Settle on readings or on schedules (metered)"},
        {"--tolerance", "PHP", "A line differs only if a part of its difference is larger (0.00)"},
        {"--map", "OURS=THEIRS", "What the file calls a column or a charge; a minus reverses the sign; may be repeated",
         Arity::any_number},
        {"--mapping", "FILE", "Keep what --map says in this file, or without --map read it from there"},
        {"--statement", "preliminary|final|adjustment", "What the figures are from, for the deadline of a notice"},
        {"--received", "DATE", "When that statement came"},
        {"--out", "DIR", "Write a report with a chart there, and a draft notice of error"},
        {"--encoding", "NAME", "As for import"},
        {"--date-order", "mdy|dmy", "As for import"},
        {"--decimal", "point|comma", "As for import"}},
       reconcile_figures},
  };
}

}  // namespace tuos
