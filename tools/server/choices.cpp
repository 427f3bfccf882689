#include "tools/server/choices.hpp"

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

Choices choices_in(const std::string& field, const LogView& now, const Visit& visit) {
  const Viewer viewer(*visit.token, now);
  if (field == "run" || field == "from" || field == "to")
    return latest_runs(now, visit.endpoint->path.starts_with("/payout"));
  if (field == "period") return latest_periods(now);
  if (field == "account" || field == "member") return visible_accounts(now, viewer, field == "member");
  Choices disputes;
  for (const auto& [id, dispute] : now.disputes()) {
    if (field == "dispute" && viewer.is_staff()) disputes.push_back(id);
  }
  return disputes;
}

}  // namespace

void list_choices(const LogView& now, Visit& visit) {
  for (const RouteField& field : visit.endpoint->fields)
    visit.choices[field.name] = field.choices.empty() ? choices_in(field.name, now, visit) : field.choices;
}

}  // namespace tuos
