#pragma once

#include <csignal>
#include <cstdint>

namespace tuos {

/// What the system asks of a server. Make it before any thread, so that the signals come only to `wait`.
class Signals {
 public:
  enum class Asked : std::uint8_t { nothing, reload, stop };

  Signals();

  /// Waits for a fifth of a second at most. SIGHUP asks for a reload, unless it comes because the terminal has gone.
  Asked wait() const;
  /// From now on, SIGINT or SIGTERM ends the process at once.
  static void obey_the_next();

 private:
  sigset_t awaited_{};
  bool had_terminal_;
};

}  // namespace tuos
