#include "tests/laws/back_office.hpp"

#include <gtest/gtest.h>

#include "events/memory_log.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/import/defaults.hpp"
#include "tools/app/import/import.hpp"
#include "tools/app/operations/performing.hpp"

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
  import_upload(session_, {}, {.files = {{"holidays.csv", "holiday,name\n2026-08-31,National Heroes Day\n"}}});
  load_missing_defaults(session_);
  now_ = std::make_unique<const LogView>(session_.view());
}

Answer BackOffice::answer_to(const Command& command, const std::string& person, const LogView& view) {
  Answer answer;
  Session session = session_;
  session.settings.at = command.at;
  session.settings.as_of = view.position();
  session.settings.caller = {.person = "token " + person,
                             .warn = [&](const Message& caution) { answer.cautions.push_back(caution); }};
  session.settings.actor = session.settings.caller.person;
  if (&view == &now()) session.settings.as_of.reset();
  const Operation& operation = *operations().find(command.operation);
  const Token token{.name = person, .role = Role::market_operator};
  const Viewer viewer(token, view);
  Visitor visitor{.token = token, .viewer = viewer};
  if (operation.takes_upload) visitor.files = {{"", command.file}};
  const Reach reach = operation.has_route() ? Reach::site : Reach::terminal;
  Call call(Arguments(operation.fields_at(reach), command.inputs, reach), session, view);
  if (reach == Reach::site) call.visitor = &visitor;
  try {
    answer.report = perform(operation, call).report;
  } catch (const AwaitingApproval& waiting) {
    answer.proposal = waiting.proposal;
  } catch (const Error& error) {
    if (error.kind() != Failure::refused && error.kind() != Failure::not_found) throw;
    answer.refusal = error.message();
  }
  return answer;
}

Answer BackOffice::run(const Command& command, const std::string& person) {
  Answer answer = answer_to(command, person, now());
  if (session_.position() == now().position()) return answer;
  answer.recorded = answer.proposal == 0;
  EXPECT_FALSE(answer.refusal) << command.text();
  recorded_.push_back(command);
  books_.reset();
  now_ = std::make_unique<const LogView>(now().advanced(session_.position()));
  return answer;
}

Answer BackOffice::ask(Command command, const LogView& then) {
  if (find_field(operations().find(command.operation)->fields, "dry_run") != nullptr)
    command.inputs.emplace_back("dry_run", "true");
  Answer answer = answer_to(command, "ana", then);
  EXPECT_EQ(session_.position(), now().position()) << command.text();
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
