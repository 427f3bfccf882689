#include "billing/cash/ledger.hpp"
#include "domain/apportion.hpp"
#include "tests/laws/laws.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// A period's final and adjustments, added up.
std::string opening_lines(const LogView& view, const RunId& final) {
  std::map<std::tuple<Party, Charge, std::string>, std::pair<Money, Money>> sums;
  std::string dates;
  for (const Run& run : view.runs(final.cycle())) {
    if (run.order.id == final) dates = run.order.issued.text() + "," + run.due.text();
    if (run.order.id.kind == RunKind::preliminary) continue;
    for (const Statement& each : run.statements) {
      for (const auto& [charge, line] : each.lines) {
        if (charge != Charge::held) sums[{each.party(), charge, ""}].first += line.amount;
      }
      for (const auto& [order, held] : each.holds) sums[{each.party(), Charge::held, order}].first += held.amount;
      sums[{each.party(), Charge::held, "H-" + final.period.text()}].second += each.held_tax;
      sums[{each.party(), Charge::released, ""}].second += each.released_tax;
    }
  }
  std::string rows;
  for (const auto& [key, sum] : sums) {
    const auto& [party, charge, order] = key;
    if (sum.first.zero() && sum.second.zero()) continue;
    rows += fmt::format("{},{},{},{},{},{},{},{}\n", final.text(), party.account, party.member, name_of(charge),
                        sum.first.text(), sum.second.text(), order, dates);
  }
  return rows;
}

/// The interest that has run is charged, as another system's last statement of account would have it.
std::string opening_balances(const Books& books, const Ledger& ledger, const std::set<std::string>& members) {
  const Moment at = ledger.horizon();
  ByName<Money> sums;
  const auto add = [&](const char* kind, const std::string& final, const std::string& member, Money amount,
                       const std::string& terms = ",") {
    sums[fmt::format("{},{},{},{}", kind, final, member, terms)] += std::max(amount, Money{});
  };
  for (const std::string& member : members) {
    add("prepayment", "", member, ledger.prepaid(member));
    for (const Debt& debt : ledger.debts(member)) {
      const std::string final = ledger.pools().at(debt.cycle()).final_run.text();
      if (debt.due_now() == never) {
        add("owed-back", final, member, debt.principal);
        continue;
      }
      add("debt", final, member, debt.principal, debt.due_text() + "," + (debt.due_now() < at ? at.date().text() : ""));
      add("interest", final, member, debt.interest + debt.running_interest(at, books.reference.rules).value(),
          debt.due_text() + ",");
    }
  }
  for (const auto& [cycle, pool] : ledger.pools()) {
    const std::string final = pool.final_run.text();
    for (const auto& [member, creditor] : pool.creditors) add("credit", final, member, creditor.unpaid());
    add("cash", final, "", pool.cash);
    add("short", final, "", -pool.cash);
    add("funds", final, "", pool.funds);
  }
  std::string rows;
  for (const auto& [what, amount] : sums) {
    if (amount.positive()) rows += fmt::format("{},{},{},\n", what, amount.text(), at.text());
  }
  return rows;
}

/// What the member owes with the interest that will have run by a time, less what it has prepaid and is owed.
Money net_debt(const Books& books, const Ledger& ledger, const std::string& member, Moment at) {
  Money total = ledger.owes(member) - ledger.prepaid(member) - ledger.owed(member);
  for (const Debt& debt : ledger.debts(member)) total += debt.running_interest(at, books.reference.rules).value();
  return total;
}

/// An opening debt has a due time and nothing else: it is no instalment, was not called, and has no VAT apart.
bool has_plain_debts(const Ledger& ledger, const std::string& member) {
  return ledger.prepaid(member).zero() &&
         std::ranges::none_of(ledger.debts(member), [](const Debt& debt) { return debt.called || debt.spares_vat; });
}

Centavos held_on(const Ledger& ledger) {
  Centavos held;
  for (const auto& [key, amount] : ledger.on_hold()) {
    if (!amount.zero()) held[key.first.account + " " + key.first.member + " " + name_of(key.second)] = amount.units;
  }
  return held;
}

Records open_tax(BackOffice& office, Moment at) {
  Records rows = parse_csv(office.must({"tax certificates", {}, at}).report.data.csv());
  std::erase_if(rows, [](const Record& row) { return centavos(row.at("open")) == 0; });
  return rows;
}

/// Where pairs are unknown, only what each member withheld beyond what was withheld from it can be certified.
Centavos net_of_buyers(const Records& rows) {
  Centavos open;
  for (const Record& row : rows) {
    const std::string cycle = row.at("period") + " " + row.at("market") + " ";
    open[cycle + row.at("buyer")] += centavos(row.at("open"));
    open[cycle + row.at("seller")] -= centavos(row.at("open"));
  }
  std::erase_if(open, [](const auto& entry) { return entry.second <= 0; });
  return open;
}

/// Opening lines are by account, and do not tell that one of the paying member's two accounts withheld from the other.
void expect_totals_of(const Records& native, const Records& moved) {
  Centavos least = net_of_buyers(native);
  const Centavos open = net_of_buyers(moved);
  for (const auto& [name, amount] : open) {
    if (name.ends_with(fmt::format(" {}", paying_member))) least[name] = std::max(least[name], amount);
  }
  EXPECT_EQ(least, open);
}

std::string pairs_as_balances(const Records& rows, Moment at) {
  std::string text;
  for (const Record& row : rows) {
    text += fmt::format("withheld,{}-{}F,{},,,{},{},{}\n", row.at("period"), row.at("market") == "reserve" ? "R" : "",
                        row.at("buyer"), row.at("open"), at.text(), row.at("seller"));
  }
  return text;
}

}  // namespace

void check_that_moving_in_loses_nothing(MarketHistory& history, Shown& shown) {
  const Moment at = history.now;
  const Books& books = history.office.books();
  const Ledger ledger(books, {at});
  std::set<std::string> members = books.members(eternity);
  members.insert(operator_account);
  std::string lines = "opening_period,account,member,charge,amount,tax,order,issued,due\n";
  for (const auto& [cycle, pool] : ledger.pools()) lines += opening_lines(history.office.now(), pool.final_run);

  BackOffice moved;
  for (const auto& [command, kind] : history.billing) {
    if (kind == BillingStep::Kind::setting || kind == BillingStep::Kind::accounts) moved.must(command);
  }
  moved.must(upload(lines, at));
  const Records withheld = open_tax(history.office, at);
  const auto is_taken_back = [](const Record& row) { return centavos(row.at("open")) < 0; };
  const bool with_pairs = history.random.one_in(2) && std::ranges::none_of(withheld, is_taken_back);
  const std::string balances =
      opening_balances(books, ledger, members) + (with_pairs ? pairs_as_balances(withheld, at) : "");
  if (!balances.empty())
    moved.must(upload("opening_balance,period,member,due,interest_to,amount,as_of,seller\n" + balances, at));
  const Ledger opened(moved.books(), {at});

  const Moment later = Moment::of(at.date() + 60);
  for (const std::string& member : members) {
    const Moment until = has_plain_debts(ledger, member) ? later : at;
    const Money difference = net_debt(books, ledger, member, until) - net_debt(moved.books(), opened, member, until);
    EXPECT_LE(std::abs(difference.units), 2 * std::ssize(ledger.debts(member))) << "the balance of " << member;
    EXPECT_EQ(exposure_by_bills(books, member).units, exposure_by_bills(moved.books(), member).units) << member;
  }
  for (const auto& [cycle, pool] : ledger.pools()) {
    const Pool& other = value_in(opened.pools(), cycle);
    EXPECT_EQ((pool.unpaid() + pool.funds).units, (other.unpaid() + other.funds).units) << cycle.text();
    shown["4: a reserve pool"] += cycle.market == Market::reserve ? 1 : 0;
  }
  EXPECT_EQ(held_on(ledger), held_on(opened));
  if (with_pairs) {
    EXPECT_EQ(withheld, open_tax(moved, at));
  } else {
    expect_totals_of(withheld, open_tax(moved, at));
  }
  shown["4: money on hold"] += held_on(ledger).empty() ? 0 : 1;
  shown["4: withheld tax"] += withheld.empty() ? 0 : 1;
}

}  // namespace tuos::testing
