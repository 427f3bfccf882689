#pragma once

#include "billing/cash/ledger.hpp"
#include "billing/prudential/demand.hpp"
#include "projections/log_view.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// What a member owes and is owed and by when, its exposure, and the notices that it has still to meet.
struct MemberPosition {
  /// It speaks to the member, or else of it.
  MemberPosition(const LogView& view, const std::string& member, Moment at, bool to_member = true);

  Document::Headline headline;
  Report report;
};

/// As now known.
std::string deadline_text(const Demand& demand);

/// Where all that a run bills one member stands now. Its statements are paid as one net sum.
struct BillStanding {
  /// The ledger is that of the books, as known at `at`.
  BillStanding(const Books& books, const Ledger& ledger, const RunId& run, const std::string& member, Moment at);

  enum class State : std::uint8_t { withdrawn, replaced, preliminary, due, overdue, written_off, to_be_paid, settled };
  State state = State::withdrawn;
  Money billed;  ///< Positive if it is paid to the member.
  Money open;    ///< The same sign. What the member owes includes default interest up to now.
  std::string due;
};
constexpr auto names_of(BillStanding::State /*tag*/) {
  return name_list("withdrawn", "replaced", "preliminary", "to pay", "overdue", "written off", "to be paid out",
                   "settled");
}

}  // namespace tuos
