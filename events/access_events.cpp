#include "events/access_events.hpp"

#include "events/bytes.hpp"
#include "events/fields.hpp"
#include "events/log_writer.hpp"

namespace tuos {

void fields(auto& field, Token& token) {
  field("name", token.name);
  field("role", token.role);
  field("members", token.members);
  field("sha256", token.sha256);
  field.added("expires", token.expires);
}

std::string token_key(EventType type, const std::string& sha256) { return name_of(type) + " " + sha256; }

Event to_event(const Token& token) {
  return {.type = name_of(EventType::token),
          .key = token_key(EventType::token, token.sha256),
          .subject = token.name,
          .body = to_body(token)};
}

Event revocation_of(const Token& token) {
  return {.type = name_of(EventType::token_revocation),
          .key = token_key(EventType::token_revocation, token.sha256),
          .subject = token.name,
          .body = Json::object({{"name", token.name}, {"sha256", token.sha256}}).compact()};
}

Token read_token(const Event& event) { return from_body<Token>(event.body); }

std::optional<Token> find_token(const EventSource& log, std::string_view secret) {
  const std::string hash = to_hex(sha256({secret}));
  const std::vector<Event> found =
      log.read({.keys = {token_key(EventType::token, hash), token_key(EventType::token_revocation, hash)}});
  if (found.size() != 1 || type_of(found.front()) != EventType::token) return std::nullopt;
  Token token = read_token(found.front());
  if (token.expires && *token.expires < clock_now().date()) return std::nullopt;
  return token;
}

}  // namespace tuos
