#pragma once

#include "events/access_events.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// What the holder of a token may see (Rules 4.8.3, 5.3). Whatever is not allowed here is withheld.
class Viewer {
 public:
  /// Both must outlive it. Ownership is judged by the register as it now stands, for the day in question.
  Viewer(const Token& token, const LogView& now) : token_(token), now_(now), parties_(now.reference().parties) {}

  /// One that sees everything, as the user of a terminal does.
  explicit Viewer(const LogView& now);

  const Token& token() const { return token_; }
  bool is_operator() const { return token_.role == Role::market_operator; }
  /// The operator and the auditor see everything.
  bool is_staff() const { return token_.role == Role::market_operator || token_.role == Role::auditor; }

  bool sees_member(std::string_view member) const;
  bool sees_account(std::string_view account, Date day) const;
  bool sees_node(std::string_view node, Date day) const;
  bool sees_meter(const std::string& meter, Date day) const;
  bool sees(const Statement& statement) const { return sees_member(statement.member); }
  bool sees(const Dispute& dispute) const;
  bool sees(const Event& event) const;

 private:
  /// Whether the token is that member's own, and not its metering provider's.
  bool is_member(std::string_view member) const;

  const Token& token_;
  const LogView& now_;
  const Register& parties_;
};

}  // namespace tuos
