#include "events/log.hpp"

namespace tuos {

void LockWait::give_up(const std::string& other_writer) const {
  throw Unavailable(
      "nothing was recorded: {} is still writing after {} s. Repeat the command, or allow longer with {}.",
      other_writer, seconds, input("wait"));
}

Event Log::at(Position position) const {
  std::vector<Event> found = read({.after = position - 1, .up_to = position});
  if (found.empty()) throw Refusal("the log has no event {}; {} gives its size", position, advice(Op::log_head));
  return std::move(found.front());
}

}  // namespace tuos
