#pragma once

#include <sys/types.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace tuos {

struct SystemUser {
  uid_t uid = 0;
  gid_t gid = 0;
};

/// A program to run, with no shell between.
struct Launch {
  std::vector<std::string> command;
  /// `NAME=value` entries. They are added to this process's environment, or with `isolated` are all there is.
  std::vector<std::string> environment;
  /// The descriptors it gets: its own number, then ours. Standard input, output and error are inherited unless listed.
  std::map<int, int> descriptors;
  std::string folder;     ///< Its working folder, or empty for ours.
  bool isolated = false;  ///< Also puts it out of reach of the terminal's signals.
  std::optional<SystemUser> user;
};

pid_t start_process(const Launch& launch);

/// The exit status, or 128 plus the signal that ended it.
int wait_for_process(pid_t process);

/// In a process just forked: puts the descriptors in place and closes every other above standard error.
void arrange_descriptors(const std::map<int, int>& descriptors);

}  // namespace tuos
