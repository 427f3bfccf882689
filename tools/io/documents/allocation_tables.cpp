#include "tools/io/documents/allocation_tables.hpp"

namespace tuos {
namespace {

std::vector<TableColumn> with_amount_columns(std::vector<TableColumn> columns) {
  for (const std::string& name : allocation_amount_names()) columns.push_back({name, Cells::decimal});
  return columns;
}

std::array<Money, 10> amounts_in(const Trades& trades) {
  const auto& [sold, bought] = trades;
  return {sold.vatable,   sold.zero_rated,   sold.ecozone,   sold.vat,   sold.withholding_tax,
          bought.vatable, bought.zero_rated, bought.ecozone, bought.vat, bought.withholding_tax};
}

}  // namespace

std::vector<std::string> allocation_amount_names() {
  std::vector<std::string> names;
  for (const std::string side : {"sales", "purchases"}) {
    for (const char* part : {"vatable_", "zero_rated_", "zero_rated_ecozone_", "vat_on_", "withholding_tax_on_"})
      names.push_back(part + side);
  }
  return names;
}

Counterparties::Counterparties(const Run& run, const Register& parties, DateRange days)
    : parties_(parties), days_(days) {
  for (const Statement& statement : run.statements) billed_[statement.party()] = cells_of(statement.party());
}

std::vector<std::string> Counterparties::cells_of(const Party& party) const {
  const auto found = parties_.account_of(party, days_);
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
  Table table(with_amount_columns({{"member"},
                                   {"account"},
                                   {"facility_type"},
                                   {"withholding_agent"},
                                   {"tax_holiday"},
                                   {"non_vatable"},
                                   {"zero_rated"}}));
  for (const auto& [party, each] : trades) {
    const std::vector<std::string>* known = find_in(billed_, party);
    std::vector<std::string> row = known != nullptr ? *known : cells_of(party);
    row.reserve(table.columns().size());
    for (const Money amount : amounts_in(each)) row.push_back(amount.text());
    table.add(std::move(row));
  }
  return table;
}

Table allocation_summary(const Trades& total, const Run& run, const Statement& statement) {
  const auto line = [&](Charge charge) { return value_in(statement.lines, charge); };
  Table table(with_amount_columns({{"statement"},
                                   {"account"},
                                   {"due"},
                                   {"surplus", Cells::decimal},
                                   {"energy_mwh", Cells::decimal},
                                   {"contracts_mwh", Cells::decimal}}));
  std::vector<std::string> cells{statement.number,
                                 statement.account,
                                 run.due.text(),
                                 line(Charge::surplus).amount.text(),
                                 line(Charge::energy).mwh.text(),
                                 line(Charge::contracts).mwh.text()};
  for (const Money amount : amounts_in(total)) cells.push_back(amount.text());
  table.add(std::move(cells));
  return table;
}

}  // namespace tuos
