// The System Operator's lists of instructions. They share one header, and only their rows tell them apart.

#include "projections/must_run_review.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

constexpr std::string_view redispatch_kind = "re-dispatch";

bool is_redispatch(std::string_view category) {
  const std::string letters = plain_heading(category);
  const auto says = [&](std::string_view word) { return letters.find(word) != std::string::npos; };
  return letters == "mot" || says("motraise") || says("motlower") || says("redispatch");
}

const Message* unused_instructions_in(const Row& row) {
  static const Message discrepancies = compose(
      "a report of discrepancies, not the must-run list; to correct that list, contest it while it is in review "
      "({}), and import it as corrected",
      advice(Op::must_run_contest));
  static const Message intervention =
      "a list of instructions during an intervention or suspension, not the must-run list";
  if (plain_heading(row.cell("MO_REMARKS")).starts_with("discrepanc")) return &discrepancies;
  const std::string category = plain_heading(row.cell("CATEGORY"));
  if (category.find("intervention") != std::string::npos || category.find("suspension") != std::string::npos)
    return &intervention;
  return nullptr;
}

void stage_must_run(Row& row, StagedRows& rows) {
  std::string category(row.optional_id("CATEGORY"));
  for (char& c : category) c = ascii_upper(c);
  const std::initializer_list<std::string_view> labels{row.id("RESOURCE_NAME"), category};
  const Interval interval = row.interval("TIME_INTERVAL");
  const Power instructed = row.number("SO_MW_INSTRUCTION", largest_power);
  if (row.ok()) rows.add(row.line(), labels, interval, {instructed.units});
}

std::optional<Fault> object_to_final_list(const SeriesChange& change, const ImportContext& context) {
  if (change.labels.size() == 1) return std::nullopt;  // A re-dispatch, which has no category.
  const auto reviews = fold_must_run_reviews(change.events(), context.reference.rules);
  const MustRunReview* review = find_in(reviews, change.labels[0]);
  if (review == nullptr || !review->final_on(context.at.date())) return std::nullopt;
  return Fault{"", fmt::format("the must-run list of {} for {} is final and cannot change (WESM Rules 3.5.13.1, "
                               "3.14.8.3); a list must be contested while it is in review",
                               change.labels[0], change.day.text())};
}

RowReader open_instructions(ParsedFile& file) {
  const auto finish = [&file] {
    const std::vector<Labels>& all = file.rows.series();
    const auto count = std::ranges::count_if(all, [](const Labels& each) { return is_redispatch(each[1]); });
    if (count == 0) return;
    file.notes.emplace_back("merit-order (MOT) re-dispatch is taken as instructions, and not as must-run");
    if (count == std::ssize(all)) file.kind = &*std::ranges::find(file_kinds(), redispatch_kind, &FileKind::name);
  };
  return {[&file](Row& row) { stage_must_run(row, file.rows); }, finish};
}

std::optional<Fault> route_by_category(DayRoute& route, const DayContext& /*context*/) {
  if (is_redispatch(route.labels[1])) route = {EventType::instructions, {route.labels[0]}};
  return std::nullopt;
}

}  // namespace

std::vector<FileKind> instruction_file_kinds() {
  std::vector<FileKind> kinds;
  for (const std::string_view name : {std::string_view("must-run"), redispatch_kind}) {
    kinds.push_back({.name = name,
                     .columns = {"TIME_INTERVAL", "RESOURCE_NAME", "SO_MW_INSTRUCTION", "CATEGORY", "MO_REMARKS"},
                     .required = 3,
                     .open = open_instructions,
                     .published = true,
                     .other_list = unused_instructions_in,
                     .series = EventType::must_run,
                     .value_headings = {"SO_MW_INSTRUCTION"},
                     .resolve = route_by_category,
                     .object = object_to_final_list});
  }
  return kinds;
}

}  // namespace tuos
