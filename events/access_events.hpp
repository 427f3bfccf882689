#pragma once

#include <string>
#include <vector>

#include "events/event_source.hpp"

namespace tuos {

enum class Role : std::uint8_t { market_operator, auditor, member, metering };
constexpr auto names_of(Role /*tag*/) { return name_list("operator", "auditor", "member", "metering"); }

/// The right to use the site. Its secret is not kept, only the secret's hash.
struct Token {
  std::string name;
  Role role = Role::member;
  std::vector<std::string> members;  ///< The member itself, or those whose meters a metering provider reads.
  std::string sha256;                ///< In hexadecimal.
  std::optional<Date> expires;       ///< Its last day, by the clock.
};

Event to_event(const Token& token);
Event revocation_of(const Token& token);
Token read_token(const Event& event);

/// The token with this secret, unless there is none, or it is revoked or has expired. It asks the log each time.
std::optional<Token> find_token(const EventSource& log, std::string_view secret);

/// The key of a `token` or a `token-revocation` event.
std::string token_key(EventType type, const std::string& sha256);

}  // namespace tuos
