#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "events/json.hpp"

namespace tuos {

using Labels = std::vector<std::string>;

struct SeriesShape;

/// The labels in the body of an event with interval values.
class SeriesLabels {
 public:
  SeriesLabels(const SeriesShape& shape, std::string_view body);
  SeriesLabels(const SeriesLabels&) = delete;
  SeriesLabels& operator=(const SeriesLabels&) = delete;

  std::size_t rows() const { return rows_.size(); }
  /// The common labels, then the row's. Needs `labels` empty, or as this left them.
  void get(std::size_t row, Labels& labels) const;

 private:
  const SeriesShape& shape_;
  Json body_;
  const std::vector<Json>& rows_;
};

}  // namespace tuos
