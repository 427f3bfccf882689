#pragma once

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <mutex>
#include <string>

#include <fmt/core.h>

namespace tuos {

/// One line on standard error that is redrawn as work goes on and wiped at the end. Silent unless that is a terminal.
class ProgressLine {
 public:
  ProgressLine() = default;
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() {
    if (!shown_.empty()) std::fputs("\r\033[K", stderr);
  }

  void show(const char* stage, std::size_t done, std::size_t total) {
    if (!on_terminal_) return;
    const std::size_t percent = total == 0 ? 0 : std::min<std::size_t>(100 * done / total, 100);
    const std::string line = fmt::format("\r{:<9} [{:<25}] {:3}%", stage, std::string(percent / 4, '#'), percent);
    const std::lock_guard lock(mutex_);
    if (line != shown_) std::fputs(line.c_str(), stderr);
    shown_ = line;
  }

 private:
  bool on_terminal_ = isatty(STDERR_FILENO) != 0;
  std::mutex mutex_;
  std::string shown_;
};

}  // namespace tuos
