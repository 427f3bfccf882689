#pragma once

#include "tools/app/gate/session.hpp"

namespace tuos {

/// Who takes a step.
struct Identity {
  /// The turn gives the database login.
  Identity(const Session& session, WritersTurn& turn);

  /// "token NAME" or "login ROLE". Empty for one who has no token, and a login that is shared.
  std::string person;
  /// What the log records: the person, or else the caller's own word, which never looks like one.
  std::string actor;
  bool has_bad_token = false;
};

/// The person that an event's actor names, or empty if it is the caller's own word.
std::string person_in(const std::string& actor);
/// Without "token" or "login", so that one who has both under one name is one person.
std::string bare_name(const std::string& person);
/// The actors that go by a name, checked or not.
std::vector<std::string> actors_named(const std::string& name);

}  // namespace tuos
