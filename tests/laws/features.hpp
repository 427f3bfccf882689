#pragma once

#include <bitset>

#include "domain/names.hpp"

namespace tuos::testing {

/// What a history can have in it. Every two must meet in some history.
enum class Feature : std::uint8_t {
  // Of its market, drawn at the start
  reserve_market,
  tax_tags,
  change_of_member,
  corrected_member,
  hold,
  exemption,
  receipts_by_kind,
  vat_outside_default,
  payout_pays_debts,
  small_amounts,
  no_interest,
  // Of the steps that were accepted
  adjustment,
  claim,
  dispute,
  transfer,
  payout,
  money_sent_back,
  refund,
  funds,
  deferral,
  waiver,
  write_off,
  security,
  notice,
  standing,
  voiding,
};
constexpr auto names_of(Feature /*tag*/) {
  return name_list("reserve market", "tax tags", "change of member", "corrected member", "hold", "exemption",
                   "receipts by kind", "VAT outside default", "payout pays debts", "small amounts", "no interest",
                   "adjustment", "claim", "dispute", "transfer", "payout", "money sent back", "refund", "funds",
                   "deferral", "waiver", "write-off", "security", "notice", "standing", "voiding");
}
constexpr std::size_t feature_count = all_names<Feature>.size();

/// Where no interest runs, there is none to waive. Needs the later feature first.
constexpr bool can_meet(Feature one, Feature other) { return one != Feature::waiver || other != Feature::no_interest; }

class Features {
 public:
  bool has(Feature feature) const { return set_[static_cast<std::size_t>(feature)]; }
  void add(Feature feature) { set_.set(static_cast<std::size_t>(feature)); }

 private:
  std::bitset<feature_count> set_;
};

}  // namespace tuos::testing
