#include "tools/app/billing/certificates.hpp"

#include "projections/withholding.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

/// Where only totals are known, a certificate tells its own pair, and the rest has no named counterparty. The sellers'
/// rests are the buyers' over again, so only that of the member who is asked about is listed.
std::map<BuyerAndSeller, Money> listed_pairs(const Withheld& withheld, std::map<BuyerAndSeller, Money> certified,
                                             const std::string& member) {
  if (withheld.by_buyer.empty()) return withheld.pairs;
  const auto [given, received] = totals_by_side(certified);
  for (const auto& entry : given) certified[{entry.first, opening_counterparty}] -= entry.second;
  for (const auto& [buyer, total] : withheld.by_buyer) certified[{buyer, opening_counterparty}] += total;
  certified[{opening_counterparty, member}] = value_in(withheld.by_seller, member) - value_in(received, member);
  return certified;
}

}  // namespace

Report list_certificates(const LogView& view, std::optional<Period> only, const std::string& member,
                         bool only_missing) {
  if (!member.empty()) require_member(view, member);
  const TaxRecords& recorded = view.reference().tax;
  std::set<Cycle> cycles;
  for (const RunHeader& header : view.run_headers()) {
    if (header.run.order.id.kind != RunKind::preliminary) cycles.insert(header.run.order.id.cycle());
  }
  for (const auto& entry : recorded.certificates) cycles.insert(entry.second.value.cycle);
  std::erase_if(cycles, [&](Cycle cycle) { return only && cycle.period != *only; });
  if (only && cycles.empty()) throw Refusal("{} has no final, so nothing has been withheld", only->text());
  Table table{{"period"},
              {"market"},
              {"buyer"},
              {"seller"},
              {"withheld", Cells::decimal},
              {"certified", Cells::decimal},
              {"open", Cells::decimal}};
  Report report;
  Money missing;
  for (const Cycle cycle : cycles) {
    const auto certified = certified_in(recorded, cycle);
    auto withheld = listed_pairs(withheld_in(view, cycle), certified, member);
    for (const auto& entry : certified) withheld.try_emplace(entry.first);
    for (const auto& [pair, amount] : withheld) {
      // A member needs no certificate from itself.
      const Money open =
          std::min(amount - value_in(certified, pair), pair.first == pair.second ? Money{} : largest_amount);
      if ((!member.empty() && member != pair.first && member != pair.second) ||
          (open.zero() && (only_missing || amount.zero())))
        continue;
      table.add({cycle.period.text(), name_of(cycle.market), pair.first, pair.second, amount.text(),
                 value_in(certified, pair).text(), open.text()});
      missing += std::max(open, Money{});
      if (open.negative())
        report.warnings.emplace_back(fmt::format("the certificates of {} to {} for {} pass what is now withheld",
                                                 pair.first, pair.second, cycle.text()));
    }
  }
  report.add(std::move(table));
  report.say(missing.zero() ? "No certificate is missing." : pesos(missing) + " has no certificate yet.");
  return report;
}

}  // namespace tuos
