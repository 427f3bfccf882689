#include "tools/io/documents/supporting_data.hpp"

namespace tuos {
namespace {

constexpr std::size_t date_length = 10;

std::string substitute(const Rule& rule, const std::function<std::string(std::size_t figure)>& text_of) {
  std::string formula(rule.formula);
  for (std::size_t i = 0; i < rule.figures.size(); ++i) {
    const std::string name = fmt::format("{{{}}}", rule.figures[i]);
    for (auto at = formula.find(name); at != std::string::npos; at = formula.find(name)) {
      formula.replace(at, name.size(), text_of(i));
    }
  }
  return formula;
}

}  // namespace

Table supporting_columns(const Rule& rule) {
  std::vector<TableColumn> columns{{rule.timeless ? "day" : "interval_end"}};
  for (const std::string_view label : rule.labels) columns.push_back({std::string(label)});
  for (const std::string_view figure : rule.figures) columns.push_back({std::string(figure), Cells::decimal});
  columns.insert(columns.end(), {{"amount", Cells::decimal}, {"events"}});
  return Table(std::move(columns));
}

Table supporting_table(const Posting& posting, const Curve<std::string>& interval_ends) {
  Table table = supporting_columns(*posting.rule);
  for_each_slot(posting.slots, [&](int slot) {
    auto [row, events] = posting.working(slot);
    row.insert(row.begin(), interval_ends[slot].substr(0, posting.rule->timeless ? date_length : std::string::npos));
    row.insert(row.end(), {posting.term(slot).amount.text(), event_list(events)});
    table.add(std::move(row));
  });
  return table;
}

void put_supporting_rows(std::string& out, const Posting& posting, const Curve<std::string>& interval_ends) {
  for_each_slot(posting.slots, [&](int slot) {
    const Working working = posting.working(slot);
    out.append(interval_ends[slot], 0, posting.rule->timeless ? date_length : std::string::npos);
    for (std::size_t i = 0; i < working.values.size(); ++i) {
      out += ',';
      if (i < posting.rule->labels.size()) {
        put_csv_text(out, working.values[i]);
      } else {
        out += working.values[i];
      }
    }
    out.append(",")
        .append(posting.term(slot).amount.text())
        .append(",")
        .append(event_list(working.events))
        .append("\n");
  });
}

std::string worked_formula(const Rule& rule, const Working& working) {
  return substitute(rule, [&](std::size_t figure) {
    const std::string& value = working.values.at(rule.labels.size() + figure);
    return value.starts_with('-') ? "(" + value + ")" : value;
  });
}

std::string general_formula(const Rule& rule) {
  return substitute(rule, [&](std::size_t figure) { return std::string(rule.figures[figure]); });
}

std::string term_item(const Rule& rule, const Working& working) {
  std::vector<std::string> labels(working.values.begin(), working.values.begin() + std::ssize(rule.labels));
  std::erase(labels, "");
  return joined(labels, " ");
}

std::string event_list(const std::vector<Position>& events) {
  std::string list;
  for (const Position position : events) {
    if (position != 0) list.append(list.empty() ? "" : " ").append(std::to_string(position));
  }
  return list;
}

}  // namespace tuos
