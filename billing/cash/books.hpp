#pragma once

#include <vector>

#include "billing/cash/debt.hpp"
#include "billing/cash/ledger_formulas.hpp"
#include "billing/statements/dispute.hpp"
#include "billing/statements/timetable.hpp"
#include "domain/cash_records.hpp"
#include "domain/lazy.hpp"

namespace tuos {

/// One member's statements in one run, netted. A positive amount is owed to the member.
struct MemberBill {
  std::array<Money, 4> components{};
  bool in_mindanao = true;  ///< Whether all its accounts lie in a separately settled Mindanao.
  /// The parts of the net that are due to holds and to releases, with their tax where the statements give it.
  Money held;
  Money released;

  Money part(Component component) const { return components.at(static_cast<std::size_t>(component)); }
  Money net() const { return components[0] + components[1] + components[2] + components[3]; }
  /// What it would have been with no hold.
  Money settled() const { return net() - held - released; }
};

/// What a run's statements come to.
struct BilledAmounts {
  static BilledAmounts of(const Run& run);

  ByName<MemberBill> members;
  ByParty<Money> put_on_hold;  ///< Before tax, with the sign that it will be billed with.
};

/// An issued run as collection sees it: payment and security are by member. Its statements are read when needed.
struct RunBills {
  RunId id;
  Position event = 0;
  Moment issued;
  Moment due;  ///< As printed.
  Date payout;
  bool given = false;       ///< It was billed elsewhere, and opens no debt or credit by itself.
  Moment followed = never;  ///< The earliest time of issue among its cycle's later runs.
  Lazy<BilledAmounts> amounts;
  Lazy<std::set<Party>> parties;

  const ByName<MemberBill>& members() const { return amounts->members; }
};

/// Everyone whom some runs bill.
struct BilledMembers {
  std::set<Position> runs;
  std::set<std::string> members;
};

struct LedgerCheckpoint;
struct SecurityFormulas;

/// All that the ledger and the prudential rules read.
struct Books {
  const LedgerFormulas& ledger_formulas;
  const SecurityFormulas& security_formulas;
  const Reference& reference;
  const CashRecords& cash;
  const ByName<Dispute>& disputes;
  std::vector<RunBills> runs;  ///< In order of issue.
  /// These two only save time. Either may be null, and is passed over if it does not fit the records.
  std::shared_ptr<const LedgerCheckpoint> checkpoint;
  std::shared_ptr<const BilledMembers> billed;

  /// The same with other cash records.
  Books with(const CashRecords& other) const {
    return {ledger_formulas, security_formulas, reference, other, disputes, runs, checkpoint, billed};
  }
  /// The later of a time, and that of any run or cash record entered before a position.
  Moment known_until(Moment at, Position before = INT64_MAX) const;
  /// On the calendar as now known.
  PaymentDates payment(const RunBills& run) const;
  /// What a run bills a member, if the member is to pay.
  Debt debt(const RunBills& run, const std::string& member) const;
  /// The latest preliminary of each period and market that has no final by a time.
  std::vector<const RunBills*> preliminaries(Moment until) const;
  /// Needs a run that is in force.
  const RunBills& run(const RunId& id) const;
  /// The cycle's final, if that is given; or null.
  const RunBills* opening(Cycle cycle) const;
  BilledMembers billed_members() const;
  /// Everyone who is registered on the day or was ever billed, but the operator.
  std::set<std::string> members(Date day) const;
};

}  // namespace tuos
