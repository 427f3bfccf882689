#include "tools/app/gate/identity.hpp"

#include "events/access_events.hpp"

namespace tuos {
namespace {

constexpr auto checked_ways = name_list("token ", "login ");

/// Whatever case it is in, and whatever stands before the word or after it.
bool seems_checked(std::string_view actor) {
  std::string letters;
  for (const char c : actor) {
    const bool is_letter = ascii_lower(c) >= 'a' && ascii_lower(c) <= 'z';
    if (is_letter || (!letters.empty() && letters.back() != ' ')) letters += is_letter ? ascii_lower(c) : ' ';
  }
  return std::ranges::any_of(checked_ways, [&](std::string_view way) { return letters.starts_with(way); });
}

}  // namespace

Identity::Identity(const Session& session, WritersTurn& turn) : person(session.settings.caller.person) {
  const Settings& settings = session.settings;
  if (person.empty() && !settings.caller.secret.empty()) {
    const auto token = find_token(session.log(), settings.caller.secret);
    has_bad_token = !token || token->role != Role::market_operator;
    if (token && !has_bad_token) person = "token " + token->name;
  }
  if (person.empty()) {
    if (const std::string login = turn.login(); !login.empty()) person = "login " + login;
  }
  actor = !person.empty() ? person : seems_checked(settings.actor) ? "unchecked: " + settings.actor : settings.actor;
}

std::string person_in(const std::string& actor) {
  return std::ranges::any_of(checked_ways, [&](std::string_view way) { return actor.starts_with(way); }) ? actor : "";
}

std::string bare_name(const std::string& person) { return person.substr(person.find(' ') + 1); }

std::vector<std::string> actors_named(const std::string& name) {
  std::vector<std::string> all{name};
  for (const std::string_view way : checked_ways) all.push_back(std::string(way) + name);
  return all;
}

}  // namespace tuos
