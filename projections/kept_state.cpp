#include "projections/kept_state.hpp"

#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/reference_events.hpp"
#include "projections/packing.hpp"

namespace tuos {
namespace {

/// The large parts are packed apart, and so need not be unpacked.
using PackedPart = std::string_view;
using PackedState = std::tuple<Position, PackedPart, PackedPart, PackedPart, std::map<Position, PackedPart>,
                               BilledMembers, std::optional<std::tuple<Moment, InputDigest, PackedPart>>>;

/// `part` lies in `whole`.
template <class T>
void unpack_later(const std::shared_ptr<const std::string>& whole, PackedPart part, Lazy<T>& into) {
  into = Lazy<T>([whole, part] { return unpacked<T>(part); });
}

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
  std::optional<std::tuple<Moment, InputDigest, std::string>> ledger;
  if (checkpoint) ledger.emplace(checkpoint->at, checkpoint->input_digest, packed(checkpoint->state()));
  return packed(
      std::forward_as_tuple(position, packed(*charges), packed(*receipts), packed(*payouts), runs, *billed, ledger));
}

KeptState KeptState::unpack(std::string bytes) {
  const auto whole = std::make_shared<const std::string>(std::move(bytes));
  auto [position, charges, receipts, payouts, runs, members, ledger] = unpacked<PackedState>(*whole);
  KeptState state;
  state.position = position;
  state.packed_size = whole->size();
  unpack_later(whole, charges, state.charges);
  unpack_later(whole, receipts, state.receipts);
  unpack_later(whole, payouts, state.payouts);
  for (const auto& [header, part] : runs) unpack_later(whole, part, state.amounts[header]);
  state.billed = std::make_shared<const BilledMembers>(std::move(members));
  if (!ledger) return state;
  const auto checkpoint = std::make_shared<LedgerCheckpoint>();
  checkpoint->at = std::get<Moment>(*ledger);
  checkpoint->input_digest = std::get<InputDigest>(*ledger);
  checkpoint->state = [whole, part = std::get<PackedPart>(*ledger)] { return unpacked<LedgerState>(part); };
  state.checkpoint = checkpoint;
  return state;
}

}  // namespace tuos
