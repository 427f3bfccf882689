#pragma once

#include "projections/proposals.hpp"
#include "tools/app/access/viewer.hpp"
#include "tools/app/gate/reply.hpp"

// A page for each thing that people work on: its state, its history, and the steps that are open to the viewer. Beside
// each is the list of all such things.

namespace tuos {

/// Who looks at the log, and when.
struct Look {
  const LogView& now;
  const Viewer& viewer;
  Moment at;

  Date today() const { return at.date(); }
  /// The member whose token it is, or empty for staff.
  std::string own_member() const { return viewer.is_staff() ? "" : viewer.token().members.at(0); }
};

Reply period_list(const Look& look);
Reply period_page(const Look& look, Period period, const Obstacle& obstacle);

Reply member_list(const Look& look);
Reply member_page(const Look& look, const std::string& member);
/// What it owes and has to do, and how to pay.
Reply member_home(const Look& look, const std::string& member);

/// In a sentence or two.
std::string how_to_pay(const Reference& reference, const std::string& member, Date today);

struct StatementChoice {
  std::optional<RunId> run;
  std::string account;
  std::string member;
  std::size_t most = SIZE_MAX;  ///< It may stop once it has more rows than this.
  bool with_withdrawn = false;
};
Reply statement_list(const Look& look, const StatementChoice& choice);
Reply statement_page(const Look& look, const Run& run, const Statement& statement);

Reply dispute_list(const Look& look);
/// Refuses another's as one that does not exist.
const Dispute& visible_dispute(const Look& look, const std::string& id);
Reply dispute_page(const Look& look, const std::string& id);

Reply notice_list(const Look& look, const std::string& member);
Reply notice_page(const Look& look, const Log& log, Position notice);

Reply payout_list(const Look& look);
Reply payout_page(const Look& look, const RunId& run, Position batch);

Reply proposal_page(const Look& look, const HeldProposal& held);

}  // namespace tuos
