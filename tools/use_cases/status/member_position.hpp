#pragma once

#include "projections/snapshot.hpp"
#include "tools/documents/paper.hpp"

namespace tuos {

/// What a member owes and is owed and by when, its exposure, and the notices that it has still to meet.
struct MemberPosition {
  MemberPosition(const Snapshot& snapshot, const std::string& member, Moment at);

  Paper::Headline headline;
  Report report;
};

/// Where an issued statement stands now: as it was printed, unless some or all of it has been settled since.
Paper::Headline amount_still_due(const Snapshot& snapshot, const Run& run, const Statement& statement, Moment at);

}  // namespace tuos
