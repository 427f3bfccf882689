#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domain/charge.hpp"
#include "domain/holds.hpp"
#include "domain/moment.hpp"
#include "domain/period.hpp"
#include "domain/provenance.hpp"

namespace tuos {

enum class RunKind : std::uint8_t { preliminary, final, adjustment };
constexpr auto names_of(RunKind /*tag*/) { return name_list("preliminary", "final", "adjustment"); }

/// `2026-06-P1`, `2026-06-F` or `2026-06-A1`. The final after a withdrawn one is `2026-06-F2`, and that of the
/// reserve market `2026-06-RF`.
struct RunId {
  Period period;
  RunKind kind = RunKind::preliminary;
  int sequence = 1;  ///< Among the period's runs of this kind in its market.
  Market market = Market::energy;

  Cycle cycle() const { return {period, market}; }
  static std::optional<RunId> parse(std::string_view text);
  std::string suffix() const;
  std::string text() const { return period.text() + "-" + suffix(); }
  auto operator<=>(const RunId&) const = default;
};

/// The version of the formulas by which new runs, payouts, notices and other acts are decided. docs/architecture.md
/// says how to raise it.
constexpr int current_calculation = 3;

/// What was decided when a run was issued. With the log up to `position` it determines the whole run.
struct RunOrder {
  RunId id;
  Position position = 0;
  std::string root;  ///< Of the log at `position`, in hexadecimal.
  int calculation = 0;
  Moment issued;
  std::string dispute;  ///< The dispute that an adjustment follows, or empty.
  bool bears_interest = false;
  std::string reason;
  std::string override_reason;  ///< Why it was issued outside its window, or empty.
  bool given = false;  ///< Whether another system billed it. It is then a fact, and nothing here can recompute it.

  bool operator==(const RunOrder&) const = default;
};

struct InterestTerms {
  Percent rate;  ///< A year.
  int days = 0;
  int year_days = 0;

  bool operator==(const InterestTerms&) const = default;
};

struct Statement {
  std::string number;
  std::string account;
  std::string name;
  std::string member;
  std::map<Charge, Line> lines;
  Money sales;  ///< The part of its pooled lines that the allocation takes as sales; on an adjustment, the change.
  bool in_mindanao = false;  ///< Whether all its nodes lie in a separately settled Mindanao (Rules 10.5.3).
  /// What makes up its line `held`, by order. On an adjustment, this and the next two are the change.
  ByName<OnHold> holds;
  Money held_tax;      ///< The part of its VAT and withholding tax that is due to holds.
  Money released_tax;  ///< The part that is due to releases.

  Party party() const { return {account, member}; }
  Money total() const;
  bool operator==(const Statement&) const = default;
};

/// An issued run. It never changes.
struct Run {
  RunOrder order;
  std::string rulebook;
  Moment due;   ///< When members pay. For a preliminary, when they will pay on the final.
  Date payout;  ///< When members are paid.
  std::optional<InterestTerms> interest;
  std::vector<Statement> statements;  ///< In order of party.

  Lines lines() const;
  /// One for each member that it bills for the account.
  std::vector<const Statement*> statements_of(std::string_view account) const;
  bool operator==(const Run&) const = default;
};

}  // namespace tuos
