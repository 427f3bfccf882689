#pragma once

#include "billing/bank/cash_items.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

// Money that goes to the creditors. Each of these holds the writer's lock from its reading of the books to its commit,
// lands whole or not at all, and can be repeated: it then records nothing and says so.

/// Pays out what the run's period has collected by the session's time. With `list_path` it also writes the payment list
/// for the bank, of this payout or, if there is nothing new to pay, with a caution, of the run's latest.
Report pay_out(const Session& session, const RunId& run, const std::string& list_path);

/// Records that the bank has the payment list of one payout of a run, or of all so far.
Report record_lists_sent(const Session& session, const RunId& run, std::optional<Position> payout);

/// Lists the run's payouts, or gives the payment list of one, and with `path` writes that. It appends nothing.
Report reprint_payment_list(const LogView& now, const RunId& run, std::optional<Position> payout,
                            const std::string& path);

/// `reference` is that of a line of a payment list. Its amount is owed again.
Report return_payout(const Session& session, const std::string& reference, const std::string& reason);

Report hold_payouts(const Session& session, const Hold& hold, const std::string& reason);

Report record_funds(const Session& session, const Funding& funding, const std::string& reason);

/// Records a refund of a prepayment or of security, as `record_act` does. With `file_path` it also writes the file for
/// the bank.
Report record_refund(UnitOfWork& work, const Event& refund, const std::string& what, const std::string& file_path);

/// The payout in force that a payment list gave this reference, or null.
const Timed<Payout>* listed_payout(const CashRecords& cash, const std::string& reference);

}  // namespace tuos
