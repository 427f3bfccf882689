#pragma once

#include <cstring>
#include <span>
#include <string>
#include <vector>

#include "domain/day_inputs.hpp"
#include "events/block.hpp"
#include "events/event.hpp"
#include "events/json.hpp"

// The events that carry interval values. All share one shape. A series is named by a list of labels. The first few
// are common to the event and stand in its body; the rest are listed under "rows", one for each row of the block.

namespace tuos {

using Labels = std::vector<std::string>;

struct ValueColumn {
  std::string_view name;
  int decimals = 0;
  std::int64_t least = 0;
  std::int64_t most = 0;
  std::vector<std::string_view> names;  ///< For a column of codes, what each stands for.
};

struct SeriesShape {
  EventType type;
  std::vector<std::string_view> common_labels;
  std::vector<std::string_view> row_labels;
  std::vector<ValueColumn> columns;
  /// Whether an event replaces, in the intervals it covers, all rows with its common labels and not only its own.
  bool replaces_group = false;
  /// A column of codes by which a large submission is cut into several events.
  std::optional<std::size_t> split_by;
  /// Other types whose events for the same group take the place of this type's.
  std::vector<EventType> superseded_by;

  /// The common labels among those of a series.
  Labels group_of(const Labels& labels) const { return {labels.begin(), labels.begin() + std::ssize(common_labels)}; }
};

/// Null for a type that carries no interval values.
const SeriesShape* series_shape(EventType type);

/// The columns of a `prices` event. The price itself is the sum of the first four, which makes the residual tiny.
enum PriceColumn : std::uint8_t {
  residual_column,
  smp_column,
  loss_column,
  congestion_column,
  schedule_column,
  flag_column,
  region_column
};

struct SeriesRow {
  const Labels* labels = nullptr;  ///< Common labels, then row labels.
  SlotSet slots;
  ColumnsView columns;
};

/// What an event with this row is about. Rows with the same subject and common labels go in one event.
std::string subject_of(const SeriesShape& shape, const SeriesRow& row);

/// Needs at least one row.
Event series_event(const SeriesShape& shape, Date day, const std::vector<SeriesRow>& rows);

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

/// Walks the rows of an event, checking every value against its column's limits.
class SeriesReader {
 public:
  SeriesReader(const SeriesShape& shape, const Event& event);

  bool next();
  const Labels& labels() const { return labels_; }
  const SlotSet& slots() const { return *slots_; }

  /// One for each of the current row's slots.
  std::span<const std::int64_t> values(std::size_t column) const { return block_.values(column); }
  std::int64_t first_value(std::size_t column) const { return values(column).front(); }

  /// True only if all of the column's values in the current row are zero.
  bool is_zero(std::size_t column) const { return block_.lowest(column) == 0 && block_.highest(column) == 0; }

  /// Calls `store(slot, value)` for each value of the column in the current row.
  template <class Store>
  void each(std::size_t column, const Store& store) const {
    const std::int64_t* value = block_.values(column).data();
    for_each_slot(*slots_, [&](int slot) { store(slot, *value++); });
  }

  template <class Number>
  void copy(std::size_t column, Curve<Number>& curve) const {
    static_assert(sizeof curve == sizeof(Column) && std::is_trivially_copyable_v<Number>);
    if (const auto values = block_.values(column); values.size() == slots_per_day) {
      std::memcpy(static_cast<void*>(curve.data()), values.data(), values.size_bytes());
    } else {
      each(column, [&](int slot, std::int64_t value) { curve[slot].units = value; });
    }
  }

 private:
  const SeriesShape& shape_;
  SeriesLabels listed_;
  std::size_t next_row_ = 0;
  BlockReader block_;
  Labels labels_;
  const SlotSet* slots_ = nullptr;
};

}  // namespace tuos
