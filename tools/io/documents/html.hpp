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
  const Message* message = nullptr;  ///< If it points to an operation.

  /// Another cell of its row, or empty if there is no such column.
  std::string beside(std::string_view other) const;
};

/// What a page does otherwise than a document. Each is optional.
struct Presentation {
  std::function<bool(const Report::Part&)> shows;     ///< A document leaves out advice.
  std::function<std::string(const Message&)> words;   ///< The markup for a sentence.
  std::function<std::string(const TableCell&)> link;  ///< The address that a value links to, or nothing.
  std::function<std::string(const TableCell&)> cell;  ///< The markup for a value, or nothing for the usual.
};

/// The report's sentences, tables and charts.
std::string html_parts(const Report& report, const Presentation& how = {});
std::string html_fields(const Document::Fields& fields, std::string_view kind);
std::string html_headline(const Document::Headline& headline);

/// A whole page. `head` and `body` are markup.
std::string html_page(std::string_view title, std::string_view head, std::string_view body);
std::string_view style_sheet();

}  // namespace tuos
