#pragma once

#include <functional>

#include "billing/comparison/stated_figures.hpp"
#include "billing/statements/reconciliation.hpp"
#include "tools/io/stated/stated_file.hpp"

namespace tuos {

/// One account's folder from `statement export`, as its files tell it.
struct ExportedStatement {
  std::string folder;
  std::string number;
  std::string account;
  RunId run;
  Moment issued;
  int calculation = current_calculation;
  bool has_releases = false;  ///< Whether its allocation includes trade of earlier periods.
  std::map<Charge, Line> lines;
  Money total;
  std::map<Charge, Reconciled> reconciliation;  ///< Each `line` holds the amount that this file gives.

  std::string file(std::string_view name) const { return folder + "/" + std::string(name); }
  /// The rules whose supporting data it has, in order of name.
  std::vector<const Rule*> rules() const;
};

/// The statement in a folder, or those in its subfolders, in order of account. Refuses any that cannot be read.
std::vector<ExportedStatement> read_export(const std::string& folder);

/// Visits a rule's supporting data. A row has the time, the rule's labels, its figures and `amount`, in that order.
void read_supporting_data(const ExportedStatement& statement, const Rule& rule, Problems& problems,
                          const std::function<void(Row& row, Interval interval)>& visit);

/// Adds the whole period as the statement has it: for an adjustment, with what was billed before.
void add_stated(const ExportedStatement& statement, const StatedScope& scope, StatedFigures& figures);

}  // namespace tuos
