#pragma once

#include <stdexcept>
#include <string>
#include <utility>

#include <fmt/core.h>

namespace tuos {

/// A failure that users are meant to read. Its text says what is wrong, where, and what to do next.
class Error : public std::runtime_error {
 public:
  Error(int exit_status, const std::string& text) : std::runtime_error(text), exit_status_(exit_status) {}
  int exit_status() const { return exit_status_; }

 private:
  int exit_status_;
};

template <int ExitStatus>
class ErrorOfKind : public Error {
 public:
  template <class... Args>
  explicit ErrorOfKind(fmt::format_string<Args...> text, Args&&... args)
      : Error(ExitStatus, fmt::format(text, std::forward<Args>(args)...)) {}
};

using Refusal = ErrorOfKind<1>;           ///< A rule or bad input stops the action. Nothing was written.
using UsageError = ErrorOfKind<2>;        ///< The command line is wrong.
using Discrepancy = ErrorOfKind<3>;       ///< Stored data is not what it should be.
using Unavailable = ErrorOfKind<4>;       ///< The database cannot be used.
using AwaitingApproval = ErrorOfKind<5>;  ///< The step was proposed, and not taken.

}  // namespace tuos
