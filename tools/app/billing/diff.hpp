#pragma once

#include <optional>

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct DiffRequest {
  RunId from;
  std::optional<RunId> to;  ///< Empty for the period as it settles now.
  std::string account;      ///< If given, only its lines, and then also the terms that changed.
};

/// What changed between two states of billing, by account and charge, and which events caused each part of it.
/// A final or an adjustment stands for all that was billed up to and with it, interest aside.
Report diff_report(const LogView& view, const DiffRequest& request);

}  // namespace tuos
