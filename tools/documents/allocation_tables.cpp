#include "tools/documents/allocation_tables.hpp"

namespace tuos {
namespace {

Table amount_table(std::vector<TableColumn> columns) {
  for (const std::string side : {"sales", "purchases"}) {
    for (const std::string& name : {"vatable_" + side, "zero_rated_" + side, "zero_rated_ecozone_" + side,
                                    "vat_on_" + side, "withholding_tax_on_" + side}) {
      columns.push_back({name, Cells::decimal});
    }
  }
  return Table(std::move(columns));
}

std::vector<std::string> with_amounts(const std::vector<std::string>& first, const Trades& trades) {
  std::vector<std::string> cells;
  cells.reserve(first.size() + 10);
  cells.assign(first.begin(), first.end());
  for (const Trade& side : {trades.sales, trades.purchases}) {
    for (const Money amount : {side.vatable, side.zero_rated, side.ecozone, side.vat, side.withholding_tax})
      amount.zero() ? cells.emplace_back("0.00") : cells.emplace_back(amount.text());
  }
  return cells;
}

}  // namespace

Counterparties::Counterparties(const Run& run, const Register& parties)
    : parties_(parties), period_(run.order.id.period) {
  for (const Statement& statement : run.statements) billed_[statement.party()] = cells_of(statement.party());
}

std::vector<std::string> Counterparties::cells_of(const Party& party) const {
  const auto found = parties_.account_of(party, period_.range());
  const Account account = found.value_or(Account{});
  const std::string unregistered = party.account == opening_counterparty ? "" : "market-operator";
  return {party.member,
          party.account,
          found ? name_of(account.category) : unregistered,
          yes_no(account.withholding_agent),
          yes_no(account.tax_holiday),
          yes_no(account.non_vatable),
          yes_no(account.zero_rated)};
}

Table Counterparties::allocation_table(const ByParty<Trades>& trades) const {
  Table table = amount_table({{"member"},
                              {"account"},
                              {"facility_type"},
                              {"withholding_agent"},
                              {"tax_holiday"},
                              {"non_vatable"},
                              {"zero_rated"}});
  OrderedFinder find_billed(billed_);
  for (const auto& [party, each] : trades) {
    const std::vector<std::string>* known = find_billed(party);
    table.add(known != nullptr ? with_amounts(*known, each) : with_amounts(cells_of(party), each));
  }
  return table;
}

Table allocation_summary(const ByParty<Trades>& trades, const Run& run, const Statement& statement) {
  Trades total;
  for (const auto& [id, each] : trades) {
    total.sales.add(each.sales, 1);
    total.purchases.add(each.purchases, 1);
  }
  const auto line = [&](Charge charge) { return value_in(statement.lines, charge); };
  Table table = amount_table({{"statement"},
                              {"account"},
                              {"due"},
                              {"surplus", Cells::decimal},
                              {"energy_mwh", Cells::decimal},
                              {"contracts_mwh", Cells::decimal}});
  table.add(with_amounts({statement.number, statement.account, run.due.text(), line(Charge::surplus).amount.text(),
                          line(Charge::energy).mwh.text(), line(Charge::contracts).mwh.text()},
                         total));
  return table;
}

}  // namespace tuos
