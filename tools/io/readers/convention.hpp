#pragma once

#include <optional>

#include "tools/io/readers/problems.hpp"

namespace tuos {

/// One of two ways of writing that a file keeps to throughout, such as day or month first.
///
/// A cell that could be read either way is read the way the file has shown so far, or else the likelier way. That
/// guess stands only if other cells prove it and none contradicts it, so nothing is ever misread silently.
template <class Way>
class Convention {
 public:
  Convention(std::optional<Way> told, Way likely) : told_(told), likely_(likely) {}

  const std::optional<Way>& told() const { return told_; }

  /// Notes a cell that can only be read one way.
  void shown(Way way) {
    if (!shown_) shown_ = way;
    if (way != *shown_) mixed_ = true;
  }

  /// Notes what something other than a cell says, which counts only if no cell has shown the way.
  void suggested(Way way) {
    if (!shown_) shown_ = way;
  }

  /// The way to read an ambiguous cell. `ambiguity` makes the problem to report if the guess does not stand.
  template <class Ambiguity>
  Way guess(const Ambiguity& ambiguity) {
    if (told_) return *told_;
    if (!guessed_) {
      guessed_ = shown_.value_or(likely_);
      ambiguity_ = ambiguity();
    }
    return *guessed_;
  }

  /// To be asked at the end of the file.
  std::optional<Problem> unsettled() const {
    if (!guessed_ || (shown_ == guessed_ && !mixed_)) return std::nullopt;
    return ambiguity_;
  }

 private:
  std::optional<Way> told_;
  Way likely_;
  std::optional<Way> shown_;
  std::optional<Way> guessed_;
  bool mixed_ = false;
  std::optional<Problem> ambiguity_;
};

}  // namespace tuos
