#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "events/json.hpp"

namespace tuos {

using Labels = std::vector<std::string>;

struct SeriesShape;

/// The labels in the body of an event with interval values. The body must outlive it.
class SeriesLabels {
 public:
  SeriesLabels(const SeriesShape& shape, std::string_view body);
  SeriesLabels(const SeriesLabels&) = delete;
  SeriesLabels& operator=(const SeriesLabels&) = delete;

  std::size_t rows() const { return rows_; }
  /// The common labels, then the row's. Needs `labels` empty, or as this left them.
  void get(std::size_t row, Labels& labels) const;

 private:
  /// False unless the body is exactly as we write it, with nothing escaped. Nearly all are.
  bool scan(std::string_view body);
  void parse(std::string_view body);

  const SeriesShape& shape_;
  Json parsed_;
  std::vector<std::string_view> all_;  ///< The common ones, then each row's.
  std::size_t rows_ = 0;
};

}  // namespace tuos
