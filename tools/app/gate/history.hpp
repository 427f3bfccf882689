#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// What has happened to one thing, for its page.
class History {
 public:
  /// An entry with no event of its own, or with one that the reader may not open, has zero.
  void add(Moment at, const std::string& what, Position event = 0, const std::string& by = "",
           const std::string& reason = "");
  void add(const Event& event, const std::string& what, bool may_open = true);
  /// Each try at sending a letter. Why one failed is only for staff.
  void add_mailings(const LogView& now, Position letter, const std::string& member, bool for_staff);
  /// The voiding of an undated event, if it has one.
  void add_voiding(const LogView& now, Position target, const std::string& what);

  /// In order of time.
  void show_in(Report& report) const;

 private:
  std::multimap<Moment, std::vector<std::string>> entries_;
};

}  // namespace tuos
