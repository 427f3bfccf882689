#pragma once

#include "tools/database/session.hpp"
#include "tools/documents/report.hpp"

// Moving money. Each of these can be repeated safely: it then records nothing.

namespace tuos {

/// Pays out what the run has collected by the session's time. With `list_path` it also writes the payment list for the
/// bank, of this payout or, if there is nothing new to pay, of the latest one.
Report pay_out(const Session& session, const RunId& run, bool dry_run, const std::string& list_path);

/// Undoes what a receipt paid. Refuses if that would leave a run having paid out more than it holds.
Report reverse_payment(const Session& session, const std::string& reference, const std::string& reason);

Report record_funds(const Session& session, const Funding& funding, const std::string& reason);

struct DeferralRequest {
  RunId run;
  std::vector<std::string> members;
  Date first_due;
  int instalments = 1;
  std::string reason;
};

/// Spreads what each member still owes on the run over monthly instalments, as the regulator orders.
Report defer_payment(const Session& session, const DeferralRequest& request);

}  // namespace tuos
