#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/advice.hpp"
#include "domain/decimal.hpp"
#include "domain/names.hpp"
#include "domain/text.hpp"
#include "tools/io/documents/chart.hpp"
#include "tools/io/documents/table.hpp"

namespace tuos {

enum class Format : std::uint8_t { table, csv, json };
constexpr auto names_of(Format /*tag*/) { return name_list("table", "csv", "json"); }

/// What a use case answers: one table for scripts, and sentences and tables for people.
struct Report {
  Report() = default;
  /// Begins with a table for scripts and people alike.
  explicit Report(Table table) { add(std::move(table)); }

  Table data;
  /// Written as it is in every format, in place of all else.
  std::optional<std::string> document;
  /// An outcome that the table does not show. In CSV and JSON it goes to standard error.
  Message notice;
  std::vector<Message> warnings;
  /// The work was a check, and something failed it.
  bool found_difference = false;
  bool depends_on_time = false;

  /// A table for scripts and people alike.
  void add(Table table) {
    parts_.push_back({"", std::nullopt, true});
    data = std::move(table);
  }
  void show(Table table, const std::string& title = "") { parts_.push_back({title, std::move(table)}); }
  /// Shown on document and on pages, and left out in a terminal.
  void draw(Chart chart) { parts_.push_back({chart.title, std::nullopt, false, std::move(chart)}); }
  void say(const Message& sentence) { parts_.push_back({sentence}); }
  void open_with(const Message& sentence) { parts_.insert(parts_.begin(), {sentence}); }
  /// A sentence that scripts must hear too, such as that nothing was recorded.
  void announce(const Message& sentence) {
    say(sentence);
    notice += notice.empty() ? sentence : " " + sentence;
  }
  /// Advice on the next step, which documents leave out.
  void advise(const Message& sentence) { parts_.push_back({.text = sentence, .is_advice = true}); }
  void drop_advice() {
    std::erase_if(parts_, [](const Part& part) { return part.is_advice; });
  }

  template <class Messages>
  void warn(const Messages& more) {
    warnings.insert(warnings.end(), more.begin(), more.end());
  }

  /// The warnings in plain words, for a document.
  std::vector<std::string> warning_texts() const;
  std::string text(Format format, const Message::Spelling& spelling = nullptr) const;

  /// A sentence, or a table or a chart with its title.
  struct Part {
    Message text;
    std::optional<Table> table;
    bool is_data = false;
    std::optional<Chart> chart;
    bool is_advice = false;
  };
  const std::vector<Part>& parts() const { return parts_; }
  /// Null for a sentence or a chart.
  const Table* table_of(const Part& part) const { return part.is_data ? &data : part.table ? &*part.table : nullptr; }

 private:
  std::vector<Part> parts_;
};

}  // namespace tuos
