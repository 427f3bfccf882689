#include "projections/cache/snapshot_bytes.hpp"

#include <cereal/types/array.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/set.hpp>
#include <cereal/types/tuple.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/vector.hpp>

#include "billing/bank/bank_standing.hpp"
#include "projections/cache/compact_archive.hpp"

// If a member is added to a record, its line here fails to compile.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define TUOS_MEMBERS(Record, ...)                 \
  void serialize(auto& archive, Record& record) { \
    auto& [__VA_ARGS__] = record;                 \
    archive(__VA_ARGS__);                         \
  }
// NOLINTEND(bugprone-macro-parentheses)

namespace tuos {

TUOS_MEMBERS(Money, units)
TUOS_MEMBERS(Date, days)
TUOS_MEMBERS(Moment, microseconds)
TUOS_MEMBERS(Period, year, month)
TUOS_MEMBERS(Party, account, member)
TUOS_MEMBERS(Cycle, period, market)
TUOS_MEMBERS(RunId, period, kind, sequence, market)
TUOS_MEMBERS(OtherCharge, id, account, counterparty, day, amount, reason)
TUOS_MEMBERS(Recorded<OtherCharge>, value, event, version)
TUOS_MEMBERS(Receipt, reference, member, amount, received)
TUOS_MEMBERS(Payout, run, member, principal, interest, funds, applied)
TUOS_MEMBERS(MemberBill, components, in_mindanao, held, released)
TUOS_MEMBERS(BilledAmounts, members, put_on_hold)
TUOS_MEMBERS(BilledMembers, runs, members)
TUOS_MEMBERS(Accrual, principal, days, last_day)
TUOS_MEMBERS(Debt, id, due, instalment, carried, principal, interest, run_up, charged_through, called, vat, beyond_fees,
             spares_vat)
TUOS_MEMBERS(BalanceChange, at, owes, prepaid)
TUOS_MEMBERS(DormantDebt, run, due, principal, interest)
TUOS_MEMBERS(MemberLedger, debts, dormant, paid_ahead, prepaid, needless, held, unbilled, set_off, interest_paid,
             arrears, changes)
TUOS_MEMBERS(Credit, run, billed, unpaid)
TUOS_MEMBERS(Creditor, credits, interest, kept, borne)
TUOS_MEMBERS(Pool, final_run, creditors, in_mindanao, cash, funds, unshared_interest, paid_out, lost_funds, given_back)
TUOS_MEMBERS(BankStanding::Suspense, entry, booked, entered, left, is_brought_forward)
TUOS_MEMBERS(BankStanding::Gap, account, amount, text)
TUOS_MEMBERS(BankStanding, suspense, gaps, start, reach, unshown, paid_lists)
TUOS_MEMBERS(LimitedAct, kind, subject, at, amount, room)
namespace cause {
TUOS_MEMBERS(Debt, run, stated_due)
}  // namespace cause

template <class T>
void serialize(auto& archive, Timed<T>& record) {
  archive(static_cast<T&>(record), record.event, record.batch, record.at, record.reason, record.calculation);
}

namespace {

/// The large parts are packed apart, and so need not be unpacked.
template <class Part>
using PackedSnapshot = std::tuple<Position, Part, Part, Part, std::map<Position, Part>, BilledMembers,
                                  std::optional<std::tuple<Moment, InputDigest, Part>>, std::optional<BankStanding>>;

template <class T>
std::string archived(const T& value) {
  CompactOutput archive;
  archive(value);
  return std::move(archive.bytes);
}

template <class T>
T unarchived(std::string_view bytes) {
  CompactInput archive(bytes);
  T value{};
  archive(value);
  if (!archive.in.done()) ByteReader::malformed();
  return value;
}

/// `part` lies in `whole`.
template <class T>
void unpack_later(const std::shared_ptr<const std::string>& whole, std::string_view part, Lazy<T>& into) {
  into = Lazy<T>([whole, part] { return unarchived<T>(part); });
}

}  // namespace

std::string packed(const LedgerState& ledger) { return archived(ledger); }

std::string packed(const Snapshot& snapshot) {
  std::map<Position, std::string> runs;
  for (const auto& [header, each] : snapshot.amounts) runs[header] = archived(*each);
  std::optional<std::tuple<Moment, InputDigest, std::string>> ledger;
  if (const auto& from = snapshot.checkpoint) ledger.emplace(from->at, from->input_digest, packed(from->state()));
  return archived(PackedSnapshot<std::string>(snapshot.position, archived(*snapshot.charges),
                                              archived(*snapshot.receipts), archived(*snapshot.payouts),
                                              std::move(runs), *snapshot.billed, std::move(ledger),
                                              snapshot.bank ? std::optional(*snapshot.bank) : std::nullopt));
}

Snapshot unpacked_snapshot(std::string bytes) {
  const auto whole = std::make_shared<const std::string>(std::move(bytes));
  auto [position, charges, receipts, payouts, runs, members, ledger, bank] =
      unarchived<PackedSnapshot<std::string_view>>(*whole);
  Snapshot snapshot{.position = position, .billed = std::make_shared<const BilledMembers>(std::move(members))};
  unpack_later(whole, charges, snapshot.charges);
  unpack_later(whole, receipts, snapshot.receipts);
  unpack_later(whole, payouts, snapshot.payouts);
  for (const auto& [header, part] : runs) unpack_later(whole, part, snapshot.amounts[header]);
  if (bank) snapshot.bank = std::make_shared<const BankStanding>(std::move(*bank));
  if (!ledger) return snapshot;
  const auto state = [whole, part = std::get<std::string_view>(*ledger)] { return unarchived<LedgerState>(part); };
  snapshot.checkpoint = std::make_shared<const LedgerCheckpoint>(
      LedgerCheckpoint{std::get<Moment>(*ledger), std::get<InputDigest>(*ledger), state});
  return snapshot;
}

}  // namespace tuos
