#include "tools/app/gate/effect_report.hpp"

#include "tools/app/gate/answers.hpp"

namespace tuos {
namespace {

using ByAspect = std::map<Aspect, Money>;

Money largest_in(const ByAspect& amounts) {
  Money most;
  for (const auto& [aspect, amount] : amounts) most = std::max({most, amount, -amount});
  return most;
}

Table amount_table(const std::vector<Change>& changes, std::size_t most) {
  ByName<ByAspect> members;
  ByAspect totals;
  for (const Change& each : changes) {
    if (!each.is_amount()) continue;
    members[each.member][each.aspect] += each.amount;
    totals[each.aspect] += each.amount;
  }
  std::vector<std::pair<std::string, ByAspect>> rows(members.begin(), members.end());
  if (rows.size() > most) {
    std::ranges::stable_sort(rows, std::greater(), [](const auto& row) { return largest_in(row.second); });
    ByAspect rest;
    for (const auto& row : std::span(rows).subspan(most)) {
      for (const auto& [aspect, amount] : row.second) rest[aspect] += amount;
    }
    rows.resize(most);
    rows.emplace_back(counted(members.size() - most, "other member"), rest);
  }
  if (rows.size() > 1) rows.emplace_back("Total", totals);
  std::vector<TableColumn> columns{{"member"}};
  for (const auto& entry : totals) columns.push_back({name_of(entry.first), Cells::decimal});
  Table table(columns);
  for (const auto& [member, amounts] : rows) {
    std::vector<std::string> cells{member};
    for (const auto& entry : totals)
      cells.push_back(amounts.contains(entry.first) ? amounts.at(entry.first).text() : "");
    table.add(std::move(cells));
  }
  return table;
}

}  // namespace

Table change_table(const std::vector<Change>& changes) {
  Table table{{"member"}, {"change"}, {"about"}, {"amount", Cells::decimal}, {"before"}, {"after"}};
  for (const Change& each : changes)
    table.add({each.member, name_of(each.aspect), each.about, each.amount.zero() ? "" : each.amount.text(), each.before,
               each.after});
  return table;
}

void show_changes(const std::vector<Change>& changes, Report& report, std::size_t most) {
  if (changes.empty()) return report.say("There is no change of an amount, a due time, a security or a payee to show.");
  if (Table amounts = amount_table(changes, most); !amounts.empty())
    report.show(std::move(amounts), "The change for each member, in pesos");
  std::set<std::string> periods;
  std::vector<Change> others;
  for (const Change& each : changes) {
    if (each.aspect == Aspect::unbilled) periods.insert(each.about);
    if (!each.is_amount()) others.push_back(each);
  }
  if (!periods.empty())
    report.say(
        fmt::format("Unbilled is how much more an adjustment of {} would have the member pay.", joined(periods)));
  if (!others.empty()) report.show(change_table(others), "Due times, notices and other changes");
}

Report dry_run_report(DryRun ended) {
  Report report = std::move(ended.preview);
  if (report.data.columns().empty()) report.data = change_table(ended.changes);
  std::vector<std::string> types;
  std::size_t events = 0;
  for (const auto& [type, count] : ended.events) {
    types.push_back(ended.events.size() == 1 ? type : fmt::format("{} {}", count, type));
    events += count;
  }
  report.say(fmt::format("It would add {} ({}) to the log.", counted(events, "event"), joined(types)));
  show_changes(ended.changes, report);
  if (ended.proposal) report.announce("It needs a second person, because " + ended.proposal->grounds + ".");
  for (const Message& each : ended.cautions) report.warnings.push_back("caution: " + each);
  if (ended.needs_override)
    report.announce(
        compose("Controls are enforced, so it would be refused without {}.", input_for("override", "REASON")));
  report.open_with(stands_at(ended.at.text()));
  report.announce(fmt::format("Dry run, with {}: nothing was recorded.", counted(ended.cautions.size(), "caution")));
  return report;
}

Reply review_of(DryRun ended) {
  Reply reply = std::move(ended.preview);
  if (!ended.changes.empty() || reply.report.parts().empty()) show_changes(ended.changes, reply.report);
  if (ended.proposal) reply.report.say("It needs a second person, because " + ended.proposal->grounds + ".");
  reply.review = {ended.digest, ended.cautions, ended.needs_override, ended.proposal.has_value()};
  return reply;
}

}  // namespace tuos
