#pragma once

#include <map>
#include <span>

#include "domain/day_inputs.hpp"
#include "projections/log_view.hpp"

namespace tuos {

enum class Agreement : std::uint8_t { by_silence, confirmed, awaiting_confirmation, nullified };
constexpr auto names_of(Agreement /*tag*/) {
  return name_list("agreed by silence", "confirmed", "awaiting confirmation", "nullified");
}

/// One submission by a seller for one buyer and day: the pair's declaration events of one batch.
struct Declaration {
  Position batch = 0;
  Moment submitted;
  Agreement agreement = Agreement::by_silence;

  /// A declaration counts once the buyer agrees (Rules 3.13.1.1(c)).
  bool counts() const { return agreement == Agreement::by_silence || agreement == Agreement::confirmed; }
};

/// Each pair's submissions for the day, in order. Silence is agreement unless the pair's terms require confirmation.
/// A confirmation is of the latest submission, and a nullification of all so far.
std::map<ContractParties, std::vector<Declaration>> fold_declarations(std::span<const Event> events, Date day,
                                                                      const Reference& reference);

/// The same for a day of the log, without reading any block.
std::map<ContractParties, std::vector<Declaration>> declarations_on(const LogView& view, Date day);

}  // namespace tuos
