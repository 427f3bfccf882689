#include "events/series_labels.hpp"

#include "events/series_events.hpp"

namespace tuos {

SeriesLabels::SeriesLabels(const SeriesShape& shape, std::string_view body)
    : shape_(shape), body_(Json::parse(body)), rows_(body_["rows"].items()) {}

void SeriesLabels::get(std::size_t row, Labels& labels) const {
  const std::size_t common = shape_.common_labels.size();
  labels.resize(std::min(labels.size(), common));
  while (labels.size() < common) labels.push_back(body_[shape_.common_labels[labels.size()]].text());
  if (shape_.row_labels.size() == 1) return labels.push_back(rows_[row].text());
  if (rows_[row].items().size() != shape_.row_labels.size()) ByteReader::malformed();
  for (const Json& label : rows_[row].items()) labels.push_back(label.text());
}

}  // namespace tuos
