#include "tools/cli/help.hpp"

#include "tools/app/operations/command_words.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/common_options.hpp"

namespace tuos {
namespace {

constexpr auto ordinary_month =
    name_list("import", "todo", "check", "issue preliminary", "issue final", "statement export", "explain",
              "issue adjustment", "ledger balances", "payout", "prudential", "notices");

std::string help_row(std::string_view term, std::string_view meaning) {
  constexpr std::size_t width = 26;
  return fmt::format("  {:<{}}{}{}\n", term, width, term.size() < width ? "" : "\n" + std::string(width + 2, ' '),
                     meaning);
}

std::string help_rows(std::span<const Field> fields) {
  std::string rows;
  for (const Field& field : fields) rows += help_row(typed_usage(field), described(field));
  return rows;
}

std::string program_help() {
  std::string help =
      "Settlement and billing for the Philippine Wholesale Electricity Spot Market.\n\nAn ordinary month:\n";
  for (const std::string_view name : ordinary_month) help += help_row(name, commands().find(name)->summary);
  std::string_view job;
  for (const Operation& each : commands().all()) {
    if (each.name.find(' ') != std::string_view::npos) continue;
    if (each.job != job) help += fmt::format("\n{}:\n", job = each.job);
    help += help_row(each.name, each.summary);
  }
  return help + fmt::format(
                    "\nOptions of every command:\n{}{}\nBegin with `tuos demo`. `tuos COMMAND --help` shows an "
                    "example.\nExit status: {}\n",
                    help_rows(common_options()),
                    help_row("--version", "Print the versions of the program, its schema and its calculation"),
                    exit_statuses);
}

std::string variables_of(const Operation& command) {
  if (command.name != "serve") return "";
  return fmt::format("Each can also be given as a variable, such as {0}TLS_CERT=FILE or {0}READ_ONLY=true.\n\n",
                     serve_variable_prefix);
}

std::string usage_of(const Operation& command) {
  const std::vector<Field> fields = command.fields_at(Reach::terminal);
  std::string line = "Usage: tuos " + std::string(command.name);
  for (const Field& field : fields) {
    const bool needed = includes(field.required_at, Reach::terminal);
    if (needed || field.is_argument) line += needed ? " " + typed_usage(field) : " [" + typed_usage(field) + "]";
  }
  return line + " [OPTION]...\n" + help_rows(fields) + "\n" + variables_of(command);
}

}  // namespace

std::string example_of(const Operation& command) {
  return fmt::format("tuos {}{}{}", command.name, command.example.empty() ? "" : " ", command.example);
}

std::string described(const Field& field) {
  std::string text(field.help);
  constexpr std::size_t most_listed = 8;
  if (!field.placeholder.empty() && !field.choices.empty() && field.choices.size() <= most_listed)
    text += ": " + joined(field.choices);
  if (!field.needed.empty()) text += "; goes with " + typed_name(flag(field.needed, ""));
  if (field.is_argument) return text;
  if (field.repeats) text += "; may be repeated";
  return includes(field.required_at, Reach::terminal) ? text + " (required)" : text;
}

std::string help_for(const std::string& words) {
  if (words.empty()) return program_help();
  const Operation* named = commands().find(words);
  const bool works = named != nullptr && named->perform != nullptr;
  std::string help = named == nullptr ? "" : std::string(named->summary) + ".\n\n";
  if (works) help += usage_of(*named);
  std::string rows;
  const Operation* first = works ? named : nullptr;
  for (const Operation& each : commands().all()) {
    // A word that is only part of former names leads to the present ones.
    if (!(named == nullptr ? each.former_name : each.name).starts_with(words + " ")) continue;
    rows += help_row(each.name, each.summary);
    if (first == nullptr) first = &each;
  }
  if (!rows.empty()) help += "Commands:\n" + rows + "\n";
  if (first != nullptr) help += "Example: " + example_of(*first) + "\n";
  return help + "Every command also takes the options that `tuos --help` lists.\n";
}

}  // namespace tuos
