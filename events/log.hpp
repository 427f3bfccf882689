#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "domain/errors.hpp"
#include "events/event_source.hpp"
#include "events/merkle.hpp"

namespace tuos {

/// The log's size and the root of its tree.
struct Head {
  Position position = 0;
  Hash root;

  bool operator==(const Head&) const = default;
};

struct StoredEvent {
  Event event;
  Hash leaf_hash;
  Hash subtree_hash;        ///< Of the largest perfect subtree that ends with this event.
  bool well_formed = true;  ///< False if a column is null that never may be, or has the wrong size.
};

/// How a writer waits for its turn.
struct LockWait {
  int seconds = 600;
  std::function<void(const Message&)> tell;  ///< Optional. Hears for whom it waits.

  [[noreturn]] void give_up(const std::string& other_writer) const;
};

/// The primary has committed, but the standby may lack it.
class Unconfirmed : public Unavailable {
 public:
  using Unavailable::Unavailable;
};

/// A store's side of a `LogWriter`. It holds the writer's lock, and drops what was put unless that is committed.
class WritersTurn {
 public:
  virtual ~WritersTurn() = default;

  /// The tree of the log as the turn found it.
  virtual const Frontier& base() const = 0;
  /// The event with this key, among those that were put too.
  virtual std::optional<Event> keyed(const std::string& key) = 0;
  virtual void put(const Event& event, const Hash& leaf, const Hash& subtree) = 0;
  /// `discard` drops all that was put. It needs a `mark` made before any of that.
  virtual void mark() = 0;
  virtual void discard() = 0;
  /// The login that the store has checked, or nothing for a shared one: a superuser's, or an owner's of the
  /// database or the log.
  virtual std::string login() = 0;
  /// `head` is that of the log with all that was put. The turn cannot be used afterwards.
  virtual void commit(const Head& head) = 0;
};

/// A snapshot as a store holds it. Only projections/cache knows what its parts mean.
struct SealedSnapshot {
  Position position = 0;
  Hash seal;
  std::string bytes;
};

/// One finding about the server behind a store.
struct HealthCheck {
  enum class Verdict : std::uint8_t { ok, warning, fault };

  std::string name;
  std::string found;
  bool fine = true;
  Verdict otherwise = Verdict::ok;
  Message advice;  ///< For when it is not fine.
};
constexpr auto names_of(HealthCheck::Verdict /*tag*/) { return name_list("ok", "warning", "fault"); }

/// The store: the log, and what is derived from it and held beside it. Any number of threads may use it.
///
/// Writers commit in order of position and nothing changes afterwards. So whatever is read up to a position that was
/// once the head is complete and stays the same, with no transaction or lock.
class Log : public EventSource {
 public:
  virtual Position size() const = 0;
  virtual Head head(Position position) const = 0;
  struct Stretch {
    Hash first_leaf;  ///< As stored, or empty if the log lacks the event.
    Hash last_leaf;
    bool has_undated = false;  ///< After the first event and up to the last, not counting statements.
  };
  virtual Stretch stretch(Position first, Position last) const = 0;
  virtual SubtreeHashes subtrees() const = 0;
  /// The leaf hashes up to a position, as stored.
  virtual WholeTree whole_tree(Position up_to) const = 0;

  /// Refuses a position that the log does not have.
  Event at(Position position) const;
  /// Like `read`, but one event at a time, and at most `limit` of them.
  void scan(const Selection& selection, const std::function<void(Event&)>& visit,
            std::optional<std::int64_t> limit = {}, bool newest_first = false) const {
    scan_some(selection, visit, limit.value_or(INT64_MAX), newest_first);
  }
  /// Every event as it is stored, in order of position, with nothing checked.
  virtual void scan_stored(Position up_to, const std::function<void(StoredEvent&)>& visit) const = 0;

  /// Waits until no other writer has it.
  virtual std::unique_ptr<WritersTurn> take_turn() const = 0;

  /// The one snapshot that it holds, if this build of the program stored it.
  virtual std::optional<SealedSnapshot> snapshot(const std::string& build) const = 0;
  /// Takes no writer's turn. If the store may not be written, the earlier snapshot stays.
  virtual void replace_snapshot(const std::string& build, const SealedSnapshot& snapshot) const = 0;
  virtual void drop_snapshot() const = 0;

  // The rest is for a store with SQL views and a server. Any other has no rows, and nothing to find.

  /// The same for a database and its standbys, and another for any copy that was restored elsewhere.
  virtual std::string identity() const { return "memory"; }
  /// While it is held, no other process gets the same task. Null if one has it. It keeps no writer waiting.
  virtual std::shared_ptr<void> sole_use(const std::string& /*task*/) const { return std::make_shared<bool>(); }

  struct RebuiltViews {
    Position position = 0;
    std::size_t rows = 0;
  };
  /// Mends the views, and fills them again from the log.
  virtual RebuiltViews rebuild_views() const { return {size()}; }
  /// How the views' rows differ from what the log says they should be; empty if they do not. Writes nothing.
  virtual std::vector<std::string> view_differences(Position /*up_to*/, unsigned /*threads*/) const { return {}; }
  /// Checks the server's settings, roles and standbys, and our schema. Writes nothing.
  virtual std::vector<HealthCheck> examine() const { return {}; }

 private:
  virtual void scan_some(const Selection& selection, const std::function<void(Event&)>& visit, std::int64_t limit,
                         bool newest_first) const = 0;
};

}  // namespace tuos
