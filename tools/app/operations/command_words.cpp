#include "tools/app/operations/command_words.hpp"

#include "domain/text.hpp"

namespace tuos {
namespace {

std::string typed_input(const Operation* operation, const Input& given, bool in_command) {
  const Field* own = operation == nullptr ? nullptr : find_field(operation->fields, given.name);
  // The options that every command takes are in no entry of the table.
  const Field field = own != nullptr ? *own : flag(given.name, "");
  if (given.value.empty()) return in_command ? typed_usage(field) : typed_name(field);
  const std::string value = given.is_placeholder ? given.value : shell_word(given.value);
  return field.is_argument ? value : typed_name(field) + " " + value;
}

}  // namespace

std::string typed_name(const Field& field) {
  if (field.is_argument) return field.value_name();
  std::string name = "--" + std::string(field.name);
  std::ranges::replace(name, '_', '-');
  return name;
}

std::string typed_usage(const Field& field) {
  if (field.is_argument) return typed_name(field) + (field.repeats ? "..." : "");
  return field.takes == Takes::flag ? typed_name(field) : typed_name(field) + " " + field.value_name();
}

Message::Spelling as_commands(const Operation* under_way) {
  return [under_way](const Message::Piece& piece, bool alone) {
    if (!piece.operation) return typed_input(under_way, piece.inputs.front(), false);
    const Operation& advised = operations()[*piece.operation];
    std::string command = "tuos " + std::string(advised.name);
    for (const Input& each : piece.inputs) command += " " + typed_input(&advised, each, true);
    return alone ? command : "`" + command + "`";
  };
}

}  // namespace tuos
