#include "billing/bank/cash_items.hpp"

#include <xxhash.h>

#include "billing/cash/ledger.hpp"

namespace tuos {
namespace {

void add_security_items(const CashRecords& cash, std::vector<CashItem>& items) {
  for (const auto& [id, held] : cash.securities) {
    if (held.form != SecurityForm::cash) continue;
    const Moment posted = held.valid.from == dawn ? held.at : Moment::of(held.valid.from);
    Money before;
    for (const Timed<Security>& each : cash.security_entries.at(id)) {
      items.push_back({each.event, each.batch, each.event == held.event ? posted : std::max(posted, each.at),
                       ItemKind::security, each.member, id, each.amount - std::exchange(before, each.amount)});
    }
  }
  for (const Timed<SecurityMove>& each : cash.moves) {
    const bool is_cash = value_in(cash.securities, each.security).form == SecurityForm::cash;
    const bool is_with_member = each.move == Move::interest || each.move == Move::refund;
    if (is_cash == is_with_member) {
      items.push_back({each.event, each.batch, each.at,
                       each.move == Move::refund ? ItemKind::refund : ItemKind::security, each.member, each.reference,
                       is_cash ? each.change() : -each.change()});
    }
  }
}

/// Only the ledger knows what cash an opening brings.
void add_opening_items(const Books& given, std::vector<CashItem>& items) {
  std::map<Position, CashItem> openings;
  Moment last = Moment::of(dawn);
  for (const auto& [cycle, each] : given.cash.openings) {
    openings[each.event] = {each.event, each.batch, each.as_of, ItemKind::opening};
    last = std::max(last, each.as_of);
  }
  Books books = given;
  books.checkpoint = nullptr;
  const Ledger ledger(books, {last});
  for (const JournalEntry& entry : ledger.journal()) {
    for (const Movement& each : entry.movements) {
      if (each.book == Book::bank && openings.contains(entry.event)) openings[entry.event].amount += each.amount;
    }
  }
  for (const auto& entry : openings) items.push_back(entry.second);
}

}  // namespace

std::string CashItem::text() const {
  return name_of(kind) + (reference.empty() ? "" : " " + reference) + (member.empty() ? "" : " of " + member);
}

std::vector<CashItem> cash_items(const Books& books, Position after) {
  const CashRecords& cash = books.cash;
  std::vector<CashItem> items;
  const auto add = [&](const auto& record, ItemKind kind, const std::string& member, const std::string& reference,
                       Money amount) {
    items.push_back({record.event, record.batch, record.at, kind, member, reference, amount});
  };
  for (const EnteredReceipt& each : cash.receipts) {
    if (each.reversal && each.reversal->at < each.received) continue;
    if (each.event > after)
      items.push_back(
          {each.event, each.batch, each.received, ItemKind::receipt, each.member, each.reference, each.amount});
    if (each.reversal) add(*each.reversal, ItemKind::reversal, each.member, each.reference, -each.amount);
  }
  for (const auto& each : cash.payouts) {
    if (each.event > after) add(each, ItemKind::payout, each.member, bank_reference(each), -each.sent());
  }
  for (const auto& each : cash.returns)
    add(each, ItemKind::returned, each.member, bank_reference({{.run = each.run}, each.payout}), each.amount);
  for (const auto& each : cash.refunds) add(each, ItemKind::refund, each.member, each.reference, -each.amount);
  for (const auto& each : cash.refund_returns) add(each, ItemKind::returned, each.member, each.reference, each.amount);
  for (const auto& each : cash.fundings) add(each, ItemKind::funds, "", each.reference, each.amount);
  add_security_items(cash, items);
  if (std::ranges::any_of(cash.openings, [&](const auto& each) { return each.second.event > after; }))
    add_opening_items(books, items);
  std::erase_if(items, [&](const CashItem& each) { return each.amount.zero() || each.event <= after; });
  std::ranges::sort(items, {}, &CashItem::event);
  return items;
}

std::string bank_reference(const Timed<Payout>& payout) {
  return fmt::format("{}-{}", payout.run.text(), payout.event);
}

std::string payment_file_id(Position batch) { return fmt::format("WESM-LIST-{:07}", batch); }

std::string payment_reference(const std::string& member) {
  return fmt::format("WESM{:012X}", XXH64(member.data(), member.size(), 0) >> 16U);
}

}  // namespace tuos
