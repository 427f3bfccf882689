#pragma once

#include "events/json.hpp"
#include "tools/server/pages/visit.hpp"

// Where words and values lead.
namespace tuos {

/// A message for the template `words`. A step that it advises is a button, and what the visitor cannot use is left out.
Json words_of(const Visit& visit, const Message& message);
/// The same for one piece of text, with any address.
Json one_word(const std::string& text, const std::string& address = "");

/// Empty if the visitor may not go there.
std::string address_for(const Visit& visit, const Reply::Link& link);

/// One value in a table.
struct TableCell {
  const Table& table;
  const std::vector<std::string>& row;
  std::string_view column;
  std::string_view value;

  /// Another cell of its row, or empty if there is no such column.
  std::string beside(std::string_view other) const;
};

/// The address that it leads to, or nothing.
std::string link_for(const Visit& visit, const TableCell& cell);

/// To the pages of the things that the visit's inputs name.
std::vector<Reply::Link> things_in(const Visit& visit);

}  // namespace tuos
