#pragma once

#include <string>
#include <vector>

#include "billing/statements/reconciliation.hpp"
#include "projections/log_view.hpp"

namespace tuos {

/// An issued run, and the same run worked out again from the events up to its own position, under its own calculation.
struct RecomputedRun {
  /// `inspect` sees each day with its workings, as in `LogView::settle`.
  RecomputedRun(const LogView& now, const RunId& id, const std::function<void(const SettledDay&)>& inspect = nullptr);

  /// Throws Discrepancy if there are any differences.
  void require_same() const;

  const Run issued;
  const LogView then;
  PeriodResult settled;
  RunBasis basis;
  /// In words. Empty if the run comes out exactly as it was issued.
  std::vector<std::string> differences;
};

}  // namespace tuos
