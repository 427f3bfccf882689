#include "tools/cli/manual.hpp"

#include "tools/cli/command.hpp"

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

std::string roff_options(const std::vector<Option>& options) {
  std::string out;
  for (const Option& option : options) {
    out += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(option.name), roff(option.value), roff(option.help),
                       option.arity == Arity::required && option.name.starts_with("--") ? " (required)" : "");
  }
  return out;
}

std::string flags_of(const std::vector<Option>& options) {
  std::string words;
  for (const Option& option : options) words += option.name.starts_with("--") ? " " + option.name : "";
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
  for (const Command& command : all_commands()) {
    if (!command.run) continue;
    page += fmt::format(".SS {}\n{}.\n.PP\n.EX\n{}\n.EE\n{}", roff(command.words), roff(command.summary),
                        roff(command.example), roff_options(command.options));
  }
  return page + fmt::format(
                    ".SH EXIT STATUS\n{}\n.SH SEE ALSO\nThe manual in /usr/share/doc/tuos, or under the prefix that "
                    "Tuos was installed with.\n",
                    roff(exit_statuses));
}

std::string completion_script() {
  ByName<std::string> next_words;
  ByName<std::string> choices;
  const auto note_choices = [&](const std::vector<Option>& options) {
    for (const Option& option : options) {
      std::string words = option.value;
      std::replace(words.begin(), words.end(), '|', ' ');
      if (words != option.value) choices[option.name] = words;
    }
  };
  note_choices(common_options());
  for (const Command& command : all_commands()) {
    const std::size_t space = command.words.find(' ');
    next_words[space == std::string::npos ? "" : command.words.substr(0, space)] +=
        " " + command.words.substr(space + 1);
    next_words[command.words] += flags_of(command.options);
    note_choices(command.options);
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
    words=${{choices[$before]-}}
  elif [[ ${{next[$command]}} != ' --'* ]]; then
    words=${{next[$command]}}
  fi
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}}
complete -o default -F _tuos tuos
)script",
                     tables, flags_of(common_options()));
}

}  // namespace tuos
