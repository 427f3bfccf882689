#pragma once

#include <cstdint>
#include <stdexcept>
#include <utility>

#include "domain/advice.hpp"

namespace tuos {

/// Why an operation failed. The command line maps it to an exit status, and the server to an HTTP status.
enum class Failure : std::uint8_t {
  refused,            ///< A rule or bad input stops the action. Nothing was written.
  usage,              ///< The request itself is wrong.
  discrepancy,        ///< Stored data is not what it should be.
  unavailable,        ///< The database cannot be used.
  awaiting_approval,  ///< The step was proposed, and not taken.
  unfinished,         ///< The step was recorded, and then something else failed, such as writing its file.
  forbidden,          ///< The caller may not do this.
  not_found,          ///< There is no such thing, or it is not the caller's to see.
  too_large,          ///< What was sent passes a stated limit.
};

/// A failure that users are meant to read. Its message says what is wrong, where, and what to do next.
class Error : public std::runtime_error {
 public:
  Error(Failure kind, Message message)
      : std::runtime_error(message.text()), kind_(kind), message_(std::move(message)) {}

  Failure kind() const { return kind_; }
  const Message& message() const { return message_; }

 private:
  Failure kind_;
  Message message_;
};

template <Failure Kind>
class ErrorOfKind : public Error {
 public:
  template <class... Args>
  explicit ErrorOfKind(MessageFormat<Args...> text, const Args&... args) : Error(Kind, compose(text, args...)) {}
};

using Refusal = ErrorOfKind<Failure::refused>;
using UsageError = ErrorOfKind<Failure::usage>;
using Discrepancy = ErrorOfKind<Failure::discrepancy>;
using Unavailable = ErrorOfKind<Failure::unavailable>;
using Unfinished = ErrorOfKind<Failure::unfinished>;
using Forbidden = ErrorOfKind<Failure::forbidden>;
using NotFound = ErrorOfKind<Failure::not_found>;
using TooLarge = ErrorOfKind<Failure::too_large>;

}  // namespace tuos
