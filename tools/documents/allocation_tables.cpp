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

std::vector<std::string> with_amounts(std::initializer_list<std::string_view> first, const Trades& trades) {
  static const std::string zero = Money{}.text();
  std::vector<std::string> cells;
  cells.reserve(first.size() + 10);
  for (const std::string_view cell : first) cells.emplace_back(cell);
  for (const Trade& side : {trades.sales, trades.purchases}) {
    for (const Money amount : {side.vatable, side.zero_rated, side.ecozone, side.vat, side.withholding_tax})
      cells.push_back(amount.zero() ? std::string(zero) : amount.text());
  }
  return cells;
}

}  // namespace

Table allocation_table(const ByParty<Trades>& trades, const Register& parties, Period period) {
  Table table = amount_table({{"member"},
                              {"account"},
                              {"facility_type"},
                              {"withholding_agent"},
                              {"tax_holiday"},
                              {"non_vatable"},
                              {"zero_rated"}});
  for (const auto& [party, each] : trades) {
    const auto found = parties.account_of(party, period.range());
    static const Account none;
    const Account& account = found ? *found : none;
    table.add(with_amounts({party.member, party.account,
                            found                                   ? name_of(account.category)
                            : party.account == opening_counterparty ? ""
                                                                    : "market-operator",
                            yes_no(account.withholding_agent), yes_no(account.tax_holiday), yes_no(account.non_vatable),
                            yes_no(account.zero_rated)},
                           each));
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
