// Our own files of payments, securities and force majeure.

#include "billing/bank/reconciliation.hpp"
#include "billing/prudential/security_forms.hpp"
#include "billing/prudential/security_rules.hpp"
#include "events/cash_events.hpp"
#include "events/log_writer.hpp"
#include "projections/bank.hpp"
#include "projections/treasury.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

Money cash_cell(Row& row) {
  const Money amount = centavos_cell(row, false);
  if (row.ok() && amount.zero()) row.fail("amount", "it is zero");
  return amount;
}

const EnteredReceipt* standing_receipt(const LogView& before, const Receipt& like) {
  const EnteredReceipt* held = before.cash().receipt(like.reference);
  return held != nullptr && !held->reversal ? held : nullptr;
}

/// The receipts that a bank's entries have shown, by member and amount.
using ShownReceipts = std::multimap<std::pair<std::string, Money>, const EnteredReceipt*>;

ShownReceipts shown_by_the_bank(const LogView& before) {
  ShownReceipts shown;
  if (before.reference().office.bank_accounts.empty()) return shown;
  std::set<Position> matched;
  for (const BankMatch& each : bank_records(before).matches) matched.insert(each.record);
  for (const EnteredReceipt& each : before.cash().receipts) {
    if (matched.contains(each.event) && !each.reversal) shown.emplace(std::pair(each.member, each.amount), &each);
  }
  return shown;
}

std::string caution_if_shown(const Receipt& receipt, const ShownReceipts& shown) {
  for (auto [each, end] = shown.equal_range({receipt.member, receipt.amount}); each != end; ++each) {
    if (std::abs(each->second->received.date() - receipt.received.date()) <= days_to_clear)
      return fmt::format("{} may be the receipt {} of {}, which the bank's statement already gave",
                         in_quotes(receipt.reference), in_quotes(each->second->reference),
                         each->second->received.date().text());
  }
  return "";
}

Fact payment_fact(Row& row) {
  const Receipt receipt{std::string(row.id("payment")), std::string(row.id("member")), cash_cell(row),
                        row.moment("received")};
  const auto spent = [receipt](const LogView& before) -> Message {
    for (const EnteredReceipt* held : before.cash().receipts_under(receipt.reference)) {
      if (*held != receipt || !held->reversal) continue;
      return compose("{} was entered before and is reversed, so it pays nothing. If the reversal was an error, {}.",
                     in_quotes(receipt.reference), advice(Op::withdraw, {{"event", held->reversal->event}}));
    }
    return "";
  };
  const auto compare = [receipt](const LogView& before) {
    return compare_with<Receipt>(standing_receipt(before, receipt), receipt);
  };
  const auto check = [receipt](const ImportContext& context) -> std::optional<Fault> {
    if (const EnteredReceipt* held = standing_receipt(context.before, receipt)) {
      return Fault{"payment",
                   compose("{} is already recorded as PHP {} from {}, received {} (event {}). If that was "
                           "entered in error, {} first; if the bank took it back, {}; if this is other money, "
                           "give it its own reference",
                           in_quotes(receipt.reference), held->amount.text(), held->member, held->received.text(),
                           held->event, advice(Op::withdraw, {{"event", held->event}}), advice(Op::payment_reverse))};
    }
    return check_member_or_operator(receipt.member, "member", context);
  };
  const auto postdated = [receipt](const ImportContext& context) -> std::string {
    if (receipt.received.date() <= std::min(context.at, clock_now()).date()) return "";
    return fmt::format("{} is dated {}, which has not yet come, and pays nothing until then",
                       in_quotes(receipt.reference), receipt.received.text());
  };
  const auto before_opening = [receipt](const ImportContext& context) -> std::string {
    for (const auto& [period, balances] : context.before.cash().openings) {
      if (receipt.received >= balances.as_of) continue;
      return fmt::format("{} is dated before the opening balances of {}, so they may already count it",
                         in_quotes(receipt.reference), balances.as_of.text());
    }
    return "";
  };
  const bool is_timed =
      receipt.received.second_of_day() != 0 || row.cell("received").find(':') != std::string_view::npos;
  const auto untimed = [receipt, is_timed](const ImportContext& context) -> std::string {
    if (is_timed || !context.due_days->contains({receipt.received.date(), receipt.member})) return "";
    return fmt::format(
        "{} has no time of day, and counts as on time on its due day; give the time if it came late (WESM Rules "
        "3.14.6)",
        in_quotes(receipt.reference));
  };
  return {.event = to_event(receipt),
          .identity = receipt.reference,
          .compare = compare,
          .check = check,
          .cautions = {postdated, before_opening, untimed},
          .spent = spent};
}

RowReader open_payments(ParsedFile& file) {
  return {[&file, read = fact_per_row<payment_fact>(file).read,
           shown = std::make_shared<std::optional<ShownReceipts>>()](Row& row) {
    read(row);
    if (!row.ok()) return;
    file.facts.back().cautions.emplace_back([event = file.facts.back().event, shown](const ImportContext& context) {
      if (!*shown) *shown = shown_by_the_bank(context.before);
      return (*shown)->empty() ? "" : caution_if_shown(read_receipt(event), **shown);
    });
  }};
}

/// Why the import's securities, taken together, release more of this member's than the rules allow; or nothing.
Message objection_to_release(const Security& security, const ImportContext& context) {
  const Security* held = find_in(context.before.cash().securities, security.id);
  if (held == nullptr || (security.amount >= held->amount && security.valid.contains(context.at.date()))) return "";
  CashRecords after = context.before.cash();
  Position position = context.before.position();
  for (Event event : context.planned) {
    event.position = ++position;
    event.business_time = context.at;
    if (type_of(event) == EventType::security) apply_cash_event(event, after);
  }
  try {
    require_releasable(books_of(context.before), after, security.member, context.at);
    return "";
  } catch (const Refusal& refusal) {
    return refusal.message();
  }
}

std::optional<Fault> check_security(const Security& security, const ImportContext& context) {
  const CashRecords& cash = context.before.cash();
  if (const Timed<Security>* held = find_in(cash.securities, security.id)) {
    if (held->member != security.member || held->form != security.form) {
      return Fault{"security", compose("a security keeps its member and form; give the new one its own id, or if "
                                       "the first was mistyped, {}",
                                       advice(Op::withdraw, {{"event", held->event}}))};
    }
    if (cash.value_of(security).negative()) return Fault{"amount", "more than this has already been drawn or refunded"};
    const Message objection = context.has_reason ? "" : objection_to_release(security, context);
    if (objection.empty()) return std::nullopt;
    return Fault{"amount", objection + "; if the earlier entry was mistyped, say so with " + input("reason")};
  }
  if (auto fault = check_member(security.member, "member", context)) return fault;
  if (context.has_reason || !needs_clean_record(cash, security)) return std::nullopt;
  const std::string fault = fault_in_form(books_of(context.before), security, context.at);
  if (fault.empty()) return std::nullopt;
  return Fault{"form", fault + "; to accept this anyway, say why with " + input("reason")};
}

Fact security_fact(Row& row) {
  const Security security{std::string(row.id("security")), std::string(row.id("member")),
                          row.choice<SecurityForm>("form"), cash_cell(row), row.days()};
  Fact fact = record_fact(security,
                          [id = security.id](const LogView& before) { return find_in(before.cash().securities, id); });
  fact.check = [security](const ImportContext& context) { return check_security(security, context); };
  fact.cautions = {[security](const ImportContext& context) {
                     return context.has_reason ? objection_to_release(security, context) : "";
                   },
                   [security](const ImportContext& context) {
                     return needs_clean_record(context.before.cash(), security)
                                ? caution_record(books_of(context.before), security.member, context.at)
                                : "";
                   }};
  return fact;
}

Fact force_majeure_fact(Row& row) {
  const ForceMajeure event{std::string(row.id("force_majeure")), std::string(row.optional_id("member")),
                           intervals_cells(row)};
  Fact fact =
      record_fact(event, [id = event.id](const LogView& before) { return find_in(before.cash().force_majeure, id); });
  fact.check = [member = event.member](const ImportContext& context) {
    return member.empty() ? std::nullopt : check_member(member, "member", context);
  };
  return fact;
}

}  // namespace

std::vector<FileKind> cash_file_kinds() {
  return {{.name = "payments", .columns = {"payment", "member", "amount", "received"}, .open = open_payments},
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
