// Only this file knows CLI11.
#include "tools/cli/command_line.hpp"

#include <CLI/CLI.hpp>

#include "domain/text.hpp"
#include "tools/app/operations/command_words.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/common_options.hpp"

namespace tuos {
namespace {

void declare(CLI::App& app, const Field& field) {
  if (field.takes == Takes::flag) {
    app.add_flag(typed_name(field));
    return;
  }
  CLI::Option* declared = app.add_option(typed_name(field))->type_name(field.value_name());
  // An option is given again for each value, so that it cannot swallow an argument after it.
  if (field.repeats) declared->expected(1, field.is_argument ? -1 : 1)->allow_extra_args(field.is_argument)->take_all();
}

std::vector<Field> own_options(const std::string& words) {
  const Operation* named = commands().find(words);
  return named == nullptr ? std::vector<Field>() : named->fields_at(Reach::terminal);
}

/// Declares the words that can follow `words`. Each gets its own options and words once it is met.
void declare_words(CLI::App& app, const std::string& words) {
  const std::string start = words.empty() ? "" : words + " ";
  std::set<std::string> following;
  for (const Operation& each : commands().all()) {
    for (const std::string_view name : {each.name, each.former_name}) {
      if (name.size() > start.size() && name.starts_with(start))
        following.emplace(name.substr(start.size(), name.find(' ', start.size()) - start.size()));
    }
  }
  for (const std::string& word : following) {
    CLI::App* added = app.add_subcommand(word);
    added->preparse_callback([added, longer = start + word](std::size_t /*words_left*/) {
      for (const Field& field : own_options(longer)) declare(*added, field);
      declare_words(*added, longer);
    });
  }
}

void collect(const CLI::App& app, std::span<const Field> fields, std::vector<Input>& inputs) {
  for (const Field& field : fields) {
    for (const std::string& value : app.get_option(typed_name(field))->results())
      inputs.emplace_back(std::string(field.name), value);
  }
}

/// Names a word that nothing took, with the command or option that it most resembles.
[[noreturn]] void refuse_word(const std::string& word, const CLI::App& top, const CLI::App& last) {
  std::vector<std::string> known;
  for (const CLI::App* each : last.get_subcommands({})) known.push_back(each->get_name());
  for (const CLI::App* owner : {&last, &top}) {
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

}  // namespace

CommandLine::CommandLine(std::vector<std::string> typed) {
  if (!typed.empty() && typed.front() == "help") typed.front() = "--help";
  CLI::App top;
  top.set_version_flag("--version", "");
  top.fallthrough()->require_subcommand(0, 1);
  for (const Field& field : common_options()) declare(top, field);
  declare_words(top, "");
  std::vector<std::string> unexpected;
  try {
    // CLI11 takes the words last first.
    top.parse(std::vector(typed.rbegin(), typed.rend()));
  } catch (const CLI::CallForHelp&) {
    wants = Wants::help;
  } catch (const CLI::CallForVersion&) {
    wants = Wants::version;
  } catch (const CLI::ExtrasError&) {
    unexpected = top.remaining(true);
  } catch (const CLI::ParseError& error) {
    throw UsageError("{}; add --help to see how it is used", printable(error.what()));
  }
  collect(top, common_options(), inputs);
  const CLI::App* last = &top;
  while (!last->get_subcommands().empty()) {
    // What a shorter command took, as `payout` might of `payout list`, is not the longer one's.
    for (const CLI::Option* each : last->get_options()) {
      if (last != &top && !each->empty())
        unexpected.push_back(each->nonpositional() ? each->get_name() : each->results()[0]);
    }
    last = last->get_subcommands().front();
    words += (words.empty() ? "" : " ") + last->get_name();
  }
  if (!unexpected.empty() && wants == Wants::work) refuse_word(unexpected.front(), top, *last);
  collect(*last, own_options(words), inputs);
}

}  // namespace tuos
