#include "tools/app/import/opening_files.hpp"

namespace tuos {

std::optional<Moment> optional_moment(Row& row, const char* column) {
  return row.cell(column).empty() ? std::nullopt : std::optional(row.moment(column));
}

std::optional<Moment> optional_due(Row& row) {
  const auto due = optional_moment(row, "due");
  return due && due->second_of_day() == 0 ? Moment::of(due->date(), 15 * 3600) : due;
}

std::vector<FileKind> opening_file_kinds() {
  return {{.name = "opening-lines",
           .columns = {"opening_period", "account", "charge", "amount", "mwh", "member", "issued", "due", "note"},
           .required = 4,
           .open = open_opening_lines},
          {.name = "opening-balances",
           .columns = {"opening_balance", "period", "member", "amount", "as_of", "due", "interest_to"},
           .required = 5,
           .open = open_opening_balances}};
}

}  // namespace tuos
