#include "tools/cli/manual.hpp"

#include "tools/app/operations/command_words.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/common_options.hpp"
#include "tools/cli/help.hpp"

namespace tuos {
namespace {

std::string roff(std::string_view text) {
  std::string out = "\\&";
  for (const char c : text) {
    switch (c) {
      case '\\': out += "\\e"; break;
      case '-': out += "\\-"; break;
      case '\'': out += "\\(aq"; break;
      case '`': out += "\\(ga"; break;
      case '\n': out += "\n\\&"; break;
      default: out += c;
    }
  }
  return out;
}

std::string roff_options(std::span<const Field> fields) {
  std::string out;
  for (const Field& field : fields) {
    out += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(typed_name(field)),
                       roff(field.is_argument ? "" : field.value_name()), roff(described(field)));
  }
  return out;
}

std::string flags_of(std::span<const Field> fields) {
  std::string words;
  for (const Field& field : fields) words += field.is_argument ? "" : " " + typed_name(field);
  return words;
}

}  // namespace

std::string manual_page() {
  std::string page = fmt::format(
      ".TH TUOS 1\n.SH NAME\ntuos \\- settlement and billing for the Philippine Wholesale Electricity Spot Market\n"
      ".SH SYNOPSIS\n.B tuos\n[\\fIoption\\fR...] \\fIcommand\\fR [\\fIargument\\fR...]\n.SH DESCRIPTION\n"
      "Tuos keeps prices, readings and contracts in an append-only log in PostgreSQL, and works out every statement "
      "from it.\n"
      "Begin with \\fBtuos demo\\fR.\nTuos is not certified by the market operator.\n"
      ".SH OPTIONS\nThese work before or after any command.\n{}.SH COMMANDS\n",
      roff_options(common_options()));
  for (const Operation& command : commands().all()) {
    if (command.perform == nullptr) continue;
    page += fmt::format(".SS {}\n{}.\n.PP\n.EX\n{}\n.EE\n{}", roff(command.name), roff(command.summary),
                        roff(example_of(command)), roff_options(command.fields_at(Reach::terminal)));
  }
  return page + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH SEE ALSO\nThe manual in /usr/share/doc/tuos, or under the prefix that "
                    "Tuos was installed with.\n",
                    roff(exit_statuses));
}

std::string completion_script() {
  ByName<std::string> next_words;
  ByName<std::string> choices;
  const auto note_choices = [&](const std::string& words, std::span<const Field> fields) {
    for (const Field& field : fields) {
      if (!field.choices.empty()) choices[words + typed_name(field)] = joined(field.choices, " ");
    }
  };
  note_choices("", common_options());
  for (const Operation& command : commands().all()) {
    const std::string name(command.name);
    const std::vector<Field> fields = command.fields_at(Reach::terminal);
    const std::size_t space = name.find(' ');
    next_words[space == std::string::npos ? "" : name.substr(0, space)] += " " + name.substr(space + 1);
    next_words[name] += flags_of(fields);
    note_choices("tuos " + name + " ", fields);
  }
  std::string tables;
  for (const auto& [words, next] : next_words)
    tables += fmt::format("    ['tuos{}']='{}'\n", words.empty() ? "" : " " + words, next);
  tables += "  ) choices=(\n";
  for (const auto& [option, words] : choices) tables += fmt::format("    ['{}']='{}'\n", option, words);
  return fmt::format(R"script(_tuos() {{
  local -A next=(
{}  )
  local current=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} command=tuos word words=
  for word in "${{COMP_WORDS[@]:1:COMP_CWORD-1}}"; do
    [[ $word =~ ^[a-z-]+$ && ${{next["$command $word"]+known}} ]] && command+=" $word"
  done
  if [[ $current == -* ]]; then
    words="${{next[$command]}}{} --help"
  elif [[ $before =~ ^--[a-z-]+$ ]]; then
    words=${{choices["$command $before"]-${{choices[$before]-}}}}
  else
    for word in ${{next[$command]}}; do [[ $word == -* ]] || words+=" $word"; done
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _tuos tuos
)script",
                     tables, flags_of(common_options()));
}

}  // namespace tuos
