#pragma once

#include "billing/comparison/comparison.hpp"
#include "tools/app/own_bill/reconcile.hpp"
#include "tools/io/stated/exported_statement.hpp"

namespace tuos {

/// Reads the stated figures, settles ours, and decides which lines can be compared.
class ComparedPeriod {
 public:
  ComparedPeriod(const LogView& view, const ReconcileRequest& request);

  Comparison comparison;
  std::optional<OwnPeriod> own;
  /// Lines that are stated and that we cannot work out: account, charge, their amount, and any estimate of ours.
  Table set_aside{{"account"}, {"charge"}, {"theirs", Cells::decimal}, {"our_estimate", Cells::decimal}};
  std::vector<Message> warnings;
  std::optional<std::pair<RunId, Moment>> exported;  ///< The run of an export, and when it was issued.

  /// Whether every line of both sides was compared, tax included.
  bool covers_total() const;
  /// Statements whose total is not the sum of their lines: the account, and that sum less the total.
  std::vector<std::pair<std::string, Money>> wrong_totals;

 private:
  void settle_ours();
  void compare_file();
  void compare_export();
  void compare(StatedFigures& stated);
  void choose_lines(StatedFigures& stated);
  void caution_layout(const StatedFigures& stated);
  void compare_unstated_accounts();
  bool can_compute(const std::string& account, Charge charge) const;
  void check_total(const ExportedStatement& statement);

  const LogView& now_;
  const ReconcileRequest& request_;
  Lines ours_;  ///< By account.
  std::vector<Date> days_;
  std::set<std::string> stated_accounts_;
  std::set<std::string> others_;  ///< Stated accounts that are not asked about.
  std::set<Charge> stated_charges_{Charge::energy, Charge::contracts};
  std::set<Charge> unstated_charges_;
};

}  // namespace tuos
