#pragma once

#include <chrono>
#include <map>
#include <mutex>
#include <string>

#include <fmt/format.h>

#include "domain/decimal.hpp"

namespace tuos {

/// Counts of what the server has answered, in Prometheus's text format.
class Metrics {
 public:
  /// `route` must be one of ours, or empty, and never what a client sent.
  void count(const std::string& route, int status, std::chrono::steady_clock::duration taken) {
    const std::lock_guard lock(mutex_);
    auto& [requests, microseconds] = answered_[fmt::format(R"(route="{}",status="{}")", route, status)];
    ++requests;
    microseconds += taken / std::chrono::microseconds(1);
  }

  std::string text(std::int64_t position) {
    const std::lock_guard lock(mutex_);
    std::string out = fmt::format(
        "# HELP tuos_log_position The number of events.\n# TYPE tuos_log_position gauge\ntuos_log_position {}\n"
        "# HELP tuos_request_seconds The time taken to answer.\n# TYPE tuos_request_seconds summary\n",
        position);
    for (const auto& [labels, totals] : answered_)
      out += fmt::format("tuos_request_seconds_count{{{0}}} {1}\ntuos_request_seconds_sum{{{0}}} {2}\n", labels,
                         totals.first, format_decimal(totals.second, 6));
    return out;
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::pair<std::int64_t, std::int64_t>> answered_;
};

}  // namespace tuos
