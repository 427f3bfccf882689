#include "events/series_events.hpp"

#include "domain/errors.hpp"

namespace tuos {
namespace {

template <class Number>
constexpr ValueColumn either_sign(std::string_view name, Number largest) {
  return {name, Number::decimals, -largest.units, largest.units};
}

template <class Enum>
constexpr ValueColumn codes(std::string_view name) {
  constexpr auto names = names_of(Enum{});
  return {name, 0, 0, static_cast<std::int64_t>(names.size()) - 1, {names.begin(), names.end()}};
}

template <class Number>
constexpr ValueColumn not_negative(std::string_view name, Number largest) {
  return {name, Number::decimals, 0, largest.units};
}

constexpr SeriesShape bilateral(EventType type, std::vector<EventType> superseded_by) {
  return {.type = type,
          .common_labels = {"seller", "buyer"},
          .row_labels = {"reference_node", "seller_node", "buyer_node"},
          .columns = {not_negative("mwh", largest_energy)},
          .replaces_group = true,
          .superseded_by = std::move(superseded_by)};
}

constexpr std::vector<SeriesShape> list_shapes() {
  const std::vector<ValueColumn> metered{either_sign("mwh", largest_energy), {"estimated", 0, 0, 1}};
  return {
      {.type = EventType::prices,
       .common_labels = {"publication"},
       .row_labels = {"node"},
       .columns = {either_sign("residual", Price{4 * largest_price.units}), either_sign("smp", largest_price),
                   either_sign("loss", largest_price), either_sign("congestion", largest_price),
                   either_sign("schedule_mw", largest_power), codes<PriceFlag>("flag"), codes<Region>("region")},
       .split_by = region_column},
      {.type = EventType::readings, .common_labels = {"node"}, .columns = metered},
      {.type = EventType::shared_meter, .common_labels = {"meter"}, .columns = metered},
      {.type = EventType::telemetry,
       .common_labels = {"node"},
       .columns = {either_sign("telemetry_mw", largest_power)}},
      {.type = EventType::notified_correction,
       .common_labels = {"node"},
       .columns = {either_sign("corrected_mwh", largest_energy)}},
      bilateral(EventType::contract, {EventType::declaration}),
      bilateral(EventType::declaration, {EventType::contract, EventType::nullification}),
      {.type = EventType::ordered_prices,
       .common_labels = {"node"},
       .columns = {either_sign("ordered_price", largest_price)}},
      {.type = EventType::reserve_prices,
       .common_labels = {"region"},
       .row_labels = {"reserve"},
       .columns = {either_sign("price", largest_price)}},
      {.type = EventType::reserve_schedule,
       .common_labels = {"node"},
       .row_labels = {"reserve"},
       .columns = {not_negative("scheduled_mw", largest_power), not_negative("contracted_mw", largest_power)}},
      {.type = EventType::transmission_right,
       .common_labels = {"holder"},
       .row_labels = {"sending_node", "receiving_node"},
       .columns = {not_negative("mwh", largest_energy),
                   either_sign("loss_differential", Fraction{static_cast<std::int64_t>(Fraction::one)})}},
      {.type = EventType::link_readings, .common_labels = {"link"}, .columns = {either_sign("mwh", largest_energy)}},
      {.type = EventType::link_schedule, .common_labels = {"link"}, .columns = {either_sign("flow_mw", largest_power)}},
      {.type = EventType::instructions,
       .common_labels = {"node"},
       .columns = {either_sign("instructed_mw", largest_power)}},
      {.type = EventType::must_run,
       .common_labels = {"node"},
       .row_labels = {"category"},
       .columns = {either_sign("instructed_mw", largest_power)},
       .replaces_group = true},
      {.type = EventType::reserve_results,
       .common_labels = {"publication", "region"},
       .row_labels = {"node", "reserve"},
       .columns = {not_negative("scheduled_mw", largest_power), either_sign("price", largest_price)}},
      {.type = EventType::non_compliance,
       .common_labels = {"node"},
       .row_labels = {"reserve"},
       .columns = {not_negative("undelivered_mw", largest_power)}},
      {.type = EventType::constrained_on,
       .common_labels = {"region"},
       .row_labels = {"node"},
       .columns = {either_sign("cleared_price", largest_price)}},
      {.type = EventType::average_prices,
       .common_labels = {"average"},
       .row_labels = {"area"},
       .columns = {either_sign("price", largest_price)}},
      {.type = EventType::regional_summary,
       .common_labels = {"region"},
       .row_labels = {"commodity"},
       .columns = {either_sign("requirement_mw", largest_power), either_sign("load_bid_mw", largest_power),
                   either_sign("curtailed_mw", largest_power), either_sign("losses_mw", largest_power),
                   either_sign("generation_mw", largest_power), either_sign("import_mw", largest_power),
                   either_sign("export_mw", largest_power)}},
      {.type = EventType::forecast, .common_labels = {"node"}, .columns = {either_sign("forecast_mw", largest_power)}},
      {.type = EventType::reserve_requirement,
       .common_labels = {"region"},
       .row_labels = {"reserve"},
       .columns = {not_negative("requirement_mw", largest_power)}},
      {.type = EventType::clearing,
       .common_labels = {"solved_on"},
       .row_labels = {"item", "name"},
       .columns = {either_sign("mw", Power{1000 * largest_power.units}),
                   either_sign("price", Price{1000 * largest_price.units}),
                   {"offer_event", 0, 0, INT64_MAX / 4}}},
  };
}
static_assert(std::ranges::is_permutation(list_shapes(), types_where<is_series>, {}, &SeriesShape::type));

}  // namespace

const SeriesShape* series_shape(EventType type) {
  static const std::vector<SeriesShape> shapes = list_shapes();
  for (const SeriesShape& shape : shapes) {
    if (shape.type == type) return &shape;
  }
  return nullptr;
}

std::string subject_of(const SeriesShape& shape, const SeriesRow& row) {
  std::string subject = joined(shape.group_of(*row.labels), " ");
  if (const auto column = shape.split_by) {
    subject.append(" ").append(shape.columns[*column].names.at(row.columns.at(*column, first_slot(row.slots))));
  }
  return subject;
}

Event series_event(const SeriesShape& shape, Date day, const std::vector<SeriesRow>& rows) {
  const std::size_t common = shape.common_labels.size();
  Json body = Json::object();
  for (std::size_t i = 0; i < common; ++i) body.set(shape.common_labels[i], (*rows.front().labels)[i]);
  Json listed = Json::array();
  BlockWriter block(rows.size(), shape.columns.size());
  for (const SeriesRow& row : rows) {
    // A row with one label is listed as that label, any other as an array of its labels.
    Json labels = Json::array();
    for (std::size_t i = common; i < row.labels->size(); ++i) labels.push((*row.labels)[i]);
    listed.push(shape.row_labels.size() == 1 ? Json(row.labels->back()) : std::move(labels));
    block.add_row(row.slots, row.columns);
  }
  body.set("rows", std::move(listed));
  return {.type = name_of(shape.type),
          .subject = subject_of(shape, rows.front()),
          .trading_day = day,
          .body = body.compact(),
          .block = block.finish()};
}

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

SeriesReader::SeriesReader(const SeriesShape& shape, const Event& event)
    : shape_(shape), listed_(shape, event.body), block_(event.block, listed_.rows(), shape.columns.size()) {
  labels_.reserve(shape.common_labels.size() + shape.row_labels.size());
}

bool SeriesReader::next() {
  if (next_row_ == listed_.rows()) return false;
  listed_.get(next_row_++, labels_);
  slots_ = &block_.next_row();
  for (std::size_t i = 0; i < shape_.columns.size(); ++i) {
    const ValueColumn& column = shape_.columns[i];
    if (block_.lowest(i) >= column.least && block_.highest(i) <= column.most) continue;
    for (const std::int64_t value : block_.values(i)) {
      if (value < column.least || value > column.most) throw Discrepancy("a stored {} is out of range", column.name);
    }
  }
  return true;
}

}  // namespace tuos
