#include "tools/cli/common_options.hpp"

#include <pwd.h>
#include <unistd.h>
#include <cctype>
#include <cstring>

#include "domain/platform/threads.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

std::string login_name() {
  const passwd* user = getpwuid(geteuid());
  return user != nullptr ? user->pw_name : fmt::format("user {}", geteuid());
}

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// A variable that only looks like one of them is a typing error, which must not leave a server without its TLS.
void add_serve_variables(std::span<const Field> fields, ByName<std::string>& options) {
  for (const Field& field : fields) {
    std::string name(serve_variable_prefix);
    for (const char c : field.name) name += static_cast<char>(std::toupper(c));
    options[name] = field.name;
  }
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string name(*entry, std::strcspn(*entry, "="));
    if (name.starts_with(serve_variable_prefix) && !options.contains(name))
      throw UsageError("{} stands for no option of serve; add --help to see them", printable(name));
  }
}

}  // namespace

std::span<const Field> common_options() {
  static constexpr std::array all{
      option("db", Takes::folder,
             "A PostgreSQL URL or connection string, or a folder for a private cluster (TUOS_DB; ./tuos-data)")
          .called("URL_OR_DIR"),
      option("at", Takes::time, "The business time of the action or question, in Philippine time (now)"),
      option("as_of", Takes::position, "For questions: read the log only up to there").from(0),
      one_of<Format>("format", "How to write the result (table)"),
      option("actor", Takes::text,
             "Who is recorded as acting, if no token or login is checked (TUOS_ACTOR; your login name)")
          .called("NAME"),
      flag("yes", "Go on in spite of cautions, without being asked"),
      option("override", Takes::text, "Go on in spite of cautions and record why, as enforced controls require")
          .called("REASON"),
      option("wait", Takes::number, "How long to wait for another writer (TUOS_WAIT; 600)")
          .called("SECONDS")
          .up_to(86'400),
      option("keep_after", Takes::number,
             "Renew the snapshot after so many records; 0 uses none (TUOS_KEEP_AFTER; 2000)")
          .from(0)
          .up_to(INT32_MAX),
      option("threads", Takes::number, "How many cores to keep busy (TUOS_THREADS; one for each core, up to 8)")
          .up_to(64)};
  return all;
}

Arguments arguments_for(const Operation& command, const std::vector<Input>& typed) {
  std::vector<Field> fields = command.fields_at(Reach::terminal);
  ByName<std::string> options{{"TUOS_DB", "db"},
                              {"TUOS_ACTOR", "actor"},
                              {"TUOS_THREADS", "threads"},
                              {"TUOS_WAIT", "wait"},
                              {"TUOS_KEEP_AFTER", "keep_after"}};
  if (command.name == "serve") add_serve_variables(fields, options);
  fields.insert(fields.end(), common_options().begin(), common_options().end());
  std::vector<Input> inputs;
  for (const auto& [name, option] : options) {
    const std::string value = variable(name.c_str());
    if (value.empty() || std::ranges::count(typed, option, &Input::name) > 0) continue;
    inputs.emplace_back(option, value);
    const Field alone = find_field(fields, option)->with("").without("");
    try {
      [[maybe_unused]] const Arguments checked({&alone, 1}, {inputs.back()}, Reach::terminal);
    } catch (const UsageError& error) {
      throw UsageError("{}; it is set by {}", error.message(), name);
    }
  }
  inputs.insert(inputs.end(), typed.begin(), typed.end());
  return {fields, inputs, Reach::terminal};
}

std::vector<Message> idle_options(const Operation& command, const std::vector<Input>& typed, const Call& call,
                                  const Report& report) {
  std::vector<Message> warnings;
  const auto warn_if = [&](bool idle, const char* name, const Message& why) {
    if (idle && std::ranges::count(typed, name, &Input::name) > 0)
      warnings.push_back(compose("{} does nothing here, since {}", input(name), why));
  };
  const bool is_question = command.access_when(command.variant && call.has(command.variant->flag)) <= Access::read &&
                           !call.has("dry_run") && command.name != "serve";
  const bool has_store = call.has_opened_store() || command.name == "demo" || command.name == "with-db";
  const bool filters_by_person = find_field(command.fields, "person") != nullptr;
  warn_if(is_question, "actor",
          filters_by_person ? "the filter is " + input("person") : "this command records nothing");
  for (const char* name : {"yes", "override", "wait"}) warn_if(is_question, name, "this command records nothing");
  warn_if(is_question && !call.has_asked_time() && !report.depends_on_time, "at",
          "the answer does not depend on the time");
  for (const char* name : {"db", "as_of", "keep_after"})
    warn_if(!has_store && !call.has("dry_run"), name, "this command uses no database");
  const auto format = call.choice<Format>("format");
  warn_if(report.document && format != Format::table && (format != Format::json || command.gives != Gives::json),
          "format", "the answer has only one form");
  return warnings;
}

Settings settings_from(const Arguments& given) {
  const Moment now = clock_now();
  const bool at_terminal = isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0;
  return {.database = given.has("db") ? given.text("db") : "./tuos-data",
          .at = given.moment("at").value_or(Moment::of(now.date(), now.second_of_day())),
          .as_of = given.whole("as_of"),
          .threads = static_cast<unsigned>(given.whole("threads").value_or(default_threads())),
          .actor = given.has("actor") ? given.text("actor") : login_name(),
          .caller = {.can_be_asked = at_terminal,
                     .yes = given.has("yes"),
                     .override_reason = given.text("override"),
                     .secret = variable("TUOS_TOKEN")},
          .wait_seconds = static_cast<int>(given.whole("wait").value_or(Settings{}.wait_seconds)),
          .keep_after = static_cast<std::size_t>(given.whole("keep_after").value_or(Settings{}.keep_after)),
          .actor_is_given = given.has("actor"),
          .request = {.dated = given.has("at")}};
}

}  // namespace tuos
