#pragma once

#include <string>
#include <vector>

#include "settlement/day_book.hpp"
#include "tools/io/documents/table.hpp"

namespace tuos {

/// An empty table of a rule's supporting data.
Table supporting_columns(const Rule& rule);

/// A row for each term of the posting. `interval_ends` holds the day's times, already written out.
Table supporting_table(const Posting& posting, const Curve<std::string>& interval_ends);

/// Appends the same rows as CSV, more quickly.
void put_supporting_rows(std::string& out, const Posting& posting, const Curve<std::string>& interval_ends);

/// The rule's formula with one term's real numbers in it.
std::string worked_formula(const Rule& rule, const Working& working);

/// The rule's formula with the names of its columns.
std::string general_formula(const Rule& rule);

/// What a term is about: its labels.
std::string term_item(const Rule& rule, const Working& working);

/// The positions that are not zero, with spaces between.
std::string event_list(const std::vector<Position>& events);

}  // namespace tuos
