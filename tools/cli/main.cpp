// Runs the command that was typed, writes its report, and turns a failure into an exit status.
#include <poll.h>
#include <unistd.h>
#include <csignal>
#include <cstdio>
#include <iostream>

#include "domain/platform/memory.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/gate/versions.hpp"
#include "tools/app/operations/command_words.hpp"
#include "tools/app/operations/performing.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/common_options.hpp"
#include "tools/cli/heap.hpp"
#include "tools/cli/help.hpp"
#include "tools/cli/progress.hpp"
#include "tools/io/documents/row_stream.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

constexpr int found_a_difference = 3;

int exit_status(Failure kind) {
  switch (kind) {
    case Failure::refused:
    case Failure::forbidden:
    case Failure::too_large:
    case Failure::not_found: break;
    case Failure::usage: return 2;
    case Failure::discrepancy: return found_a_difference;
    case Failure::unavailable: return 4;
    case Failure::awaiting_approval: return 5;
    case Failure::unfinished: return 6;
  }
  return 1;
}

void tell(const std::string& text) { std::fputs((text + "\n").c_str(), stderr); }

void write_out(const std::string& text, const Message& recorded = {}) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0) return;
  if (errno == EPIPE) return;
  if (recorded.empty()) throw Refusal("the result could not be written: {}", last_error());
  throw Unfinished("the result could not be written: {}. {}", last_error(), recorded);
}

/// It stops without a word once nobody reads any more.
void write_stream(StreamedText& stream, const Call& call, Report& report) {
  report.document = "";
  for (std::string text = stream.next(); !text.empty();) {
    if (!call.emit(text)) return;
    try {
      text = stream.next();
    } catch (...) {
      call.emit(std::string(StreamedText::broken_end));
      throw;
    }
  }
  report.warn(stream.warnings());
}

Reply perform_once(const Operation& command, const std::vector<Input>& typed, const Arguments& given,
                   const Settings& settings) {
  ProgressLine line;
  Call call(given, settings, command.access_for(given));
  call.for_people = given.choice<Format>("format").value_or(Format::table) == Format::table;
  call.progress = std::bind_front(&ProgressLine::show, &line);
  call.emit = [](const std::string& text) {
    write_out(text);
    pollfd out{STDOUT_FILENO};
    return poll(&out, 1, 0) == 0;
  };
  Reply reply = perform(command, call);
  reply.report.warn(idle_options(command, typed, call, reply.report));
  if (const auto stream = std::move(reply.stream)) write_stream(*stream, call, reply.report);
  return reply;
}

/// A person at a terminal is shown any cautions and asked. The command then runs again, so that it holds no lock
/// meanwhile.
Reply perform_with_consent(const Operation& command, const std::vector<Input>& typed, const Arguments& given) {
  const Message::Spelling spelling = as_commands(&command);
  Settings settings = settings_from(given);
  settings.caller.warn = [&](const Message& caution) { tell("warning: " + caution.text(spelling)); };
  while (true) {
    try {
      return perform_once(command, typed, given, settings);
    } catch (const NeedsYes& cautions) {
      std::fputs(fmt::format("{}\nGo on anyway? [y/N] ", cautions.message().text(spelling)).c_str(), stderr);
      std::string answer;
      std::getline(std::cin, answer);
      answer = normal_text(answer);
      if (!same_letters(answer, "y") && !same_letters(answer, "yes")) throw Refusal("nothing was recorded");
      settings.caller.yes_to = cautions.digest();
    }
  }
}

int answer(const Operation& command, const std::vector<Input>& typed) {
  const Arguments given = arguments_for(command, typed);
  const Format format = given.choice<Format>("format").value_or(Format::table);
  const Reply reply = perform_with_consent(command, typed, given);
  const Report& report = reply.report;
  const Message::Spelling spelling = as_commands(&command);
  try {
    write_out(report.text(format, spelling), reply.recorded);
  } catch (const std::bad_alloc&) {
    if (reply.recorded.empty()) throw;
    throw Unfinished("there is not enough memory to show the result. {}", reply.recorded);
  }
  for (const Message& warning : report.warnings) tell("warning: " + printable(warning.text(spelling)));
  if (!report.notice.empty() && format != Format::table) tell(printable(report.notice.text(spelling)));
  return report.found_difference ? found_a_difference : 0;
}

int run(std::vector<std::string> typed) {
  const Operation* command = nullptr;
  try {
    const CommandLine line(std::move(typed));
    command = commands().find(line.words);
    if (line.wants != CommandLine::Wants::work) {
      write_out(line.wants == CommandLine::Wants::help ? help_for(line.words)
                                                       : "tuos " TUOS_VERSION "\n" + stored_versions());
      return 0;
    }
    if (command != nullptr && command->perform != nullptr) return answer(*command, line.inputs);
    tell(help_for(line.words));
    throw UsageError("name one of the commands above");
  } catch (const Error& error) {
    tell((error.kind() == Failure::awaiting_approval ? "" : "error: ") + error.message().text(as_commands(command)));
    return exit_status(error.kind());
  }
}

/// It allocates nothing.
int report_lack_of_memory() {
  std::fputs("error: there is not enough memory. Allow more, or use fewer --threads, and repeat the command.\n",
             stderr);
  return 1;
}

}  // namespace
}  // namespace tuos

int main(int argc, char** argv) {
  tuos::tune_heap();
  tuos::watch_heap(tuos::note_failed_allocation);
  // Memory can also run out where nothing may be thrown.
  static const std::terminate_handler otherwise = std::set_terminate([] {
    if (tuos::failed_allocations() > 0) _exit(tuos::report_lack_of_memory());
    otherwise();
  });
  std::signal(SIGPIPE, SIG_IGN);
  try {
    return tuos::run({argv + 1, argv + argc});
  } catch (const tuos::ProgramFailed& failed) {
    return failed.status;
  } catch (const std::bad_alloc&) {
    return tuos::report_lack_of_memory();
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
}
