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

/// Writes the terms of one posting as CSV.
class TermRows final : public WorkingSink {
 public:
  TermRows(std::string& out, const Posting& posting)
      : out_(out), used_(out.size()), posting_(posting), labels_(posting.rule->labels.size()) {}
  TermRows(const TermRows&) = delete;
  TermRows& operator=(const TermRows&) = delete;
  ~TermRows() override { out_.resize(used_); }

  void add(int slot, std::string_view when) {
    put(when);
    column_ = 0;
    events_.clear();
    posting_.describe(slot, *this);
    figures(posting_.term(slot).amount);
    // Most terms rest on the events of the one before.
    if (events_ != listed_) list_ = "," + event_list(listed_ = events_) + "\n";
    put(list_);
  }

  void text(std::string_view value) override {
    if (column_ >= labels_.size()) return put("," + std::string(value));
    Label& label = labels_[column_++];
    if (label.given != value) put_csv_text(label.written = ",", label.given = value);
    put(label.written);
  }

  void number(Wide units, int decimals) override {
    char* const at = room_for(1 + decimal_room);
    *at = ',';
    used_ += put_decimal(at + 1, units, decimals) - at;
  }

  void event(Position position) override { events_.push_back(position); }

 private:
  struct Label {
    std::string given;
    std::string written = ",";
  };

  char* room_for(std::size_t size) {
    constexpr std::size_t spare = 4096;
    if (used_ + size > out_.size()) out_.resize(used_ + size + spare);
    return &out_[used_];
  }

  void put(std::string_view bytes) { used_ += bytes.copy(room_for(bytes.size()), bytes.size()); }

  std::string& out_;
  std::size_t used_;
  const Posting& posting_;
  std::vector<Label> labels_;  ///< As the last term had them.
  std::size_t column_ = 0;
  std::vector<Position> events_;
  std::vector<Position> listed_;
  std::string list_ = ",\n";
};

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
  TermRows rows(out, posting);
  const std::size_t length = posting.rule->timeless ? date_length : std::string::npos;
  for_each_slot(posting.slots,
                [&](int slot) { rows.add(slot, std::string_view(interval_ends[slot]).substr(0, length)); });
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
