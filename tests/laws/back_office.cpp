#include "tests/laws/back_office.hpp"

#include <gtest/gtest.h>

#include "events/memory_log.hpp"
#include "tools/app/import/defaults.hpp"
#include "tools/app/import/import.hpp"

namespace tuos::testing {

std::string Command::input(std::string_view name) const {
  const auto found = std::ranges::find(inputs, name, &Input::name);
  return found == inputs.end() ? "" : found->value;
}

std::string Command::text() const {
  std::string all = at.text() + " " + operation;
  for (const Input& each : inputs) all += " " + each.name + "=" + each.value;
  return all + " " + printable(file.substr(0, 300));
}

Command upload(std::string csv, Moment at) {
  return {"import", {{"name", "given.csv"}, {"reason", "Decided"}}, at, std::move(csv)};
}

BackOffice::BackOffice() : session_({.keep_after = 0}, std::make_shared<MemoryLog>()) {
  // Every step folds the holidays again. A log that has one gets none of the default ones.
  import_upload(session_, {}, {.name = "holidays.csv", .bytes = "holiday,name\n2026-08-31,National Heroes Day\n"});
  load_missing_defaults(session_);
  now_ = std::make_unique<const LogView>(session_.view());
}

Answer BackOffice::run(const Command& command) {
  Answer answer;
  session_.settings.at = command.at;
  session_.settings.caller.warn = [&](const Message& caution) { answer.cautions.push_back(caution); };
  const Operation& operation = *operations().find(command.operation);
  const Token token{.name = "operator", .role = Role::market_operator};
  const Viewer viewer(token, now());
  const Visitor visitor{.token = token, .viewer = viewer, .file = command.file};
  Call call(Arguments(operation.fields_at(Reach::site), command.inputs, Reach::site), session_, now());
  call.visitor = &visitor;
  try {
    answer.rows = operation.perform(call).report.data;
  } catch (const Error& error) {
    if (error.kind() != Failure::refused && error.kind() != Failure::not_found) throw;
    answer.refusal = error.message();
  }
  answer.recorded = session_.position() != now().position();
  EXPECT_FALSE(answer.recorded && answer.refusal) << command.text();
  if (!answer.recorded) return answer;
  recorded_.push_back(command);
  books_.reset();
  now_ = std::make_unique<const LogView>(now().advanced(session_.position()));
  return answer;
}

Answer BackOffice::must(const Command& command) {
  Answer answer = run(command);
  EXPECT_FALSE(answer.refusal) << command.text() << "\n" << answer.refusal.value_or("").text();
  return answer;
}

const Books& BackOffice::books() const {
  if (!books_) books_ = std::make_unique<const Books>(books_with_journal(now()));
  return *books_;
}

}  // namespace tuos::testing
