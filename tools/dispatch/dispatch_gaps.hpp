#pragma once

#include <map>
#include <string>

#include "domain/interval.hpp"

namespace tuos {

/// What the model's inputs lack, in words, with the intervals that lack it.
class DispatchGaps {
 public:
  void note(const std::string& cause, Interval interval) { add(cause, {1, {interval, interval}}); }
  void add(const DispatchGaps& more) {
    for (const auto& [cause, when] : more.noted_) add(cause, when);
  }
  bool empty() const { return noted_.empty(); }
  /// The first few causes, and how many more there are.
  std::vector<std::string> lines(std::size_t most) const;

 private:
  struct When {
    std::size_t count = 0;
    IntervalRange span;
  };
  void add(const std::string& cause, const When& when);

  std::map<std::string, When> noted_;
};

}  // namespace tuos
