// Our own files of payments, securities and force majeure.

#include "billing/bank/reconciliation.hpp"
#include "billing/prudential/security_forms.hpp"
#include "billing/prudential/security_rules.hpp"
#include "events/bank_events.hpp"
#include "events/cash_events.hpp"
#include "events/in_force.hpp"
#include "events/log_writer.hpp"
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

/// Finds the receipt that a row of one file may repeat, because the bank's statement has already given it.
class ShownReceipts {
 public:
  std::string caution(const Receipt& receipt, const LogView& before) {
    if (before.reference().office.bank_accounts.empty()) return "";
    const auto [own, first] = by_member_.try_emplace(receipt.member);
    if (first) {
      for (const EnteredReceipt* each : before.cash().receipts_of(receipt.member))
        own->second.emplace(std::pair(each->amount, each->received.date()), each);
    }
    const Date day = receipt.received.date();
    const auto end = own->second.upper_bound({receipt.amount, day + days_to_clear});
    for (auto each = own->second.lower_bound({receipt.amount, day - days_to_clear}); each != end; ++each) {
      const EnteredReceipt& held = *each->second;
      if (!held.reversal && is_matched(held, before))
        return fmt::format("{} may be the receipt {} of {}, which the bank's statement already gave",
                           in_quotes(receipt.reference), in_quotes(held.reference), held.received.date().text());
    }
    return "";
  }

 private:
  /// No match is older than its record's batch, so the years before that are not read.
  bool is_matched(const EnteredReceipt& receipt, const LogView& before) {
    if (const Position known = read_after_.value_or(before.position()); receipt.batch <= known) {
      read_after_ = receipt.batch - 1;
      const Selection unread{
          .after = receipt.batch - 1, .up_to = known, .undated = true, .types = {name_of(EventType::bank_match)}};
      for (const Event& each : before.source().read(unread)) {
        if (!before.is_voided(each.position)) read_in(each, [&] { matched_.insert(read_bank_match(each).record); });
      }
    }
    return matched_.contains(receipt.event);
  }

  ByName<std::multimap<std::pair<Money, Date>, const EnteredReceipt*>> by_member_;
  std::set<Position> matched_;
  std::optional<Position> read_after_;
};

Fact payment_fact(Row& row, const std::shared_ptr<ShownReceipts>& shown) {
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
  return {
      .event = to_event(receipt),
      .identity = receipt.reference,
      .compare = compare,
      .check = check,
      .cautions = {postdated, before_opening, untimed,
                   [receipt, shown](const ImportContext& context) { return shown->caution(receipt, context.before); }},
      .spent = spent};
}

/// What the securities of one file are held against. Each part is worked out once, however many they are.
class SecurityChecks {
 public:
  /// Why the import's securities, taken together, release more of this member's than the rules allow; or nothing.
  Message objection_to_release(const Security& security, const ImportContext& context) {
    const Security* held = find_in(context.before.cash().securities, security.id);
    if (held == nullptr || (security.amount >= held->amount && security.valid.contains(context.at.date()))) return "";
    try {
      require_releasable(known(context).ledgers, known(context).after, security.member, context.at);
      return "";
    } catch (const Refusal& refusal) {
      return refusal.message();
    }
  }

  const std::string& fault_in_form(const Security& security, const ImportContext& context) {
    if (!faults_) {
      std::vector<Security> posted;
      for (const auto& entry : known(context).after.securities) posted.push_back(entry.second);
      faults_ = faults_in_form(known(context).books, std::move(posted), context.at);
    }
    return value_in(*faults_, security.id);
  }

  std::string caution_about_record(const Security& security, const ImportContext& context) {
    if (!needs_clean_record(context.before.cash(), security)) return "";
    return caution_record(known(context).ledgers, security.member, context.at);
  }

 private:
  struct Known {
    explicit Known(const ImportContext& context) : books(books_of(context.before)), after(context.before.cash()) {
      Position position = context.before.position();
      for (Event event : context.planned) {
        event.position = ++position;
        event.business_time = context.at;
        if (type_of(event) == EventType::security) apply_cash_event(event, after);
      }
    }

    Books books;
    Ledgers ledgers{books};
    CashRecords after;
  };

  const Known& known(const ImportContext& context) { return known_ ? *known_ : known_.emplace(context); }

  std::optional<Known> known_;
  std::optional<ByName<std::string>> faults_;
};

std::optional<Fault> check_security(const Security& security, const ImportContext& context, SecurityChecks& checks) {
  const CashRecords& cash = context.before.cash();
  if (const Timed<Security>* held = find_in(cash.securities, security.id)) {
    if (held->member != security.member || held->form != security.form) {
      return Fault{"security", compose("a security keeps its member and form; give the new one its own id, or if "
                                       "the first was mistyped, {}",
                                       advice(Op::withdraw, {{"event", held->event}}))};
    }
    if (cash.value_of(security).negative()) return Fault{"amount", "more than this has already been drawn or refunded"};
    const Message objection = context.has_reason ? "" : checks.objection_to_release(security, context);
    if (objection.empty()) return std::nullopt;
    return Fault{"amount", objection + "; if the earlier entry was mistyped, say so with " + input("reason")};
  }
  if (auto fault = check_member(security.member, "member", context)) return fault;
  if (context.has_reason || !needs_clean_record(cash, security)) return std::nullopt;
  const std::string& fault = checks.fault_in_form(security, context);
  if (fault.empty()) return std::nullopt;
  return Fault{"form", fault + "; to accept this anyway, say why with " + input("reason")};
}

Fact security_fact(Row& row, const std::shared_ptr<SecurityChecks>& checks) {
  const Security security{std::string(row.id("security")), std::string(row.id("member")),
                          row.choice<SecurityForm>("form"), cash_cell(row), row.days()};
  Fact fact = record_fact(security,
                          [id = security.id](const LogView& before) { return find_in(before.cash().securities, id); });
  fact.check = [security, checks](const ImportContext& context) { return check_security(security, context, *checks); };
  fact.cautions = {
      [security, checks](const ImportContext& context) {
        return context.has_reason ? checks->objection_to_release(security, context) : "";
      },
      [security, checks](const ImportContext& context) { return checks->caution_about_record(security, context); }};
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
  return {{.name = "payments",
           .columns = {"payment", "member", "amount", "received"},
           .open = fact_per_row_with<ShownReceipts, payment_fact>},
          {.name = "securities",
           .columns = {"security", "member", "form", "amount", "from", "to"},
           .required = 5,
           .open = fact_per_row_with<SecurityChecks, security_fact>},
          {.name = "force-majeure",
           .columns = {"force_majeure", "first_interval_end", "last_interval_end", "member"},
           .required = 3,
           .open = fact_per_row<force_majeure_fact>}};
}

}  // namespace tuos
