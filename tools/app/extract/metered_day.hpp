#pragma once

#include "tools/app/access/viewer.hpp"

namespace tuos {

/// A day's flows as settlement takes them, at the metered nodes that a viewer may see. A node's part of a shared meter
/// is that node's own reading, but a notified correction counts only for those who may see it.
class MeteredDay {
 public:
  /// The view must outlive it.
  MeteredDay(const LogView& view, const Viewer& viewer, Date day);

  std::vector<const NodeDay*> nodes;  ///< In order of name.
  /// Nodes and meters that have readings but are not registered on the day.
  std::vector<std::string> unregistered;

 private:
  std::unique_ptr<const MarketDay> market_;
};

}  // namespace tuos
