#include "events/readable.hpp"

#include "events/series_events.hpp"

namespace tuos {
namespace {

Json readable_value(const SeriesShape& shape, const std::vector<Column>& columns, Interval interval) {
  const auto units = [&](std::size_t column) { return columns[column][interval.slot]; };
  Json value = Json::object({{"interval_end", interval.text()}});
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const ValueColumn& column = shape.columns[i];
    if (shape.type == EventType::prices && i == residual_column) {
      value.set("price", Price{units(i) + units(smp_column) + units(loss_column) + units(congestion_column)}.text());
    } else if (!column.names.empty()) {
      value.set(column.name, std::string(column.names.at(units(i))));
    } else if (column.most == 1) {
      value.set(column.name, units(i) == 1);
    } else {
      value.set(column.name, format_decimal(units(i), column.decimals));
    }
  }
  return value;
}

Json readable_block(const SeriesShape& shape, const Event& event) {
  Json rows = Json::array();
  std::vector<Column> columns(shape.columns.size());
  for (SeriesReader reader(shape, event); reader.next();) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      reader.each(i, [&](int slot, std::int64_t value) { columns[i][slot] = value; });
    }
    Json row = Json::object();
    for (std::size_t i = 0; i < shape.row_labels.size(); ++i) {
      row.set(shape.row_labels[i], reader.labels()[shape.common_labels.size() + i]);
    }
    Json values = Json::array();
    for_each_slot(reader.slots(),
                  [&](int slot) { values.push(readable_value(shape, columns, {event.trading_day.value(), slot})); });
    rows.push(std::move(row.set("values", std::move(values))));
  }
  return rows;
}

}  // namespace

Json readable(const Event& event, bool with_block) {
  Json json = Json::object({{"position", event.position},
                            {"batch", event.batch},
                            {"type", event.type},
                            {"version", event.version},
                            {"key", event.key},
                            {"subject", event.subject},
                            {"trading_day", event.trading_day ? Json(event.trading_day->text()) : Json()},
                            {"business_time", event.business_time.precise_text()},
                            {"recorded_time", event.recorded_time.precise_text()},
                            {"actor", event.actor},
                            {"reason", event.reason},
                            {"source_name", event.source.name},
                            {"source_sha256", to_hex(event.source.sha256)},
                            {"leaf_hash", to_hex(leaf_hash(event))},
                            {"body", Json::parse(event.body)}});
  if (event.block.empty() || !with_block) return json;
  const SeriesShape* shape = series_shape(type_of(event));
  json.set("block", shape != nullptr ? readable_block(*shape, event) : to_hex(event.block));
  return json;
}

}  // namespace tuos
