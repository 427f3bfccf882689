#include "tools/app/billing/certificates.hpp"

#include "projections/withholding.hpp"
#include "tools/app/gate/recording.hpp"

namespace tuos {
namespace {

/// Where only totals are known, a certificate tells its own pair, and the rest has no named counterparty. The sellers'
/// rests are the buyers' over again, so only that of the member who is asked about is listed.
std::map<BuyerAndSeller, Money> listed_pairs(Withheld withheld, const Certified& certified, const std::string& member) {
  if (withheld.by_buyer.empty()) return std::move(withheld.pairs);
  std::map<BuyerAndSeller, Money> pairs = certified.pairs;
  for (const auto& [buyer, given] : certified.by_buyer) pairs[{buyer, opening_counterparty}] -= given;
  for (const auto& [buyer, total] : withheld.by_buyer) pairs[{buyer, opening_counterparty}] += total;
  pairs[{opening_counterparty, member}] = value_in(withheld.by_seller, member) - value_in(certified.by_seller, member);
  return pairs;
}

}  // namespace

Report list_certificates(const LogView& view, std::optional<Period> only, const std::string& member,
                         bool only_missing) {
  if (!member.empty()) require_member(view, member);
  std::map<Cycle, Certified> cycles;
  for (const RunHeader& header : view.run_headers()) {
    if (header.run.order.id.kind != RunKind::preliminary) cycles.try_emplace(header.run.order.id.cycle());
  }
  for (const auto& [number, each] : certificates_in(view, only, member)) cycles[each.cycle].add(each);
  std::erase_if(cycles, [&](const auto& each) { return only && each.first.period != *only; });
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
  for (const auto& [cycle, sums] : cycles) {
    const auto& certified = sums.pairs;
    auto withheld = listed_pairs(withheld_in(view, cycle, member), sums, member);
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
