#pragma once

#include "tools/app/dispatch/clearing_tables.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/dispatch/market_reader.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct ClearingOutput {
  std::optional<ClearingTable> table;  ///< By default the nodes, and for people a summary as well or instead.
  bool for_people = false;
  std::string folder;  ///< For the charts, or empty.
};

struct ClearRequest {
  Date day;
  std::optional<Interval> interval;
  bool record = false;
  std::string reason;
  ClearingOutput output;
};

/// Solves a day or one of its intervals (Rules 3.6). To record, it solves while holding the writer's lock, so the
/// result follows from the whole log before it.
Report clear_market(const Session& session, const ClearRequest& request);

enum class Outlook : std::uint8_t { hour_ahead, day_ahead, week_ahead };

/// The projection as made at a time (Rules 3.7.1 to 3.7.4). It is never recorded.
Report project_market(const LogView& view, Outlook outlook, LoadScenario scenario, Moment at,
                      const ClearingOutput& output);

/// The check that needs no solver. It exits 3 on a finding.
Report dispatch_findings(const LogView& view, Date day);

Report list_network(const LogView& view, Date day);

}  // namespace tuos
