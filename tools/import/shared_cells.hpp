#pragma once

#include "tools/import/file_kind.hpp"

// What the readers of several kinds of file have in common.

namespace tuos {

/// LUZON, or CLUZ as some of the operator's files have it.
inline Region region_cell(Row& row, Row::Field field) {
  constexpr auto codes = name_list("CLUZ", "CVIS", "CMIN");
  const std::string_view text = row.cell(field);
  for (std::size_t i = 0; i < codes.size() && text.size() == 4; ++i) {
    if (same_letters(codes[i], text)) return static_cast<Region>(i);
  }
  return row.choice<Region>(field);
}

/// The name of an account or a member that is being registered.
inline std::string_view account_cell(Row& row, Row::Field field) {
  const std::string_view id = row.id(field);
  if (same_letters(id, operator_account)) row.fail(field, "OPERATOR is reserved for the market operator");
  return id;
}

template <class T>
Tally compare_with(const T* held, const T& value) {
  return Tally::of(held != nullptr, held != nullptr && *held == value);
}

template <Fact (*make)(Row&)>
RowReader fact_per_row(ParsedFile& file) {
  return {[&file](Row& row) {
    Fact fact = make(row);
    fact.line = row.line();
    if (row.ok()) file.facts.push_back(std::move(fact));
  }};
}

template <void (*stage)(Row&, StagedRows&)>
RowReader values_per_row(ParsedFile& file) {
  return {[&file](Row& row) { stage(row, file.rows); }};
}

}  // namespace tuos
