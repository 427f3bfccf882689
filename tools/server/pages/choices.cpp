#include "tools/server/pages/choices.hpp"

#include <set>

namespace tuos {
namespace {

using Choices = std::vector<std::string>;

Choices latest_runs(const LogView& now, bool only_payable) {
  Choices all;
  for (const RunHeader& header : now.run_headers()) {
    const RunId& id = header.run.order.id;
    if (!only_payable || id.kind != RunKind::preliminary) all.insert(all.begin(), id.text());
  }
  return all;
}

Choices latest_periods(const LogView& now) {
  std::set<Period> periods;
  for (const Period period : now.source().periods(now.position())) periods.insert(period);
  for (const RunHeader& header : now.run_headers()) periods.insert(header.run.order.id.period);
  Choices all;
  for (const Period period : periods) all.insert(all.begin(), period.text());
  return all;
}

/// Those that the visitor may see now, or might on the last day of any period that was billed.
Choices visible_accounts(const LogView& now, const Viewer& viewer, bool as_members) {
  std::set<Date> days{eternity};
  for (const RunHeader& header : now.run_headers()) days.insert(header.run.order.id.period.last_day());
  std::set<std::string> names;
  for (const Date day : days) {
    for (const Account& each : now.reference().parties.accounts(day)) {
      if (viewer.sees_member(each.member)) names.insert(as_members ? each.member : each.id);
    }
  }
  if (viewer.is_staff()) names.insert(operator_account);
  return {names.begin(), names.end()};
}

Choices choices_in(const Field& field, const LogView& now, const Viewer& viewer) {
  const Takes takes = field.takes;
  if (takes == Takes::run || takes == Takes::run_or_now || takes == Takes::payable_run)
    return latest_runs(now, takes == Takes::payable_run);
  if (takes == Takes::period) return latest_periods(now);
  if (takes == Takes::account || takes == Takes::member) return visible_accounts(now, viewer, takes == Takes::member);
  if (takes != Takes::dispute) return {field.choices.begin(), field.choices.end()};
  Choices disputes;
  for (const auto& [id, dispute] : now.disputes()) {
    if (viewer.sees(dispute)) disputes.push_back(id);
  }
  return disputes;
}

}  // namespace

void list_choices(const LogView& now, Visit& visit) {
  const Viewer viewer(*visit.token, now);
  visit.names = now.reference().parties.member_names();
  for (const auto& [id, entries] : now.reference().parties.roster().accounts)
    visit.names.try_emplace(id, entries.rbegin()->second.name);
  for (const Field& field : visit.route->own_fields)
    visit.choices[std::string(field.name)] = choices_in(field, now, viewer);
}

}  // namespace tuos
