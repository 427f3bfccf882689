// What the current calculation makes of books that an earlier one kept.

#include "billing/prudential/maximum_exposure.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/app/status/status_item.hpp"

namespace tuos {
namespace {

/// The calculation of the latest final that was computed here, or the current one.
int calculation_of_last_final(const LogView& now) {
  int version = current_calculation;
  for (const RunHeader& header : now.run_headers()) {
    const RunOrder& order = header.run.order;
    if (order.id.kind == RunKind::final && !order.given) version = order.calculation;
  }
  return version;
}

/// Up to the first run or act that the current calculation decided, which the earlier one might not have allowed.
Position end_of_earlier_books(const LogView& now) {
  Position end = now.position();
  for (const RunHeader& header : now.run_headers()) {
    if (header.run.order.calculation == current_calculation) end = std::min(end, header.position - 1);
  }
  for (const Timed<Payout>& each : now.cash().payouts) {
    if (each.calculation == current_calculation) end = std::min(end, each.batch - 1);
  }
  for (const Event& event : now.sparse_events()) {
    if (is_cash_event(type_of(event)) && calculation_of(event) == current_calculation)
      end = std::min(end, event.batch - 1);
  }
  return end;
}

std::vector<std::pair<std::string, Money>> figures_of(const Books& books, const Ledger& ledger,
                                                      const std::string& member, int year) {
  std::vector<std::pair<std::string, Money>> figures{{"what it owes", ledger.owes(member)},
                                                     {"its prepayment", ledger.prepaid(member)},
                                                     {"what it is owed", ledger.owed(member)}};
  for (const int each : {year, year + 1}) {
    if (each == year || can_assess(books, each))
      figures.emplace_back(fmt::format("its maximum exposure for {}", each),
                           maximum_exposure(books, member, each).amount);
  }
  return figures;
}

}  // namespace

std::vector<StatusItem> mended_books(const LogView& now, Moment at) {
  const int earlier = calculation_of_last_final(now);
  if (earlier == current_calculation) return {};
  const LogView upgraded = now.at(end_of_earlier_books(now));
  const LogView released = upgraded.under(earlier);
  const Books is = books_of(upgraded);
  const Books was = books_of(released);
  const Ledger ledger_is = Ledger::as_known(is, at);
  const Ledger ledger_was = Ledger::as_known(was, at);
  std::vector<StatusItem> items;
  for (const std::string& member : is.members(eternity)) {
    const auto figures = figures_of(is, ledger_is, member, at.date().year());
    const auto before = figures_of(was, ledger_was, member, at.date().year());
    std::vector<std::string> changes;
    for (std::size_t i = 0; i < figures.size(); ++i) {
      if (figures[i] != before[i]) {
        changes.push_back(
            fmt::format("{} from {} to {}", figures[i].first, pesos(before[i].second), pesos(figures[i].second)));
      }
    }
    if (!changes.empty()) {
      items.push_back({StatusTopic::changed, member, "",
                       fmt::format("calculation {} changed {}", current_calculation, joined(changes))});
    }
  }
  return items;
}

}  // namespace tuos
