#pragma once

#include "tools/app/operations/routes.hpp"

namespace tuos {

/// What a request is about. `token` is null before signing in, and `route` if the address names none.
struct Visit {
  const Token* token = nullptr;
  const Route* route = nullptr;
  std::vector<Input> inputs;                 ///< None is blank.
  ByName<std::vector<std::string>> choices;  ///< By field, for its form.

  /// The last that was sent, or empty.
  std::string value(std::string_view name) const {
    const auto found =
        std::find_if(inputs.rbegin(), inputs.rend(), [&](const Input& each) { return each.name == name; });
    return found == inputs.rend() ? "" : found->value;
  }
  /// The inputs, with these in place of any of the same names.
  std::vector<Input> inputs_with(std::vector<Input> changed) const {
    std::vector<Input> all = inputs;
    std::erase_if(all, [&](const Input& each) { return std::ranges::count(changed, each.name, &Input::name) > 0; });
    std::ranges::move(changed, std::back_inserter(all));
    return all;
  }
  bool is_staff() const {
    return token != nullptr && (token->role == Role::market_operator || token->role == Role::auditor);
  }
  bool may_use(const Route* other) const { return token != nullptr && other != nullptr && other->allows(token->role); }
};

}  // namespace tuos
