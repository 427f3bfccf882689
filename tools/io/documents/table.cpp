#include "tools/io/documents/table.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "domain/decimal.hpp"
#include "domain/names.hpp"
#include "domain/text.hpp"
#include "events/json.hpp"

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

std::string heading_for(std::string_view name) {
  std::string heading = "_" + std::string(name) + "_";
  for (const auto& [word, spelled] :
       {std::pair<std::string_view, const char*>{"_mwh_", "_MWh_"}, {"_mw_", "_MW_"}, {"_vat_", "_VAT_"}}) {
    if (const auto at = heading.find(word); at != std::string::npos) heading.replace(at, word.size(), spelled);
  }
  std::replace(heading.begin(), heading.end(), '_', ' ');
  heading[1] = ascii_upper(heading[1]);
  return heading.substr(1, name.size());
}

std::string shown_cell(const std::string& value, Cells cells) {
  return cells == Cells::decimal ? group_thousands(value) : printable(value);
}

bool Table::is_total(const std::vector<std::string>& row) const {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (columns_[i].name == "charge") return row[i] == "total" || row[i] == "Total";
  }
  return false;
}

void Table::add(std::vector<std::string> row) {
  if (row.size() != columns_.size()) throw std::logic_error("a row does not fit its table");
  rows_.push_back(std::move(row));
}

std::size_t Table::index_of(std::string_view name) const {
  for (std::size_t i = 0; i < columns_.size(); ++i) {
    if (columns_[i].name == name) return i;
  }
  throw std::logic_error("no such column: " + std::string(name));
}

void Table::add_messages(const std::vector<Message>& row) {
  std::vector<std::string> cells;
  for (const Message& cell : row) {
    if (!std::ranges::all_of(cell.pieces(), &Message::Piece::is_text)) messages_[{rows_.size(), cells.size()}] = cell;
    cells.push_back(cell.text());
  }
  add(std::move(cells));
}

const Message* Table::message_at(std::size_t row, std::size_t column) const {
  return find_in(messages_, std::pair(row, column));
}

Table Table::spelled(const Message::Spelling& spelling) const {
  Table table = *this;
  for (const auto& [at, message] : messages_) table.rows_[at.first][at.second] = message.text(spelling);
  return table;
}

std::vector<std::size_t> Table::all_columns() const {
  std::vector<std::size_t> all(columns_.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

Table Table::selected(const std::function<bool(std::size_t)>& wanted, const std::vector<std::size_t>& columns) const {
  Table part;
  for (const std::size_t column : columns) part.columns_.push_back(columns_[column]);
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    if (!wanted(row)) continue;
    std::vector<std::string> cells;
    for (const std::size_t column : columns) {
      if (const Message* message = message_at(row, column))
        part.messages_[{part.rows_.size(), cells.size()}] = *message;
      cells.push_back(rows_[row][column]);
    }
    part.rows_.push_back(std::move(cells));
  }
  return part;
}

void Table::drop_rows(const std::function<bool(const std::vector<std::string>&)>& unwanted) {
  *this = selected([&](std::size_t row) { return !unwanted(rows_[row]); }, all_columns());
}

Table Table::view(const std::vector<std::string_view>& names, std::string_view column, std::string_view value) const {
  std::vector<std::size_t> columns;
  for (const std::string_view name : names) columns.push_back(index_of(name));
  return selected([&](std::size_t row) { return column.empty() || rows_[row][index_of(column)] == value; }, columns);
}

Table Table::slice(std::size_t offset, std::size_t count) const {
  return selected([&](std::size_t row) { return row >= offset && row - offset < count; }, all_columns());
}

Table Table::picked(const std::vector<std::size_t>& rows) const {
  Table part(columns_);
  for (const std::size_t row : rows) {
    for (auto each = messages_.lower_bound({row, 0}); each != messages_.end() && each->first.first == row; ++each)
      part.messages_[{part.rows_.size(), each->first.second}] = each->second;
    part.rows_.push_back(rows_.at(row));
  }
  return part;
}

Table Table::filled() const {
  std::vector<std::size_t> columns = all_columns();
  std::erase_if(columns, [&](std::size_t i) {
    return std::ranges::all_of(rows_, [i](const auto& row) { return row[i].empty(); });
  });
  return selected([](std::size_t /*row*/) { return true; }, columns);
}

Table Table::transposed() const {
  Table table{{"field"}, {"value"}};
  for (std::size_t i = 0; i < columns_.size(); ++i) table.add({columns_[i].name, rows_.at(0)[i]});
  return table;
}

std::string Table::aligned() const {
  const Table shown = filled();
  const std::vector<TableColumn>& kept = shown.columns_;
  std::vector<std::vector<std::string>> lines(1);
  for (const TableColumn& column : kept) lines[0].push_back(column.name);
  for (const auto& row : shown.rows_) {
    auto& line = lines.emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) line.push_back(shown_cell(row[i], kept[i].cells));
  }
  std::vector<std::size_t> widths(kept.size());
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], character_count(line[i]));
  }
  std::string out;
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - character_count(line[i]), ' ');
      out += (kept[i].cells == Cells::text ? line[i] + padding : padding + line[i]) + "  ";
    }
    out.erase(out.find_last_not_of(' ') + 1);
    out += '\n';
  }
  return out;
}

std::string Table::csv() const {
  std::string out;
  for (const TableColumn& column : columns_) out += column.name + (&column == &columns_.back() ? '\n' : ',');
  for (const auto& row : rows_) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (columns_[i].cells == Cells::text) {
        put_csv_text(out, row[i]);
      } else {
        out += row[i];
      }
      out += i + 1 < row.size() ? ',' : '\n';
    }
  }
  return out;
}

std::string Table::json() const {
  std::string out = "[";
  for (const auto& row : rows_) {
    Json object = Json::object();
    for (std::size_t i = 0; i < row.size(); ++i) {
      const auto& [name, cells] = columns_[i];
      if (cells != Cells::text && row[i].empty()) {
        object.set(name, {});
      } else {
        object.set(name, cells == Cells::count ? Json(std::int64_t{std::stoll(row[i])}) : Json(row[i]));
      }
    }
    out += (out.size() == 1 ? "\n  " : ",\n  ") + object.compact();
  }
  return out + (rows_.empty() ? "]\n" : "\n]\n");
}

}  // namespace tuos
