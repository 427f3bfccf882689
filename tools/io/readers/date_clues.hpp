#pragma once

#include <optional>
#include <string_view>

#include "tools/io/readers/date_spellings.hpp"

namespace tuos {

/// The operator writes the month first, but a program that saves its file again may not. Where no single date shows
/// the order, these clues may: a date in the file's name, how close together its days lie, and whether it is still
/// laid out as the operator left it.
class DateClues {
 public:
  /// `original_header` says that the header still ends in the operator's comma.
  DateClues(std::string_view file_name, bool original_header);

  /// Takes note of a cell that is a date in both orders, be it the same one or not.
  void see(std::string_view text, Date month_first, Date day_first);

  /// Whether some clue says that the month is first, and none says otherwise.
  bool bear_out_month_first() const;
  /// Whether the layout is the operator's, and the name or the days agree with it.
  bool prove_month_first() const;

 private:
  std::optional<DateOrder> by_name() const;
  std::optional<DateOrder> by_closeness() const;
  bool any_says(DateOrder order) const { return by_name() == order || by_closeness() == order; }

  DateRange named_{eternity, dawn};
  DateRange month_first_{eternity, dawn};
  DateRange day_first_{eternity, dawn};
  bool original_header_;
  bool original_spelling_ = true;
};

}  // namespace tuos
