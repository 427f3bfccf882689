// Turns the command line into Arguments, runs the command, and writes its report. Only this file knows CLI11.

#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <iostream>

#include <CLI/CLI.hpp>

#include "tools/cli/command.hpp"
#include "tools/io/system/files.hpp"

#include "tools/app/gate/unit_of_work.hpp"

namespace tuos {
namespace {

void declare(CLI::App& app, const Option& option) {
  if (option.arity == Arity::flag) {
    app.add_flag(option.name)->description(option.help);
    return;
  }
  CLI::Option* declared = app.add_option(option.name)->description(option.help)->type_name(option.value);
  declared->required(option.arity == Arity::required || option.arity == Arity::one_or_more);
  if (option.arity == Arity::any_number || option.arity == Arity::one_or_more) {
    // An option is given again for each value, so that it cannot swallow an argument after it.
    declared->expected(1, option.name.starts_with("--") ? 1 : -1)
        ->allow_extra_args(!option.name.starts_with("--"))
        ->take_all();
  }
}

void collect(const CLI::App& app, const std::vector<Option>& options, Arguments& arguments) {
  for (const Option& option : options) {
    std::vector<std::string> values = app.get_option(option.name)->results();
    for (std::string& value : values) {
      if (!option.is_path()) value = normal_text(value);
      if (value.find_first_not_of(" \t") == std::string::npos) throw UsageError("{} cannot be blank", option.name);
    }
    if (!values.empty()) arguments.set(option.name, values);
  }
}

void take_environment(Arguments& arguments) {
  for (const auto& [option, variable] : {std::pair("--db", "TUOS_DB"),
                                         {"--actor", "TUOS_ACTOR"},
                                         {"--threads", "TUOS_THREADS"},
                                         {"--wait", "TUOS_WAIT"},
                                         {"--keep-after", "TUOS_KEEP_AFTER"}}) {
    const char* value = std::getenv(variable);
    if (value != nullptr && *value != '\0') arguments.set(option, {value});
  }
}

std::string as_command(const Message::Piece& piece, bool alone) {
  std::string out = piece.operation ? "tuos " + name_of(*piece.operation) : "";
  std::vector<Option> options;
  for (const Command& each : all_commands()) {
    if (piece.operation && each.words == name_of(*piece.operation)) options = each.options;
  }
  for (const Input& each : piece.inputs) {
    Option option{"--" + each.name};
    std::replace(option.name.begin(), option.name.end(), '_', '-');
    for (const Option& known : options) {
      if (known.name == option.name || same_letters(known.name, each.name)) option = known;
    }
    const bool positional = !option.name.starts_with("--");
    const std::string value = each.is_placeholder   ? each.value
                              : !each.value.empty() ? shell_word(each.value)
                              : positional          ? option.name + (option.arity == Arity::one_or_more ? "..." : "")
                                                    : option.value;
    out += (out.empty() ? "" : " ") + (positional ? value : value.empty() ? option.name : option.name + " " + value);
  }
  return piece.operation && !alone ? "`" + out + "`" : out;
}

void tell(const std::string& text) { std::fputs((text + "\n").c_str(), stderr); }

int finish(const Report& report, Format format) {
  const std::string text = report.text(format, as_command);
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    if (errno != EPIPE)
      throw Refusal("the command was carried out, but its result could not be written: {}", last_error());
  }
  for (const Message& warning : report.warnings) tell("warning: " + printable(warning.text(as_command)));
  if (!report.notice.empty() && format != Format::table) tell(printable(report.notice.text(as_command)));
  return report.found_difference ? 3 : 0;
}

/// Names the first word that nothing took, with the command or option that it most resembles.
[[noreturn]] void refuse_extra(const CLI::App& top) {
  const CLI::App* app = &top;
  while (!app->get_subcommands().empty()) app = app->get_subcommands().front();
  const std::vector<std::string> extra = top.remaining(true);
  const std::string word = extra.empty() ? "" : extra.front();
  std::vector<std::string> known;
  for (const CLI::App* each : app->get_subcommands({})) known.push_back(each->get_name());
  for (const CLI::App* owner : {app, &top}) {
    for (const CLI::Option* each : owner->get_options()) {
      if (each->nonpositional()) known.push_back(each->get_name());
    }
  }
  const auto distance = [&](const std::string& each) {
    return word.size() > 2 && each.starts_with(word) ? 1 : edit_distance(word, each);
  };
  const std::string nearest = std::ranges::min(known, {}, distance);
  throw UsageError("'{}' was not expected; {}add --help to see how it is used", printable(word),
                   distance(nearest) <= std::min<std::size_t>(2, word.size() / 3) ? "try " + nearest + ", or " : "");
}

/// A person at a terminal is shown any cautions and asked. The command then runs again, so that it holds no lock
/// meanwhile.
Report run_with_consent(const Command& command, Arguments arguments) {
  const char* secret = std::getenv("TUOS_TOKEN");
  arguments.caller = {
      .can_be_asked = isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0,
      .secret = secret == nullptr ? "" : secret,
      .warn = [](const Message& caution) { tell("warning: " + caution.text(as_command)); }};
  while (true) {
    try {
      return command.run(arguments);
    } catch (const NeedsYes& cautions) {
      std::fputs(fmt::format("{}\nGo on anyway? [y/N] ", cautions.message().text(as_command)).c_str(), stderr);
      std::string answer;
      std::getline(std::cin, answer);
      answer = normal_text(answer);
      if (!same_letters(answer, "y") && !same_letters(answer, "yes")) throw Refusal("nothing was recorded");
      arguments.caller.yes_to = cautions.digest();
    }
  }
}

class CommandLine {
 public:
  /// Declaring every command, or the options of one that is not named, would take as long as a small one's work.
  CommandLine(const std::vector<Command>& commands, const std::vector<std::string>& words, bool only_named)
      : commands_(commands) {
    app_.set_version_flag("--version", "tuos " TUOS_VERSION);
    app_.fallthrough()->require_subcommand(0, 1);
    app_.footer(std::string("Begin with `tuos demo`. `tuos COMMAND --help` shows an example.\nExit status: ") +
                exit_statuses);
    for (const Option& option : common_options()) declare(app_, option);
    for (const Command& command : commands) {
      const std::size_t space = command.words.find(' ');
      const bool is_named = std::ranges::count(words, command.words.substr(0, space)) > 0;
      if (only_named && !is_named) continue;
      CLI::App* parent = space == std::string::npos ? &app_ : apps_.at(command.words.substr(0, space));
      CLI::App* added = apps_[command.words] = parent->add_subcommand(command.words.substr(space + 1), command.summary);
      if (parent == &app_) added->group(command.job);
      if (!is_named) continue;
      added->footer("Example: " + command.example + "\nEvery command also takes the options that `tuos --help` lists.");
      for (const Option& option : command.options) declare(*added, option);
    }
  }

  CLI::App& app() { return app_; }

  /// Null if the words name no command. Throws what CLI11 does, for help as for errors.
  const Command* parse(const std::vector<std::string>& words) {
    // CLI11 takes the words last first.
    app_.parse(std::vector(words.rbegin(), words.rend()));
    const auto found = std::ranges::find_if(commands_, [this](const Command& command) {
      return command.run && apps_.contains(command.words) && apps_.at(command.words)->parsed();
    });
    return found == commands_.end() ? nullptr : &*found;
  }

  int carry_out(const Command& command) const {
    Arguments arguments;
    take_environment(arguments);
    collect(app_, common_options(), arguments);
    collect(*apps_.at(command.words), command.options, arguments);
    const Format format = arguments.choice<Format>("--format").value_or(Format::table);
    arguments.settings();
    return finish(run_with_consent(command, arguments), format);
  }

 private:
  const std::vector<Command>& commands_;
  CLI::App app_{"Settlement and billing for the Philippine Wholesale Electricity Spot Market.", "tuos"};
  std::map<std::string, CLI::App*> apps_;
};

/// For words that make no command that can be run: the help that they ask for, or what is wrong with them.
int explain_usage(const std::vector<Command>& commands, const std::vector<std::string>& words) {
  CommandLine whole(commands, words, false);
  try {
    whole.parse(words);
  } catch (const CLI::Success& done) {
    return whole.app().exit(done);
  } catch (const CLI::ExtrasError&) {
    refuse_extra(whole.app());
  } catch (const CLI::ParseError& error) {
    throw UsageError("{}; add --help to see how it is used", printable(error.what()));
  }
  tell(whole.app().help());
  throw UsageError("name one of the commands above");
}

int run(std::vector<std::string> words) {
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  const std::vector<Command> commands = all_commands();
  CommandLine line(commands, words, true);
  const Command* command = nullptr;
  try {
    command = line.parse(words);
  } catch (const CLI::ParseError&) {
    command = nullptr;
  }
  return command != nullptr ? line.carry_out(*command) : explain_usage(commands, words);
}

}  // namespace
}  // namespace tuos

int main(int argc, char** argv) {
  std::signal(SIGPIPE, SIG_IGN);

  try {
    const int status = tuos::run({argv + 1, argv + argc});
    // The libraries' farewells would only delay the caller.
    std::fflush(nullptr);
    std::_Exit(status);
  } catch (const tuos::Error& error) {
    std::fprintf(stderr, "error: %s\n", error.message().text(tuos::as_command).c_str());
    return std::array{1, 2, 3, 4, 5, 1, 1}.at(static_cast<std::size_t>(error.kind()));
  } catch (const tuos::ProgramFailed& failed) {
    return failed.status;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
}
