#include "tools/io/system/process.hpp"

#include <fcntl.h>
#include <grp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>

#include "domain/errors.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

constexpr int lowest_parked = 64;

void close_from(int first) {
  if (close_range(first, ~0U, 0) == 0) return;
  for (int descriptor = first; descriptor < 1024; ++descriptor) close(descriptor);
}

[[noreturn]] void become(const Launch& launch) {
  arrange_descriptors(launch.descriptors);
  signal(SIGPIPE, SIG_DFL);
  if (launch.isolated) {
    setsid();
    clearenv();
  }
  for (const std::string& entry : launch.environment) putenv(const_cast<char*>(entry.c_str()));
  std::vector<char*> arguments;
  for (const std::string& word : launch.command) arguments.push_back(const_cast<char*>(word.c_str()));
  arguments.push_back(nullptr);
  const auto& user = launch.user;
  const bool ready = (launch.folder.empty() || chdir(launch.folder.c_str()) == 0) &&
                     (!user || (setgroups(0, nullptr) == 0 && setgid(user->gid) == 0 && setuid(user->uid) == 0));
  if (ready) execvp(launch.command.front().c_str(), arguments.data());
  perror(launch.command.front().c_str());
  _exit(127);
}

}  // namespace

void arrange_descriptors(const std::map<int, int>& descriptors) {
  // Parked out of the way first, since one's new number may be another's old one.
  std::map<int, int> parked;
  for (const auto& [number, ours] : descriptors) parked[number] = fcntl(ours, F_DUPFD, lowest_parked);
  for (int number = 0; number < lowest_parked; ++number) {
    if (parked.contains(number)) {
      dup2(parked[number], number);
    } else if (number > STDERR_FILENO) {
      close(number);
    }
  }
  close_from(lowest_parked);
}

pid_t start_process(const Launch& launch) {
  const pid_t process = fork();
  if (process < 0) throw Unavailable("cannot start {}: {}", launch.command.front(), last_error());
  if (process == 0) become(launch);
  return process;
}

int wait_for_process(pid_t process) {
  int status = 0;
  while (waitpid(process, &status, 0) < 0) {
    if (errno != EINTR) return 127;
  }
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

}  // namespace tuos
