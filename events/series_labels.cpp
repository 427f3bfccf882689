#include "events/series_labels.hpp"

#include "events/series_events.hpp"

namespace tuos {

SeriesLabels::SeriesLabels(const SeriesShape& shape, std::string_view body) : shape_(shape) {
  all_.reserve(shape.common_labels.size() + shape.row_labels.size());
  if (!scan(body)) parse(body);
}

bool SeriesLabels::scan(std::string_view body) {
  const auto skip = [&body](std::string_view text) {
    const bool there = body.starts_with(text);
    if (there) body.remove_prefix(text.size());
    return there;
  };
  const auto label = [&] {
    if (!skip("\"")) return false;
    const auto ends = [](unsigned char c) { return c == '"' || c == '\\' || c < ' '; };
    return skip(all_.emplace_back(body.begin(), std::ranges::find_if(body, ends))) && skip("\"");
  };
  const auto row = [&, count = shape_.row_labels.size()] {
    if (count == 1) return label();
    bool good = skip("[");
    for (std::size_t i = 0; i < count; ++i) good = good && (i == 0 || skip(",")) && label();
    return good && skip("]");
  };
  bool good = skip("{\"");
  for (const std::string_view name : shape_.common_labels)
    good = good && skip(name) && skip("\":") && label() && skip(",\"");
  good = good && skip("rows\":[");
  for (; good && (rows_ == 0 || skip(",")); ++rows_) good = row();
  return good && body == "]}";
}

void SeriesLabels::parse(std::string_view body) {
  parsed_ = Json::parse(body);
  const std::vector<Json>& rows = parsed_["rows"].items();
  rows_ = rows.size();
  all_.clear();
  for (const std::string_view name : shape_.common_labels) all_.emplace_back(parsed_[name].text());
  for (const Json& row : rows) {
    if (shape_.row_labels.size() == 1) {
      all_.emplace_back(row.text());
      continue;
    }
    if (row.items().size() != shape_.row_labels.size()) ByteReader::malformed();
    for (const Json& label : row.items()) all_.emplace_back(label.text());
  }
}

void SeriesLabels::get(std::size_t row, Labels& labels) const {
  const std::size_t common = shape_.common_labels.size();
  const std::size_t own = shape_.row_labels.size();
  labels.resize(std::min(labels.size(), common));
  while (labels.size() < common) labels.emplace_back(all_[labels.size()]);
  for (std::size_t i = 0; i < own; ++i) labels.emplace_back(all_[common + row * own + i]);
}

}  // namespace tuos
