#pragma once

#include "projections/treasury.hpp"
#include "tools/app/operations/operation.hpp"

namespace tuos::testing {

/// One use of an operation of the table, as the operator would make it on the site, or else at a terminal.
struct Command {
  std::string operation;
  std::vector<Input> inputs;
  Moment at;
  std::string file;  ///< What an import uploads.

  std::string input(std::string_view name) const;
  std::string text() const;
};

Command upload(std::string csv, Moment at);

struct Answer {
  bool recorded = false;  ///< A proposal does not count.
  std::optional<Message> refusal;
  std::vector<Message> cautions;
  Report report;
  Position proposal = 0;  ///< If the step was only proposed, or waits for approval.
};

/// A store in memory that is used through the table of operations alone. It begins with the default parameters.
class BackOffice {
 public:
  BackOffice();

  Answer run(const Command& command, const std::string& person = "ana");
  /// Asks a question, or tries a step as a dry run, on the log as it was.
  Answer ask(Command command, const LogView& then);
  /// A refusal fails the test.
  Answer must(const Command& command);

  const LogView& now() const { return *now_; }
  /// With a journal.
  const Books& books() const;
  /// What it has recorded, to show how a law came to be broken.
  const std::vector<Command>& recorded() const { return recorded_; }

 private:
  Answer answer_to(const Command& command, const std::string& person, const LogView& view);

  Session session_;
  std::unique_ptr<const LogView> now_;
  mutable std::unique_ptr<const Books> books_;
  std::vector<Command> recorded_;
};

}  // namespace tuos::testing
