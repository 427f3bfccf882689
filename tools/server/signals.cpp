#include "tools/server/signals.hpp"

#include <unistd.h>

namespace tuos {

Signals::Signals() : had_terminal_(isatty(STDERR_FILENO) != 0) {
  sigemptyset(&awaited_);
  for (const int each : {SIGHUP, SIGINT, SIGTERM}) sigaddset(&awaited_, each);
  pthread_sigmask(SIG_BLOCK, &awaited_, nullptr);
}

Signals::Asked Signals::wait() const {
  const timespec a_while{0, 200'000'000};
  const int signal = sigtimedwait(&awaited_, nullptr, &a_while);
  if (signal < 0) return Asked::nothing;
  return signal == SIGHUP && (!had_terminal_ || isatty(STDERR_FILENO) != 0) ? Asked::reload : Asked::stop;
}

void Signals::obey_the_next() {
  sigset_t endings;
  sigemptyset(&endings);
  for (const int each : {SIGINT, SIGTERM}) {
    std::signal(each, SIG_DFL);
    sigaddset(&endings, each);
  }
  pthread_sigmask(SIG_UNBLOCK, &endings, nullptr);
}

}  // namespace tuos
