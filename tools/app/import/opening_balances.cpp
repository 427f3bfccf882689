// The debts, credits and money that are taken over from another system's books.

#include <memory>

#include "billing/tax/certificates.hpp"
#include "events/cash_events.hpp"
#include "tools/app/import/planned_opening.hpp"
#include "tools/app/import/shared_cells.hpp"

namespace tuos {
namespace {

struct GivenBalances {
  Moment as_of;
  long first_line = 0;
  std::map<std::tuple<Opened, std::string, std::optional<Moment>, std::string>, std::pair<OpeningItem, long>> items;
};
using BalancesByCycle = std::map<std::optional<Cycle>, GivenBalances>;

/// Pairs are given for all of a period's withheld tax, or for none.
std::optional<Fault> check_withheld(const OpeningBalances& balances, const Run& opening) {
  if (std::ranges::count(balances.items, Opened::withheld, &OpeningItem::kind) == 0) return std::nullopt;
  const ByName<Money> billed = net_withheld(opening.lines());
  const ByName<Money> listed = net_withheld(balances);
  for (const ByName<Money>* each : {&billed, &listed}) {
    for (const auto& entry : *each) {
      if (value_in(billed, entry.first) == value_in(listed, entry.first)) continue;
      return Fault{"amount",
                   fmt::format("the withheld tax of {} comes to {} here, and to {} in the opening lines of {}. "
                               "Give all that was withheld, whether it is certified or not",
                               entry.first, pesos(value_in(listed, entry.first)), pesos(value_in(billed, entry.first)),
                               opening.order.id.cycle().text())};
    }
  }
  return std::nullopt;
}

std::optional<Fault> check_balances(const OpeningBalances& balances, const ImportContext& context) {
  for (const OpeningItem& item : balances.items) {
    if (item.member.empty()) continue;
    if (auto fault = check_member_or_operator(item.member, "member", context)) return fault;
    if (item.seller.empty()) continue;
    if (auto fault = check_member_or_operator(item.seller, "seller", context)) return fault;
  }
  if (balances.as_of.date() > context.at.date()) return Fault{"as_of", balances.as_of.text() + " has not yet come"};
  if (!balances.period) return std::nullopt;
  const std::string name = balances.cycle()->text();
  const std::optional<Run> lines = opening_lines_of(*balances.cycle(), context);
  if (!lines) return Fault{"period", name + " has no opening lines; import them first, or with this file"};
  if (balances.as_of < lines->order.issued) {
    return Fault{"as_of", fmt::format("it is before the final of {} was issued, on {}; if that day is wrong, give the "
                                      "opening lines a column `issued`",
                                      name, lines->order.issued.date().text())};
  }
  const Money assets = balances.total(Opened::debt) + balances.total(Opened::owed_back) + balances.total(Opened::cash) -
                       balances.total(Opened::shortage);
  const Money liabilities = balances.total(Opened::credit) + balances.total(Opened::funds);
  if (assets == liabilities) return check_withheld(balances, *lines);
  return Fault{"amount",
               fmt::format("the opening of {} does not balance, by {}: its debts and cash come to {}, and its credits "
                           "and funds to {}. Give all of a period's balances in one file",
                           name, pesos(std::max(assets - liabilities, liabilities - assets)), pesos(assets),
                           pesos(liabilities))};
}

Fact balances_fact(const std::optional<Cycle>& cycle, const GivenBalances& given) {
  OpeningBalances balances{.as_of = given.as_of};
  if (cycle) {
    balances.period = cycle->period;
    balances.market = cycle->market;
  }
  for (const auto& entry : given.items) balances.items.push_back(entry.second.first);
  const auto compare = [balances](const LogView& before) -> Tally {
    const OpeningBalances* held = find_in(before.cash().openings, balances.cycle());
    const std::size_t rows = balances.items.size();
    return held == nullptr     ? Tally{.added = rows}
           : *held == balances ? Tally{.unchanged = rows}
                               : Tally{.corrected = rows};
  };
  const auto replacing = [cycle](const ImportContext& context) -> std::string {
    const auto* held = find_in(context.before.cash().openings, cycle);
    if (held == nullptr) return "";
    return fmt::format("this replaces all the opening {} (event {})",
                       cycle ? "balances of " + cycle->text() : "prepayments", held->event);
  };
  const auto counted_twice = [as_of = given.as_of](const ImportContext& context) -> std::string {
    for (const EnteredReceipt& each : context.before.cash().receipts) {
      if (each.received < as_of && !each.reversal)
        return fmt::format("the payment {} is dated before these balances, so they may count it again",
                           in_quotes(each.reference));
    }
    return "";
  };
  return {.line = given.first_line,
          .event = to_event(balances),
          .compare = compare,
          .check = [balances](const ImportContext& context) { return check_balances(balances, context); },
          .cautions = {replacing, counted_twice}};
}

void read_balance(Row& row, BalancesByCycle& all) {
  OpeningItem item{.kind = row.choice<Opened>("opening_balance"), .amount = centavos_cell(row, false)};
  if (!row.ok()) return;
  if (item.kind != Opened::cash && item.kind != Opened::funds && item.kind != Opened::shortage)
    item.member = row.id("member");
  if (item.kind <= Opened::interest) item.due = optional_due(row);
  if (item.kind == Opened::debt && !row.cell("interest_to").empty()) item.interest_to = row.day("interest_to");
  if (item.kind == Opened::withheld) item.seller = row.id("seller");
  const auto cycle = item.kind == Opened::prepayment ? std::nullopt : std::optional(final_cell(row, "period").cycle());
  const Moment as_of = row.moment("as_of");
  if (!row.ok()) return;
  GivenBalances& given = all.try_emplace(cycle, GivenBalances{as_of, row.line()}).first->second;
  if (given.as_of != as_of)
    return row.fail("as_of", fmt::format("line {} gives this period another time", given.first_line));
  if (const auto [held, first] =
          given.items.try_emplace({item.kind, item.member, item.due, item.seller}, item, row.line());
      !first)
    row.fail("opening_balance",
             fmt::format("line {} gives the same balance; give one row with the sum", held->second.second));
}

RowReader open_opening_balances(ParsedFile& file) {
  const auto all = std::make_shared<BalancesByCycle>();
  const auto read = [all, &file](Row& row) {
    file.count_fact();
    read_balance(row, *all);
  };
  const auto finish = [all, &file] {
    if (file.problems.count() > 0) return;
    for (const auto& [cycle, given] : *all) file.facts.push_back(balances_fact(cycle, given));
  };
  return {read, finish};
}

}  // namespace

std::vector<FileKind> opening_balance_kinds() {
  return {
      {.name = "opening-balances",
       .columns = {"opening_balance", "period", "member", "amount", "as_of", "due", "interest_to", "market", "seller"},
       .required = 5,
       .open = open_opening_balances}};
}

}  // namespace tuos
