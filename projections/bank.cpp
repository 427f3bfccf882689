#include "projections/bank.hpp"

#include "events/bank_events.hpp"
#include "events/billing_events.hpp"
#include "events/in_force.hpp"

namespace tuos {
namespace {

std::vector<Event> bank_events(const LogView& view, Position after = 0) {
  constexpr std::array types{EventType::bank_statement, EventType::bank_entry, EventType::bank_match};
  return view.source().read({.after = after, .undated = true, .types = type_names(types)});
}

/// The snapshot's, with the records since. Nothing if a later event may have changed what it was made from.
std::optional<BankStanding> standing_from_snapshot(const LogView& view, const Books& books) {
  const HeadStart start = view.head_start();
  if (!start.bank) return std::nullopt;
  const std::span<const Event> sparse = view.sparse_events();
  const auto reaches_back = [](const Event& each) { return traits_of(type_of(each)).reach == trait::Reach::all_books; };
  if (std::ranges::any_of(sparse.subspan(up_to(sparse, start.position).size()), reaches_back) ||
      !bank_events(view, start.position).empty())
    return std::nullopt;
  BankStanding standing = *start.bank;
  for (const CashItem& each : cash_items(books, start.position)) {
    if (!standing.add(each)) return std::nullopt;
  }
  return standing;
}

void add_fees(const LogView& view, Moment until, std::vector<JournalEntry>& journal) {
  const Selection own{.types = {name_of(EventType::statement)}, .subject = operator_account};
  for (const Event& event : view.source().read(own)) {
    const IssuedStatement issued = read_statement(event);
    const auto header =
        std::ranges::find(view.run_headers(), issued.run, [](const RunHeader& each) { return each.run.order.id; });
    if (header == view.run_headers().end() || issued.run.kind == RunKind::preliminary ||
        header->run.order.issued > until)
      continue;
    const Money fees = value_in(issued.statement.lines, Charge::market_fee).amount;
    const Money vat = value_in(issued.statement.lines, Charge::market_fee_vat).amount;
    std::vector<Movement> movements{
        {Book::operator_fees, "", fees + vat}, {Book::fee_income, "", -fees}, {Book::vat_payable, "", -vat}};
    std::erase_if(movements, [](const Movement& each) { return each.amount.zero(); });
    if (!movements.empty())
      journal.push_back({header->run.order.issued, header->position, "Market fees of " + issued.run.text(), movements});
  }
}

}  // namespace

BankRecords bank_records(const LogView& view, std::span<const Event> pending) {
  BankRecords records;
  const auto add = [&](const Event& event) {
    if (!view.is_voided(event.position)) return read_in(event, [&] { apply_bank_event(event, records); });
    if (type_of(event) == EventType::bank_match) records.withdrawn[event.subject] = event.position;
  };
  for (const Event& event : bank_events(view)) add(event);
  for (const Event& event : pending) add(event);
  return records;
}

BankStanding bank_standing(const LogView& view, const Books& books) {
  if (std::optional<BankStanding> known = standing_from_snapshot(view, books)) return std::move(*known);
  return BankStanding::of(BankBook(bank_records(view), cash_items(books)));
}

Reconciler::Reconciler(const LogView& view, BankRecords records)
    : books(books_of(view)),
      book(std::move(records), cash_items(books)),
      matcher(books, book, [&view](const RunId& id) { return view.run(view.run_header(id)); }) {}

std::vector<JournalEntry> general_journal(const LogView& view, const Books& books, const Ledger& ledger) {
  std::vector<JournalEntry> journal = ledger.journal();
  add_fees(view, ledger.horizon(), journal);
  if (BankRecords records = bank_records(view); !records.statements.empty()) {
    for (JournalEntry& each : BankBook(std::move(records), cash_items(books)).journal()) {
      if (each.at <= ledger.horizon()) journal.push_back(std::move(each));
    }
  }
  std::ranges::stable_sort(journal, {}, &JournalEntry::at);
  return journal;
}

}  // namespace tuos
