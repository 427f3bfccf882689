#pragma once

#include <stdexcept>

#include "events/log.hpp"

namespace tuos {

/// A turn at the log as it stood at a position, for a dry run. It takes no lock and writes nothing, so a standby or a
/// role that only reads will do.
class DryTurn : public WritersTurn {
 public:
  DryTurn(const Log& log, Position position) : events_(log, position), base_(position, log.subtrees()) {}

  const Frontier& base() const override { return base_; }
  std::optional<Event> keyed(const std::string& key) override {
    if (const Event* own = find_in(keyed_, key)) return *own;
    const std::vector<Event> earlier = events_.read({.keys = {key}});
    return earlier.empty() ? std::nullopt : std::optional(earlier.front());
  }
  void put(const Event& event, const Hash& /*leaf*/, const Hash& /*subtree*/) override {
    if (!event.key.empty()) keyed_[event.key] = event;
  }
  void mark() override {}
  void discard() override { keyed_.clear(); }
  std::string login() override { return ""; }
  void commit(const Head& /*head*/) override { throw std::logic_error("a dry run cannot be committed"); }

 private:
  EventsUpTo events_;
  Frontier base_;
  ByName<Event> keyed_;
};

}  // namespace tuos
