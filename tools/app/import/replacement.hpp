#pragma once

#include "events/json.hpp"
#include "tools/app/import/file_kind.hpp"

namespace tuos {

/// A row beside the records whose place it takes, for a file of any kind. A body's fields are named after the columns.
class Replacement {
 public:
  Replacement(const FileKind& kind, const Fact& fact, const LogView& before);

  /// A row replaces all of its record, so a column that it lacks or leaves blank loses the value that it had.
  Message caution_if_clearing() const;
  /// A record that is known by its id alone is lost if the id is used again for somebody else, or for another time.
  Message caution_if_moving() const;
  bool replaces() const { return !held_.empty(); }
  /// Whether it only gives back values that had been cleared.
  bool only_fills_in() const;

 private:
  const FileKind& kind_;
  const Fact& fact_;
  std::vector<Json> held_;
  Json given_;
};

}  // namespace tuos
