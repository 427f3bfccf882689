#pragma once

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "tools/app/gate/session.hpp"

namespace tuos {

/// Cautions that a person must see and accept. Nothing was written, and the lock is not held while they think: the step
/// is run again with `digest` as its `Caller::yes_to`.
class NeedsYes : public Error {
 public:
  explicit NeedsYes(std::vector<Message> raised);
  /// Of the cautions as they were shown, so that a yes does not cover others that have arisen since.
  std::string digest() const;

  std::vector<Message> cautions;
};

/// The step was not carried out, and is a proposal that waits for a second person.
class AwaitingApproval : public Error {
 public:
  AwaitingApproval(Position waiting, bool lapsed, Message message)
      : Error(Failure::awaiting_approval, std::move(message)), proposal(waiting), earlier_lapsed(lapsed) {}

  Position proposal;
  bool earlier_lapsed;  ///< It takes the place of one whose figures no longer hold.
};

/// A write under way, and the one gate that every command's events pass. It holds the writer's lock, so `before` is the
/// whole log until it commits. If it never does, nothing was written.
class UnitOfWork {
 public:
  enum class Basis : std::uint8_t { snapshot, events_alone };
  UnitOfWork(const Session& session, const std::string& reason, Basis basis = Basis::snapshot);

  /// Fills in the event as `LogWriter::append` does.
  LogWriter::Outcome append(Event& event);
  LogWriter::Outcome append(Event&& event) { return append(event); }
  /// The position of the last event appended, or of the log's end if none was.
  Position last() const { return last_; }
  bool appended() const { return last_ > before.position(); }
  const Head& base() const { return writer_.base(); }
  Head head() const { return writer_.head(); }
  /// With the cash events and voidings appended so far, to check what they would lead to.
  LogView after() const { return before.with(projected_); }
  /// Whether any of what was appended bears on the books.
  bool touches_books() const { return !projected_.empty(); }

  /// Says that the step is allowed but looks like a slip.
  void caution(const Message& message) { cautions_.push_back(message.printable()); }
  template <class Text>
  void caution(const std::vector<Text>& all) {
    for (const Text& each : all) caution(each);
  }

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
  LogWriter writer_;

 public:
  const LogView before;

 private:
  void raise_cautions();
  void require_approval();

  const Caller& caller_;
  SnapshotStore& snapshots_;
  Backlog backlog_;
  std::vector<Event> projected_;  ///< Those of runs, disputes and cash, and voidings.
  /// All that was appended, with a hash in place of each block. It is held only where controls need it.
  std::optional<std::vector<Event>> watched_;
  Position last_;
  std::vector<Message> cautions_;
};

/// The caution for a step with this business time, or nothing.
std::vector<Message> dating_cautions(Moment at);

}  // namespace tuos
