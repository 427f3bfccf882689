#pragma once

#include "tests/laws/drawn_steps.hpp"

namespace tuos::testing {

/// A step that bears on what is billed, with what another history may leave out or do otherwise.
struct BillingStep {
  enum class Kind : std::uint8_t { setting, accounts, plain, hold, exemption };

  Command command;
  Kind kind = Kind::plain;
};

/// Five months of a market: its timetable, its members' payments, and steps drawn from the table of operations.
class MarketHistory {
 public:
  /// Is told of each step of the history after it was tried, with the books before it.
  using Watcher = std::function<void(const Command&, const Answer&, const LogView& before)>;

  explicit MarketHistory(std::uint64_t seed);

  /// Goes on to a time, or to its end, at which every period is billed as it then settles.
  void run_until(Moment until, const Watcher& watcher);
  /// Whether all that the paying member has paid by now is entered.
  bool is_up_to_date() const { return unentered_ == 0; }
  /// Everybody pays, and all is paid out.
  void settle_everything();

  static Moment start();
  static Moment end();

  Random random;
  Features features;
  MarketFacts facts;
  BackOffice office;
  Moment now;
  std::vector<BillingStep> billing;
  std::set<std::string> accepted;  ///< The names of the operations.

 private:
  void plan(Moment at, std::function<void()> step);
  Moment any_time(Moment from, int days);
  Answer take(const Command& command);
  void take_billing(Command command, BillingStep::Kind kind = BillingStep::Kind::plain);
  void plan_import(Moment at, std::string csv, BillingStep::Kind kind = BillingStep::Kind::plain);
  void plan_register();
  void plan_period(Period period);
  void plan_corrections();
  void draw_step(const std::string& name);
  void adjust(Period period, const std::string& dispute = "");
  void pay_carelessly();
  void plan_own_payments();
  void pay_in_time(Money total);
  void restore_needless_drawdown();

  std::multimap<Moment, std::function<void()>> planned_;
  const Watcher* watcher_ = nullptr;
  std::set<Position> seen_runs_;
  Money paid_in_time_;
  int unentered_ = 0;
  int receipts_ = 0;
};

}  // namespace tuos::testing
