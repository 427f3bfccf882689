#pragma once

#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

// What members owe and have paid. Each of these holds the writer's lock from its reading of the books to its commit,
// lands whole or not at all, and can be repeated: it then records nothing and says so.

/// Refuses if that would leave a period having paid out more than it holds.
Report reverse_payment(const Session& session, const std::string& reference, const std::string& reason);

Report refund_prepayment(const Session& session, const Refund& refund, const std::string& reason,
                         const std::string& file_path = "");

struct DeferralRequest {
  RunId run;
  std::vector<std::string> members;
  Date first_due;
  int instalments = 1;
  bool waives_interest = false;
  std::string reason;
};

/// Spreads what each member still owes on the run over monthly instalments, as the regulator orders. The same
/// instalments with an earlier time replace the entry that stands.
Report defer_payment(const Session& session, const DeferralRequest& request);

/// A waiver or a write-off, by `type`. An amount of zero stands for all that it can give up.
Report relieve(const Session& session, EventType type, Relief relief, const std::string& reason);

}  // namespace tuos
