#include "projections/cache/snapshot_taking.hpp"

#include "billing/cash/ledger.hpp"
#include "projections/bank.hpp"
#include "projections/treasury.hpp"

namespace tuos {
namespace {

template <class Record>
Lazy<std::vector<Record>> copies_of(const std::vector<const Record*>& records) {
  std::vector<Record> copies;
  copies.reserve(records.size());
  for (const Record* each : records) copies.push_back(*each);
  return Lazy<std::vector<Record>>::of(std::move(copies));
}

/// Null if the ledger of an opening cannot be drawn up.
std::shared_ptr<const BankStanding> standing_to_keep(const LogView& view, const Books& books) {
  try {
    return std::make_shared<const BankStanding>(bank_standing(view, books));
  } catch (const Refusal&) {
    return nullptr;
  }
}

}  // namespace

Moment checkpoint_time(const Books& books, Moment now) {
  constexpr int days_left_open = 20;
  Moment at = Moment::of(std::min(books.known_until(Moment::of(dawn)), now).date() - days_left_open);
  for (Moment was = never; std::exchange(was, at) != at;) {
    for (const EnteredReceipt& each : books.cash.receipts) {
      if (each.reversal && each.received <= at && at < each.reversal->at) at = {each.received.microseconds - 1};
    }
  }
  return at;
}

std::shared_ptr<const LedgerCheckpoint> checkpoint_of(const Books& books, Moment at) {
  try {
    return std::make_shared<const LedgerCheckpoint>(Ledger::checkpoint(books, at));
  } catch (const Refusal&) {
    return nullptr;
  }
}

Snapshot snapshot_of(const LogView& view, std::optional<Moment> ledger_time) {
  Snapshot snapshot;
  snapshot.position = view.position();
  snapshot.charges = copies_of(view.charges());
  snapshot.receipts = copies_of(view.receipts());
  snapshot.payouts = copies_of(view.payouts());
  const Books books = books_of(view);
  for (const RunBills& run : books.runs) {
    if (run.id.kind != RunKind::preliminary) snapshot.amounts.emplace(run.event, run.amounts);
  }
  snapshot.billed = std::make_shared<const BilledMembers>(books.billed_members());
  if (!view.reference().office.bank_accounts.empty()) snapshot.bank = standing_to_keep(view, books);
  if (ledger_time) snapshot.checkpoint = checkpoint_of(books, *ledger_time);
  return snapshot;
}

}  // namespace tuos
