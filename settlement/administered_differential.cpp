#include "settlement/intervened.hpp"
#include "settlement/rules.hpp"
#include "settlement/withdrawal_shares.hpp"

namespace tuos {
namespace {

const Rule& differential_rule = declare_rule(
    {.charge = Charge::administered_differential,
     .name = "administered-differential",
     .clause = "APDM 4.2.5.2(c)",
     .formula = "-{export_mwh} x ({generators_price} - {reference_price}) x {withdrawal} / {market_withdrawal}",
     .labels = {"link", "flow_from"},
     .figures = {"export_mwh", "generators_price", "reference_price", "market_amount", "withdrawal",
                 "market_withdrawal"},
     .is_share = true});

std::shared_ptr<const Withdrawals> loads_outside(const MarketDay& market, SettlementRegion region) {
  const Intervened intervened(market.setup.reference, market.day);
  auto loads = std::make_shared<Withdrawals>();
  for (const NodeDay& at : market.nodes) {
    if (at.node.kind != NodeKind::customer || market.settlement_region(at.node.region) != region) continue;
    for_each_slot(intervened.slots() & ~intervened.of_node(at.node),
                  [&](int slot) { loads->add(at.account, slot, at.quantity[slot]); });
  }
  loads->basis = ShareBasis::customer_withdrawal;
  loads->regions = market.regions_in(region);
  loads->narrow_down = [intervened](int slot, SharedAmount& shared) {
    std::erase_if(shared.regions, [&](Region each) { return intervened.of_region(each)[slot]; });
    shared.except = intervened.island_nodes(slot);
  };
  return loads;
}

}  // namespace

void post_administered_differential(MarketDay& market, DayBook& book) {
  for (SettlementRegion region = 0; region < market.settlement_regions() && !market.exports.empty(); ++region) {
    const auto loads = loads_outside(market, region);
    ByName<SharedAmounts> by_link;
    for (const Export& flow : market.exports) {
      if (flow.region != region || loads->total[flow.slot].zero()) continue;
      const Exact amount = (flow.reference_price - flow.generators_price) * flow.quantity;
      SharedAmounts& shared = by_link[flow.link];
      shared.item = flow.link;
      shared.slots.set(flow.slot);
      shared.amount[flow.slot] = amount;
      shared.workings[flow.slot] = {{flow.link, flow.estimated ? "estimated-from-schedule" : "meter",
                                     flow.quantity.text(), flow.generators_price.text(), flow.reference_price.text()},
                                    {flow.event}};
      book.beside_energy.at(region)[flow.slot] += amount;
    }
    for (auto& [link, shared] : by_link) post_by_withdrawal(differential_rule, std::move(shared), loads, market, book);
  }
}

}  // namespace tuos
