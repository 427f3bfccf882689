#pragma once

#include <forward_list>
#include <optional>
#include <string>
#include <vector>

#include "domain/day_inputs.hpp"
#include "domain/interval.hpp"
#include "domain/office_records.hpp"
#include "domain/units.hpp"
#include "tools/io/readers/convention.hpp"
#include "tools/io/readers/csv_reader.hpp"
#include "tools/io/readers/date_clues.hpp"
#include "tools/io/readers/date_spellings.hpp"
#include "tools/io/readers/limits.hpp"
#include "tools/io/readers/number_spellings.hpp"
#include "tools/io/readers/short_decimal.hpp"

namespace tuos {

/// How long a time each row of a meter's upload is for.
enum class MeterInterval : std::uint8_t { five_minutes, quarter_hour };
constexpr auto names_of(MeterInterval /*tag*/) { return name_list("5", "15"); }

/// What the user said about the files, where they could be read in more than one way, and how large they may be.
struct ReadOptions {
  std::string encoding;
  std::optional<DateOrder> date_order;
  std::optional<DecimalMark> decimal_mark;
  Limits limits;
  std::optional<Publication> publication;       ///< Of prices, in place of what their files' names say.
  std::optional<MeterInterval> meter_interval;  ///< For the meters whose rows do not show it.
  std::function<const ByName<Recorded<BankLayout>>&()> bank_layouts;  ///< Optional. Any thread may ask for them.
  bool is_our_own = false;  ///< Tuos wrote the file, so an apostrophe before a formula is no part of the text.
};

/// Where a file has one of the columns that its kind knows.
struct Heading {
  std::string_view name;
  int place = -1;  ///< Negative if the file lacks it.
};

/// Letter case, spaces, hyphens and underscores do not tell headings apart.
std::string plain_heading(std::string_view heading);

/// A cell without the apostrophe that keeps it from being a formula in our own CSV.
std::string_view unguarded(std::string_view cell);

/// The current row of a file, read as typed values. A cell that cannot be read adds a problem, makes `ok()` false and
/// gives a placeholder, so that one pass finds every fault.
class Row {
 public:
  Row(const CsvReader& csv, std::vector<Heading> headings, std::string file, const ReadOptions& options,
      Problems& problems);

  /// A column, by its name or by its index among the kind's columns.
  struct Field {
    Field(int number) : index(number) {}
    Field(const char* text) : name(text) {}
    int index = -1;
    const char* name = nullptr;
  };

  /// For a kind that is published with the month first: lets these clues settle the order of its dates.
  void use_clues(const DateClues& clues) { date_clues_ = clues; }

  void begin() {
    quick_numbers_ = point_shown_ && csv_.is_simple();
    ok_ = true;
    if (!normal_ids_.empty()) normal_ids_.clear();
  }
  bool ok() const { return ok_; }
  long line() const { return csv_.line(); }
  std::size_t rounded() const { return rounded_; }
  void note_rounded() { ++rounded_; }
  /// The first line whose 00:00 follows the late evening of the same date, and so may mean that day's end; or zero.
  long doubtful_midnight() const { return doubtful_midnight_; }
  void fail(Field field, const Message& cause, Finder finder = Finder::current());
  /// Adds the problems that only the whole file shows.
  void finish();

  bool has(Field field) const { return heading(field).place >= 0; }
  [[gnu::always_inline]] std::string_view cell(Field field) const {
    const auto place = static_cast<std::size_t>(heading(field).place);
    return place < csv_.cells().size() ? csv_.cells()[place] : std::string_view();
  }

  /// How many of the kind's columns hold a value, counting no further than `enough`. R writes NA for none.
  std::size_t filled(std::size_t enough) const;
  /// Whether the row is only a word such as EOF, even if an index was put before it or its column was moved.
  bool is_mark(std::string_view word) const {
    const bool plainly_full = first_place_ == 0 && std::min(cell(0).size(), cell(1).size()) > 2;
    return plainly_full ? same_letters(csv_.cells().front(), word) : holds_mark(word);
  }

  /// Valid until the next row.
  [[gnu::always_inline]] std::string_view id(Field field) {
    const std::string_view value = cell(field);
    return csv_.is_simple() && !value.empty() && value.size() <= 32 && value[0] != '\'' ? value : checked_id(field);
  }
  [[gnu::always_inline]] std::string_view optional_id(Field field) {
    return cell(field).empty() ? std::string_view() : id(field);
  }
  std::string text(Field field);
  /// Blank is no.
  [[gnu::always_inline]] bool yes(Field field) { return !cell(field).empty() && says_yes(field); }
  /// These two, and the intervals, must be plausible.
  Moment moment(Field field);
  Date day(Field field) { return day_in(field, true); }
  /// For the end of a range, where 1900 or 2999 may well stand for none.
  Date day_or(Field field, Date blank) { return cell(field).empty() ? blank : day_in(field, false); }
  /// The columns `from` and `to`.
  DateRange days();
  [[gnu::always_inline]] Interval interval(Field field) {
    const std::string_view value = cell(field);
    const int expected = last_slot_ + step_ == slots_per_day ? 0 : last_slot_ + step_;
    const auto& [text, known] = known_times_[expected];
    if (value.empty() || !same_cell(value, text)) return interval_in(value, field);
    last_slot_ = expected;
    return known;
  }
  /// From a date and a time of day in two cells.
  Interval interval(Field date, Field time) {
    return interval_in(std::string(cell(date)).append(" ").append(cell(time)), time);
  }
  /// The cell with a number in it written plainly.
  std::string plain(Field field);

  /// Pesos with all their decimals.
  Exact exact(Field field);

  template <class Number>
  [[gnu::always_inline]] Number number(Field field, Number largest) {
    // In a simple record, a plain number can tell nothing new once a decimal point has been seen.
    if (quick_numbers_) {
      const std::optional<std::int64_t> quick = short_decimal<Number::decimals>(cell(field));
      if (quick && std::abs(*quick) <= largest.units) return {*quick};
    }
    return {units(field, Number::decimals, largest.units)};
  }

  template <class Number>
  [[gnu::always_inline]] Number unsigned_number(Field field, Number largest) {
    const Number value = number(field, largest);
    if (value.negative()) refuse_negative(field);
    return value;
  }

  template <class Choice>
  [[gnu::always_inline]] Choice choice(Field field) {
    const std::string_view value = cell(field);
#pragma GCC unroll 4
    for (std::size_t i = 0; i < all_names<Choice>.size(); ++i) {
      if (same_cell(value, all_names<Choice>[i])) return static_cast<Choice>(i);
    }
    return loose_choice<Choice>(field);
  }

 private:
  template <class Choice>
  [[gnu::noinline]] Choice loose_choice(Field field) {
    const auto chosen = named<Choice>(cell(field));
    if (!chosen) fail(field, in_quotes(cell(field)) + " is not one of " + joined(names_of(Choice{})));
    return chosen.value_or(Choice{});
  }

  [[gnu::always_inline]] const Heading& heading(Field field) const {
    return field.name == nullptr ? headings_[field.index] : find(field.name);
  }
  const Heading& find(std::string_view name) const;
  bool holds_mark(std::string_view word) const;
  std::string_view text_cell(Field field) const { return is_our_own_ ? unguarded(cell(field)) : cell(field); }
  std::string_view checked_id(Field field);
  bool says_yes(Field field);
  void refuse_negative(Field field);
  void require_plausible(Date day, std::string_view value, Field field);
  Date day_in(Field field, bool is_bounded);
  Moment moment_in(std::string_view value, Field field);
  Interval interval_in(std::string_view value, Field field);
  std::int64_t units(Field field, int decimals, std::int64_t largest);
  Problem problem(Field field, const Message& cause, Finder finder = Finder::current()) const;

  const CsvReader& csv_;
  std::vector<Heading> headings_;
  std::string file_;
  Problems& problems_;
  std::size_t first_place_ = SIZE_MAX;  ///< Of the kind's columns.
  Convention<DateOrder> date_order_;
  std::optional<DateClues> date_clues_;
  Convention<DecimalMark> decimal_mark_;
  /// In a file split at commas, a plain number is read as it stands unless the user says otherwise.
  bool trust_points_;
  bool is_our_own_;
  bool point_shown_ = false;
  bool quick_numbers_ = false;
  bool ok_ = true;
  std::size_t rounded_ = 0;
  long doubtful_midnight_ = 0;
  std::forward_list<std::string> normal_ids_;
  std::vector<std::pair<std::string, Interval>> known_times_{slots_per_day};  ///< The last that was read of each slot.
  int last_slot_ = 0;
  int step_ = 0;  ///< A file goes through the nodes of an interval, or through the intervals of a node.
};

}  // namespace tuos
