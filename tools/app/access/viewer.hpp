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

  /// A member's affairs, and those of its accounts and nodes, are its own: no provider or indirect member sees them.
  bool sees_member(std::string_view member) const;
  bool sees_account(std::string_view account, Date day) const;
  bool sees_trading_at(std::string_view node, Date day) const;

  /// The node's readings.
  bool sees_node(std::string_view node, Date day) const;
  /// What the meter measured as a whole, and its entry in the metering register.
  bool sees_meter(const std::string& meter, Date day) const;
  /// The same on at least one of these days.
  bool sees_meter_within(const std::string& meter, DateRange days) const;

  bool sees(const Statement& statement) const { return sees_member(statement.member); }
  bool sees(const Dispute& dispute) const;
  bool sees(const Event& event) const;

 private:
  bool is_for(std::string_view party) const;
  /// Whether the node's account is one of those that the token is for.
  bool holds(const Node& node, Date day) const;
  /// Whether the node's readings go into the quantity of such an account.
  bool is_settled_by(const Node& node, Date day) const;
  /// Whether the entry names the token's party in the token's role.
  bool serves(const MeteringPoint* point) const;

  const Token& token_;
  const LogView& now_;
  const Register& parties_;
};

}  // namespace tuos
