#include "tools/app/trading/register_changes.hpp"

#include <algorithm>
#include <utility>

#include "billing/prudential/initial_assessment.hpp"
#include "events/reference_events.hpp"
#include "events/series_events.hpp"
#include "projections/series_fold.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

/// The days on which somebody else has declared contracts at the node.
std::vector<Date> days_declared_by_others(const LogView& now, const std::string& node, const std::string& account,
                                          DateRange days) {
  std::set<Date> mentioned;
  for (const Event& event : now.source().read({.up_to = now.position(),
                                               .days = days,
                                               .types = {name_of(EventType::declaration)},
                                               .without_blocks = true})) {
    if (event.body.find(Json(node).compact()) != std::string::npos) mentioned.insert(event.trading_day.value());
  }
  std::vector<Date> found;
  for (const Date day : mentioned) {
    const SeriesSet declared =
        fold_series(*series_shape(EventType::declaration), now.day_events(day, {EventType::declaration}));
    if (std::ranges::any_of(declared,
                            [&](const auto& each) { return each.first[3] == node && each.first[0] != account; }))
      found.push_back(day);
  }
  return found;
}

}  // namespace

Report transfer_node(const Session& session, const std::string& node, const std::string& account, DateRange days,
                     const std::string& reason) {
  UnitOfWork work(session, reason);
  const Register& parties = work.before.reference().parties;
  if (!parties.node(node, days.from))
    throw Refusal("{} is not a registered node on {}; see {}", printable(node), days.from.text(),
                  advice(Op::register_nodes, {{"day", days.from.text()}}));
  if (!parties.account(account, days.from))
    throw Refusal("{} is not a registered account on {}; see {}", printable(account), days.from.text(),
                  advice(Op::register_accounts, {{"day", days.from.text()}}));
  const std::string owner = parties.node(node, days.from)->account;
  Table table{{"node"}, {"from"}, {"to"}, {"was"}, {"account"}};
  for (NodeEntry entry : parties.stretches(node, days)) {
    const std::string was = std::exchange(entry.node.account, account);
    if (was == account) continue;
    if (was != owner)
      work.caution(compose("{} was to pass to {} on {}, which this undoes; {} ends the transfer sooner", node, was,
                           entry.days.from.text(), input("until")));
    work.append(to_event(entry));
    table.add({node, entry.days.from.text(), entry.days.to == eternity ? "" : entry.days.to.text(), was, account});
  }
  if (const auto stale =
          table.empty() ? std::vector<Date>{} : days_declared_by_others(work.before, node, account, days);
      !stale.empty()) {
    work.caution(fmt::format(
        "the declarations at {} for {} from {} stay with the old owner, until they are imported again or nullified",
        node, counted(stale.size(), "day"), stale.front().text()));
  }
  const Message unassessed =
      caution_first_trading(books_of(work.before), parties.account(account, days.from).value(), session.settings.at);
  if (!table.empty() && !unassessed.empty()) work.caution(unassessed);
  work.commit();
  Report report;
  if (table.empty())
    report.announce(fmt::format("{} already belongs to {} on those days; nothing was recorded.", node, account));
  report.add(std::move(table));
  return report;
}

Report end_pricing_error(const Session& session, const std::string& id, const std::string& reason) {
  UnitOfWork work(session, reason);
  const Orders& orders = work.before.reference().orders;
  const Recorded<PricingError>* notice = find_in(orders.pricing_errors, id);
  if (notice == nullptr)
    throw Refusal("there is no pricing error notice {}; {} shows them", printable(id),
                  advice(Op::log_list, {{"type", name_of(EventType::pricing_error)}}));
  const IntervalRange& intervals = notice->value.intervals;
  bool stands = false;
  for (Date day = intervals.first.day; day <= intervals.last.day; ++day)
    stands = stands || orders.unended(*notice, day).any();
  const auto outcome = stands ? work.append(to_event(PricingErrorEnd{id, intervals})) : LogWriter::Outcome::repeated;
  work.commit();
  return recorded(outcome, work, "the end of the pricing error notice " + id);
}

}  // namespace tuos
