#pragma once

#include "billing/cash/ledger.hpp"
#include "billing/prudential/notice_terms.hpp"

namespace tuos {

/// The notices that are due and not yet issued, which have no event, and the issued ones that are still unmet.
/// In order of member. docs/security.md gives each kind's cause, deadline and consequence (Rules 3.14.11, 3.15).
std::vector<Timed<Notice>> notices_due(const Books& books, const NoticeRequest& request);
/// The same for a caller that has the ledger as known at the request's time.
std::vector<Timed<Notice>> notices_due(const Books& books, const Ledger& ledger, const NoticeRequest& request);

/// What the operator may decide not to give notice of: a lack of money or security, or a demand that was missed
/// (Rules 3.14.11.2, 3.14.11.3).
struct Matters {
  std::vector<Forbearance> due;                    ///< Each as the decision that would forgo its notice.
  std::vector<const Timed<Forbearance>*> forgone;  ///< The decisions that keep a notice from being due.
};

/// Needs a ledger as known at `at`.
Matters matters_of(const Books& books, const Ledger& ledger, const std::string& member, Moment at);

/// Only a notice that is due can be forgone.
void require_allowed(const Books& before, const Timed<Forbearance>& decision);

struct Suspended {
  const Timed<Notice>* notice = nullptr;
  bool founded = true;    ///< Whether the facts now known show its grounds.
  bool remedied = false;  ///< Then it is due for revocation (Rules 3.15.8.2).
};

/// The members that are suspended, in order. Needs a ledger as known at `at`.
std::vector<Suspended> suspended_members(const Books& books, const Ledger& ledger, Moment at);

/// A suspension, revocation or deregistration that the operator decides on itself (Rules 3.14.11.2(b), 3.15.8). Refuses
/// one that cannot follow the member's latest.
Notice decided_notice(const Books& books, const std::string& member, NoticeKind kind, const std::string& reason,
                      const NoticeRequest& request);

}  // namespace tuos
