// Our own files of payments, securities and force majeure.

#include "billing/prudential/prudential.hpp"
#include "events/cash_events.hpp"
#include "projections/treasury.hpp"
#include "tools/import/shared_cells.hpp"

namespace tuos {
namespace {

std::optional<Fault> check_member(const std::string& member, const ImportContext& context) {
  if (context.reference.parties.knows_member(member)) return std::nullopt;
  return Fault{"member", "unknown member " + in_quotes(member) + "; `tuos register accounts` lists the members"};
}

/// Cash is never rounded.
Money cash_cell(Row& row) {
  const std::size_t rounded = row.rounded();
  const Money amount = row.unsigned_number("amount", largest_amount);
  if (row.rounded() != rounded)
    row.fail("amount", in_quotes(row.cell("amount")) + " is not a whole number of centavos");
  if (row.ok() && amount.zero()) row.fail("amount", "it is zero");
  return amount;
}

Fact payment_fact(Row& row) {
  const Receipt receipt{std::string(row.id("payment")), std::string(row.id("member")), cash_cell(row),
                        row.moment("received")};
  // A bank reference seen twice pays once, whatever time the second file gives it.
  const auto compare = [receipt](const Snapshot& before) {
    const Receipt* held = find_in(before.cash().receipts, receipt.reference);
    return Tally::of(held != nullptr,
                     held != nullptr && held->member == receipt.member && held->amount == receipt.amount);
  };
  const auto check = [receipt](const ImportContext& context) -> std::optional<Fault> {
    if (const auto* held = find_in(context.before.cash().receipts, receipt.reference)) {
      return Fault{"payment",
                   fmt::format("{} is already recorded as PHP {} from {} (event {}), and a payment is never replaced",
                               in_quotes(receipt.reference), held->amount.text(), held->member, held->event)};
    }
    return receipt.member == operator_account ? std::nullopt : check_member(receipt.member, context);
  };
  return {.event = to_event(receipt), .identity = receipt.reference, .compare = compare, .check = check};
}

std::optional<Fault> check_security(const Security& security, const ImportContext& context) {
  const CashRecords& cash = context.before.cash();
  if (const Security* held = find_in(cash.securities, security.id)) {
    if (held->member != security.member || held->form != security.form)
      return Fault{"security", "a security keeps its member and form; give the new one its own id"};
    if (cash.value_of(security).negative()) return Fault{"amount", "more than this has already been drawn or refunded"};
    return std::nullopt;
  }
  if (auto fault = check_member(security.member, context)) return fault;
  if (security.form == SecurityForm::cash || context.has_reason) return std::nullopt;
  const Books books = books_of(context.before);
  // Judged on the day it takes effect, if that is past, so that loading old records is not held to later defaults.
  const Moment at = std::min(context.at, Moment::of(std::max(security.valid.from, Date{0})));
  const auto defaulted = recent_default(books, Ledger(books, {at}), security.member, at);
  if (!defaulted) return std::nullopt;
  return Fault{"form", fmt::format("{} was in default on {}, and so may post only cash (WESM Rules 3.15.3); to accept "
                                   "this anyway, say why with --reason",
                                   security.member, defaulted->text())};
}

Fact security_fact(Row& row) {
  const Security security{std::string(row.id("security")), std::string(row.id("member")),
                          row.choice<SecurityForm>("form"), cash_cell(row), row.days()};
  return {.event = to_event(security),
          .compare =
              [security](const Snapshot& before) {
                return compare_with<Security>(find_in(before.cash().securities, security.id), security);
              },
          .check = [security](const ImportContext& context) { return check_security(security, context); }};
}

Fact force_majeure_fact(Row& row) {
  const ForceMajeure event{std::string(row.id("force_majeure")), std::string(row.optional_id("member")),
                           intervals_cells(row)};
  return {.event = to_event(event),
          .compare =
              [event](const Snapshot& before) {
                return compare_with(find_in(before.cash().force_majeure, event.id), event);
              },
          .check =
              [member = event.member](const ImportContext& context) {
                return member.empty() ? std::nullopt : check_member(member, context);
              }};
}

}  // namespace

std::vector<FileKind> cash_file_kinds() {
  return {{.name = "payments",
           .columns = {"payment", "member", "amount", "received"},
           .required = 4,
           .open = fact_per_row<payment_fact>},
          {.name = "securities",
           .columns = {"security", "member", "form", "amount", "from", "to"},
           .required = 5,
           .open = fact_per_row<security_fact>},
          {.name = "force-majeure",
           .columns = {"force_majeure", "first_interval_end", "last_interval_end", "member"},
           .required = 3,
           .open = fact_per_row<force_majeure_fact>}};
}

}  // namespace tuos
