#pragma once

#include "tools/app/operations/operation.hpp"
#include "tools/io/documents/address.hpp"

namespace tuos {

constexpr int usual_page = 100;
constexpr int largest_page = 1000;

/// Where the site serves an operation, or its variant: as a page, and as JSON under /api.
struct Route {
  Route(const Operation& served, bool varied);

  const Operation& operation;
  bool is_variant;
  bool writes;  ///< It then takes POST, and otherwise GET.
  std::string path;
  std::string title;
  std::vector<Field> own_fields;
  std::vector<Field> fields;  ///< Those, and the ones that every question or every step takes.

  const char* method() const { return writes ? "POST" : "GET"; }
  std::string summary() const;
  /// Checks what was sent, and adds the variant's flag.
  Arguments arguments(std::vector<Input> sent, bool as_dry_run = false) const;
  bool allows(Role role) const;
  /// The step that a preview is of, or the preview of a step. Null if there is none.
  const Route* counterpart() const;
  /// Its page, with those of the inputs that are for its own fields.
  std::string address(const std::vector<Input>& inputs) const;
};

const std::vector<Route>& routes();
/// The most bytes that a token may upload at once.
std::size_t largest_upload(const Token& token);
/// Null if there is none.
const Route* route_at(std::string_view path);
/// The route that takes a piece of advice, or null if it needs a terminal or is no operation.
const Route* route_for(const Message::Piece& advised);

}  // namespace tuos
