#pragma once

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/database/session.hpp"

namespace tuos {

/// Cautions that a person must see and accept. Nothing was written, and the lock is not held while they think: the step
/// is run again with `digest` as its `Conduct::yes_to`.
class NeedsYes : public Error {
 public:
  explicit NeedsYes(const std::vector<std::string>& cautions);
  /// Of the cautions as they were shown, so that a yes does not cover others that have arisen since.
  std::string digest() const;
};

/// A write under way, and the one gate that every command's events pass. It holds the writer's lock, so `before` is the
/// whole log until it commits. If it never does, nothing was written.
class Writing {
 public:
  enum class Basis : std::uint8_t { kept_state, events_alone };
  Writing(const Session& session, const std::string& reason, Basis basis = Basis::kept_state);

  /// Fills in the event as `LogWriter::append` does.
  LogWriter::Outcome append(Event& event);
  LogWriter::Outcome append(Event&& event) { return append(event); }
  /// The position of the last event appended, or of the log's end if none was.
  Position last() const { return last_; }
  bool appended() const { return last_ > before.position(); }
  const Head& base() const { return transaction_.base(); }
  Head head() const { return transaction_.head(); }
  /// With the cash events and withdrawals appended so far, to check what they would lead to.
  Snapshot after() const { return before.with(transaction_.projected()); }
  /// Whether any of what was appended bears on the books.
  bool touches_books() const { return !transaction_.projected().empty(); }

  /// Says that the step is allowed but looks like a slip.
  void caution(const std::string& text) { cautions_.push_back(printable(text)); }
  void caution(const std::vector<std::string>& texts);

  /// The authenticated person, or empty for one who only has a login that is shared: the owner's or a superuser's.
  /// Refuses a token that is not an operator's.
  std::string person();
  /// The same, but it also refuses a shared login.
  std::string require_person();

  /// Raises the cautions, and then commits. A script is warned; a person who has not said yes gets NeedsYes; and under
  /// enforced controls it refuses without an override, which it records. A step that needs a second person and has no
  /// approval of exactly these events is replaced by its proposal, which is committed before AwaitingApproval is
  /// thrown.
  void commit();

  const Stamp stamp;

 private:
  Transaction transaction_;

 public:
  const Snapshot before;

 private:
  void raise_cautions();
  void require_approval();

  const Conduct& conduct_;
  Keeper& keeper_;
  Growth growth_;
  Position last_;
  std::vector<std::string> cautions_;
};

/// The caution for a step with this business time, or nothing.
std::vector<std::string> dating_cautions(Moment at);

}  // namespace tuos
