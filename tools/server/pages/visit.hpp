#pragma once

#include "tools/app/operations/routes.hpp"

namespace tuos {

/// What a request is about. `token` is null before signing in, and `route` if the address names none.
struct Visit {
  const Token* token = nullptr;
  const Route* route = nullptr;
  std::vector<Input> inputs;                 ///< None is blank.
  ByName<std::string> controls;              ///< What only a page sends: the inputs whose names begin with `_`.
  ByName<std::vector<std::string>> choices;  ///< By field, for its form.
  ByName<std::string> names;                 ///< Of members and accounts.
  std::optional<Reply> context;              ///< The page of the thing that a step is about.
  std::string form;  ///< Names the form that is being shown, and the files that are kept for it.
  std::vector<std::string> kept_files;

  /// The last that was sent, or empty.
  std::string value(std::string_view name) const {
    const auto found =
        std::find_if(inputs.rbegin(), inputs.rend(), [&](const Input& each) { return each.name == name; });
    return found == inputs.rend() ? "" : found->value;
  }
  std::string control(std::string_view name) const { return value_in(controls, name); }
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
  bool may_give(const Field* field) const { return field != nullptr && (!field->is_for_staff || is_staff()); }

  /// Without the clauses that ask for a step or a field that this visitor does not have.
  Message within_reach(const Message& message, const std::string& instead = "") const {
    const auto can_use = [this](const Message::Piece& piece) {
      return piece.operation ? may_use(route_for(piece))
                             : route != nullptr && may_give(find_field(route->fields, piece.inputs.front().name));
    };
    return message.within_reach(can_use, instead);
  }
  /// The same for an error, which always says where to turn.
  Message complaint(const Message& message) const {
    return within_reach(message, is_staff() ? "the command line has more ways on" : "ask the market operator");
  }
};

}  // namespace tuos
