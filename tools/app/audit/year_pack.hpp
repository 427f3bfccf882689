#pragma once

#include "events/json.hpp"
#include "tools/app/audit/checkpoint.hpp"
#include "tools/app/gate/session.hpp"

// An auditor's year as one zip: its tables, and the events that they follow from. docs/audit.md says what it proves.
namespace tuos {

constexpr const char* year_pack_format = "tuos-year-pack-1";

struct YearRequest {
  DateRange days;
  std::string seed;          ///< It draws the sample. Blank for the log's root.
  std::int64_t sample = 25;  ///< Of lines, and of receipts.
  std::int64_t runs = 1;     ///< How many runs the lines are drawn from. Each comes with all its inputs.
};

/// The proofs lead to the checkpoint's root if one is given, and otherwise to the root at the session's position.
Report create_year_pack(const Session& session, YearRequest request, const std::string& path,
                        const CheckpointSource& source);

/// Works every table out again from `proven`, the pack's own events. Throws Discrepancy if one differs.
Report check_year_pack(const Json& manifest, const ByName<std::string>& members, const LogView& proven, Report report);

}  // namespace tuos
