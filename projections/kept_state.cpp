#include "projections/kept_state.hpp"

#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "projections/packing.hpp"

namespace tuos {
namespace {

/// The large parts are packed apart, and so need not be unpacked.
using PackedCheckpoint = std::tuple<Moment, Grounding, std::string>;
using PackedState = std::tuple<Position, decltype(BulkRecords::charges), decltype(BulkRecords::receipts),
                               decltype(BulkRecords::payouts), std::map<Position, std::string>, BilledMembers,
                               std::optional<PackedCheckpoint>>;

}  // namespace

bool BulkRecords::add(const Event& event) {
  const EventType type = type_of(event);
  read_in(event, [&] {
    if (type == EventType::other_charge) charges.push_back(read_other_charge(event));
    if (type == EventType::payment) receipts.push_back(read_receipt(event));
    if (type == EventType::payout) payouts.push_back(read_payout(event));
  });
  return std::ranges::count(bulk_types, type) > 0;
}

std::string KeptState::pack() const {
  std::map<Position, std::string> runs;
  for (const auto& [header, each] : amounts) runs[header] = packed(*each);
  std::optional<PackedCheckpoint> ledger;
  if (checkpoint) ledger.emplace(checkpoint->at, checkpoint->grounding, packed(checkpoint->state()));
  return packed(std::tie(position, bulk.charges, bulk.receipts, bulk.payouts, runs, *billed, ledger));
}

KeptState KeptState::unpack(std::string_view bytes) {
  auto [position, charges, receipts, payouts, runs, members, ledger] = unpacked<PackedState>(bytes);
  KeptState state;
  state.position = position;
  state.bulk = {std::move(charges), std::move(receipts), std::move(payouts)};
  state.billed = std::make_shared<const BilledMembers>(std::move(members));
  for (auto& run : runs)
    state.amounts.try_emplace(run.first, [held = std::move(run.second)] { return unpacked<BilledAmounts>(held); });
  if (!ledger) return state;
  const auto checkpoint = std::make_shared<LedgerCheckpoint>();
  checkpoint->at = std::get<Moment>(*ledger);
  checkpoint->grounding = std::get<Grounding>(*ledger);
  checkpoint->state = [held = std::move(std::get<std::string>(*ledger))] { return unpacked<LedgerState>(held); };
  state.checkpoint = checkpoint;
  return state;
}

}  // namespace tuos
