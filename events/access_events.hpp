#pragma once

#include <string>
#include <vector>

#include "events/event_source.hpp"

namespace tuos {

/// `metering` reads all the meters of the members that its token lists. The roles after it go by the register.
enum class Role : std::uint8_t {
  market_operator,
  auditor,
  member,
  metering,
  metering_provider,
  network_provider,
  indirect_member
};
constexpr auto names_of(Role /*tag*/) {
  return name_list("operator", "auditor", "member", "metering", "metering-provider", "network-provider",
                   "indirect-member");
}

/// Whether its token names a party of the register that need not be a member.
constexpr bool goes_by_register(Role role) {
  return role == Role::metering_provider || role == Role::network_provider || role == Role::indirect_member;
}

/// The right to use the site. Its secret is not kept, only the secret's hash.
struct Token {
  std::string name;
  Role role = Role::member;
  /// Whom it is for: the member, those whose meters `metering` reads, or the one party that the register names.
  std::vector<std::string> members;
  std::string sha256;           ///< In hexadecimal.
  std::optional<Date> expires;  ///< Its last day, by the clock.
};

Event to_event(const Token& token);
Event revocation_of(const Token& token);
Token read_token(const Event& event);

/// The token with this secret, unless there is none, or it is revoked or has expired. It asks the log each time.
std::optional<Token> find_token(const EventSource& log, std::string_view secret);

/// The key of a `token` or a `token-revocation` event.
std::string token_key(EventType type, const std::string& sha256);

}  // namespace tuos
