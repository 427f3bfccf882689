#pragma once

#include "billing/cash/books.hpp"
#include "billing/cash/ledgers.hpp"

namespace tuos {

// What may be done with security. `before` or `ledgers` is the books on which it is decided, and `after` their cash
// records with it. Each `require` throws a Refusal that says what is allowed.

/// When the member was last in default, if that is too recent for non-cash security, a release or a renewed exemption.
std::optional<Date> recent_default(const Ledgers& ledgers, const std::string& member, Moment at, Moment until);

// Cautions for those same steps, or nothing. They are no refusals, since an earlier release allowed the steps.

/// It missed a demand for security, though no default notice followed.
std::string caution_record(const Ledgers& ledgers, const std::string& member, Moment at);
/// Too few periods have passed since its exemption was cancelled (Rules 3.15.2.5(b)).
std::string caution_renewal(const Books& books, const std::string& member, Moment at);

/// Rules 3.15.7, for a refund or a lowering: the member's record is clean, it keeps the security that it must hold, and
/// its trading limit still covers its actual exposure. A change that releases nothing at `at` passes.
void require_releasable(const Ledgers& ledgers, const CashRecords& after, const std::string& member, Moment at);

/// A drawdown needs a valid security (Rules 3.15.6), no move takes more than it is worth, and no more is restored than
/// was drawn. The ledger's own limits hold too.
void require_allowed(const Books& before, const CashRecords& after, const Timed<SecurityMove>& move);

/// A cancelled exemption comes back only to a member with a clean record (Rules 3.15.2.5).
void require_allowed(const Books& before, const MemberRuling& ruling, Moment at);

}  // namespace tuos
