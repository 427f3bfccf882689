#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "tools/io/documents/document.hpp"

namespace tuos {

/// Safe between tags and within a quoted attribute, in HTML and XML alike.
std::string escaped(std::string_view text);

/// One value in a table, which a page may turn into a link.
struct TableCell {
  const Table& table;
  const std::vector<std::string>& row;
  std::string_view column;
  std::string_view value;

  /// Another cell of its row, or empty if there is no such column.
  std::string beside(std::string_view other) const;
};

/// Gives the address that a value links to, or nothing.
using Linker = std::function<std::string(const TableCell&)>;

/// Gives the markup that stands for a value, or nothing for the usual.
using Presenter = std::function<std::string(const TableCell&)>;

std::string html_table(const Table& table, const Linker& link = nullptr, const Presenter& present = nullptr);
std::string svg_of(const Chart& chart);
/// The report's sentences, tables and charts.
std::string html_parts(const Report& report, const Linker& link = nullptr);
std::string html_fields(const Document::Fields& fields, std::string_view kind);
std::string html_headline(const Document::Headline& headline);

/// A whole page. `head` and `body` are markup.
std::string html_page(std::string_view title, std::string_view head, std::string_view body);
std::string_view style_sheet();

}  // namespace tuos
