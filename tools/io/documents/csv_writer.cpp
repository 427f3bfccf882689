#include "tools/io/documents/csv_writer.hpp"

namespace tuos {
namespace {

bool looks_like_formula(std::string_view text) {
  const char c = text.empty() ? ' ' : text[0];
  return c == '=' || c == '+' || c == '-' || c == '@' || c == '\t' || c == '\r';
}

bool needs_quotes(std::string_view text) {
  return std::ranges::any_of(
      text, [](char c) { return c == ',' || c == ';' || c == '"' || c == '\t' || c == '\r' || c == '\n'; });
}

}  // namespace

void put_csv_text(std::string& out, std::string_view text) {
  const bool formula = looks_like_formula(text);
  const bool quoted = needs_quotes(text);
  if (!formula && !quoted) {
    out += text;
    return;
  }
  if (quoted) out += '"';
  if (formula) out += '\'';
  for (const char c : text) {
    if (c == '"') out += '"';
    out += c;
  }
  if (quoted) out += '"';
}

CsvWriter::CsvWriter(const std::vector<TableColumn>& columns) : columns_(columns) {
  for (const TableColumn& column : columns) text += column.name + ",";
  text.back() = '\n';
}

void CsvWriter::add(RowView row) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (columns_[i].cells == Cells::text) {
      put_csv_text(text, *row[i]);
    } else {
      text += *row[i];
    }
    text += i + 1 < row.size() ? ',' : '\n';
  }
}

}  // namespace tuos
