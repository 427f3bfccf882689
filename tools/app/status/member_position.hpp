#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/document.hpp"

namespace tuos {

/// What a member owes and is owed and by when, its exposure, and the notices that it has still to meet.
struct MemberPosition {
  MemberPosition(const LogView& view, const std::string& member, Moment at);

  Document::Headline headline;
  Report report;
};

/// Where an issued statement stands now: as it was printed, unless some or all of it has been settled since.
Document::Headline amount_still_due(const LogView& view, const Run& run, const Statement& statement, Moment at);

}  // namespace tuos
