#pragma once

#include "domain/errors.hpp"
#include "domain/text.hpp"
#include "projections/pending_step.hpp"
#include "tools/app/gate/identity.hpp"
#include "tools/io/documents/report.hpp"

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

/// Ends a dry run where its step would have been committed.
struct DryRun : std::exception {
  Moment at;
  Report preview;              ///< The use case's own.
  ByName<std::size_t> events;  ///< How many of each type.
  std::vector<Change> changes;
  std::vector<Message> cautions;
  bool needs_override = false;
  std::optional<Proposal> proposal;
  std::string digest;  ///< For a caller that will confirm it.
};

/// The step would no longer do what its caller was shown. Nothing was written.
class Outdated : public Refusal {
 public:
  Outdated() : Refusal("nothing was recorded, because this step has changed since it was shown") {}
};

/// A write under way, and the one gate that every command's events pass. It holds the writer's lock, so `before` is the
/// whole log until it commits. If it never does, nothing was written. A dry run takes no lock, and ends in `commit`.
class UnitOfWork {
 public:
  enum class Basis : std::uint8_t { snapshot, events_alone };
  UnitOfWork(const Session& session, const std::string& reason, Basis basis = Basis::snapshot);

  bool is_dry_run() const { return settings_.dry_run; }
  /// Whether its preview and notes can be wanted. A use case need not work out costly ones otherwise.
  bool is_shown() const { return is_dry_run() || before.reference().rules.needs_two_persons(); }

  /// Fills in the event as `LogWriter::append` does. One that tells what the bank did is `dated` at the bank's time.
  LogWriter::Outcome append(Event& event, std::optional<Moment> dated = {});
  LogWriter::Outcome append(Event&& event) { return append(event); }
  /// Asks the store at once about the keys of many events that are to be appended, where `append` asks about each.
  /// It does nothing once an event has been appended.
  void look_up_keys(std::span<const Event> events);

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

  /// Refuses a login that is shared.
  std::string require_person() const;

  /// Raises the cautions, and then commits. A script is warned; a person who has not said yes gets NeedsYes; and under
  /// enforced controls it refuses without an override, which it records. A step that needs a second person and has no
  /// approval of exactly these events and this effect is replaced by its proposal, which is committed before
  /// AwaitingApproval is thrown. A dry run that has appended anything throws DryRun.
  void commit();

  // A use case may fill these in before it commits.

  /// What a dry run shows before the effect. Its `data` is what scripts get in place of the effect.
  Report preview;
  /// Sentences for the person who is to approve it.
  std::vector<std::string> notes;
  /// The files that it read, so that a proposal can be carried out without them. It gives none if they are too large.
  std::function<std::vector<Attachment>()> attachments;
  /// How to get again what the step writes or prints after its commit.
  Message reprint;

 private:
  UnitOfWork(const Session& session, const std::string& reason, Basis basis, std::unique_ptr<WritersTurn> turn);

  const Settings& settings_;
  Identity identity_;

 public:
  const Stamp stamp;

 private:
  LogWriter writer_;

 public:
  const LogView before;

 private:
  void warn(const Message& message) const;
  void check_identity() const;
  void add_general_cautions();
  std::string digest_of_step() const;
  void end_dry_run();
  void answer_cautions();
  void require_approval();
  [[noreturn]] void propose(Proposal wanted, Position lapsed);

  SnapshotStore& snapshots_;
  Backlog backlog_;
  std::vector<Event> projected_;        ///< Those of runs, disputes and cash, and voidings.
  std::optional<PendingStep> pending_;  ///< Held only where the controls or a dry run need it.
  Position last_;
  std::vector<Message> cautions_;
  std::string override_reason_;
};

}  // namespace tuos
