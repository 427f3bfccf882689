#pragma once

#include "domain/register.hpp"
#include "domain/run.hpp"
#include "events/access_events.hpp"

namespace tuos {

/// What the holder of a token may see (Rules 4.8.3, 5.3). Whatever is not allowed here is withheld.
class Viewer {
 public:
  /// Both must outlive it. Ownership is judged by the register as it now stands, for the day in question.
  Viewer(const Token& token, const Register& parties) : token_(token), parties_(parties) {}

  /// The operator and the auditor see everything.
  bool is_staff() const { return token_.role == Role::market_operator || token_.role == Role::auditor; }

  bool sees_member(std::string_view member) const;
  bool sees_account(std::string_view account, Date day) const;
  bool sees_node(std::string_view node, Date day) const;
  bool sees(const Statement& statement) const { return sees_member(statement.member); }
  bool sees(const Event& event) const;

 private:
  bool sees_meter(const std::string& meter, Date day) const;
  bool is_party(const Event& event, const char* first, const char* second, Date day) const;

  const Token& token_;
  const Register& parties_;
};

}  // namespace tuos
