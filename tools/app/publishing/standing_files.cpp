#include "tools/app/publishing/standing_files.hpp"

#include "billing/statements/public_totals.hpp"

namespace tuos {
namespace {

struct ListedMember {
  std::string name;
  bool trades = false;
  Date from = eternity;
  Date until = dawn;  ///< The day after it last had an account.
};

/// By member, and then by indirect member, which is blank for the member itself.
using ListedMembers = std::map<std::pair<std::string, std::string>, ListedMember>;

ListedMembers members_up_to(Date today, const Register& parties) {
  ListedMembers all;
  const ByName<std::string> names = parties.member_names();
  const auto add = [&](const Account& account, Date until) {
    for (const std::string& indirect : std::set<std::string>{"", account.indirect_member}) {
      ListedMember& member = all[{account.member, indirect}];
      member.name = indirect.empty() ? value_in(names, account.member) : account.name;
      member.trades |= account.category != Category::system_operator;
      member.from = std::min(member.from, account.from);
      member.until = std::max(member.until, until);
    }
  };
  for (const auto& [id, entries] : parties.roster().accounts) {
    for (auto each = entries.begin(); each != entries.end() && each->first <= today; ++each)
      add(each->second, std::next(each) == entries.end() ? eternity : std::next(each)->first);
  }
  for (const Account& listed : parties.accounts(today)) {
    if (!parties.roster().accounts.contains(listed.id)) add(listed, eternity);
  }
  return all;
}

struct MemberTimes {
  Moment suspended = never;
  Moment ceased = never;  ///< It can lie ahead, once notice has been given.
};

MemberTimes times_of(const std::string& member, const std::string& indirect, const CashRecords& cash, Moment at) {
  MemberTimes times;
  if (const Timed<Notice>* notice = cash.standing(member, at)) {
    if (notice->kind == NoticeKind::suspension) times.suspended = notice->at;
    if (notice->kind == NoticeKind::deregistration) times.ceased = notice->at;
  }
  Moment left = never;
  Moment suspended_alone = never;
  for (const Membership& each : value_in(cash.memberships, member)) {
    if (each.change == MemberChange::leaves) left = each.from;
    if (each.from > at) continue;
    if (each.change == MemberChange::returns) left = never;
    if (!indirect.empty() && each.indirect == indirect)
      suspended_alone = each.change == MemberChange::suspends_indirect ? each.from : never;
  }
  return {std::min(times.suspended, suspended_alone), std::min(times.ceased, left)};
}

std::string day_or_blank(Date day) { return day == dawn ? "" : day.text(); }

void add_intervention_files(const Reference& reference, PublicFiles& files) {
  Table regional{{"intervention"}, {"area"}, {"first_interval_end"}, {"last_interval_end"}};
  Table of_islands(regional.columns());
  for (const auto& [id, declared] : reference.orders.interventions) {
    const auto& [name, area, intervals] = declared.value;
    (area == whole_system || named<Region>(area) ? regional : of_islands)
        .add({name, area, intervals.first.text(), intervals.last.text()});
  }
  add_file(files, "interventions.csv", regional, true);
  // A log takes these only if it knows the island.
  add_file(files, "island-interventions.csv", of_islands);
}

void add_order_files(const Orders& orders, PublicFiles& files) {
  Table holds{{"order"},   {"action"}, {"first_interval_end"},      {"last_interval_end"},
              {"market"},  {"charge"}, {"percent", Cells::decimal}, {"area"},
              {"borne_by"}};
  for (const auto& [id, recorded] : orders.regulator_orders) {
    const RegulatorOrder& order = recorded.value;
    if (!is_public(order)) continue;
    holds.add({id, name_of(order.action), order.intervals.first.text(), order.intervals.last.text(),
               name_of(order.market), order.charge, order.percent.text(), order.area, order.borne_by});
  }
  add_file(files, "orders.csv", holds, true);
  Table releases{
      {"release"}, {"order"}, {"action"}, {"period"}, {"percent", Cells::decimal}, {"instalments", Cells::count}};
  for (const auto& [id, recorded] : orders.releases) {
    const Release& release = recorded.value;
    const auto* order = find_in(orders.regulator_orders, release.order);
    if (order == nullptr || !is_public(order->value)) continue;
    releases.add({id, release.order, name_of(release.action), release.period.text(), release.percent.text(),
                  std::to_string(release.instalments)});
  }
  add_file(files, "releases.csv", releases, true);
}

}  // namespace

void add_member_list(const LogView& now, Moment at, PublicFiles& files) {
  Table table{{"member"}, {"name"},  {"represented_by"}, {"trading_participant"},
              {"state"},  {"since"}, {"suspended"},      {"ceased"}};
  for (const auto& [key, listed] : members_up_to(at.date(), now.reference().parties)) {
    const auto& [member, indirect] = key;
    auto [suspended, ceased] = times_of(member, indirect, now.cash(), at);
    if (listed.until != eternity) ceased = std::min(ceased, Moment::of(listed.until, 0));
    const char* state = ceased <= at ? "former" : suspended != never ? "suspended" : "current";
    table.add({indirect.empty() ? member : indirect, listed.name, indirect.empty() ? "" : member, yes_no(listed.trades),
               state, day_or_blank(listed.from), suspended == never ? "" : suspended.text(),
               ceased == never ? "" : ceased.text()});
  }
  add_file(files, "members.csv", table);
}

void add_rule_files(const Reference& reference, PublicFiles& files) {
  Table parameters{{"parameter"}, {"value", Cells::decimal}, {"from"}};
  for (const auto& [parameter, settings] : reference.rules.settings()) {
    for (const auto& [from, value] : settings) {
      if (affects_amounts(parameter)) parameters.add({name_of(parameter), value, day_or_blank(from)});
    }
  }
  add_file(files, "parameters.csv", parameters, true);
  Table holidays{{"holiday"}, {"name"}};
  for (const auto& [day, name] : reference.rules.calendar.holidays()) holidays.add({day.text(), name});
  add_file(files, "holidays.csv", holidays, true);
  add_intervention_files(reference, files);
  add_order_files(reference.orders, files);
}

}  // namespace tuos
