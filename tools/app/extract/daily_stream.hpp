#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/row_stream.hpp"

namespace tuos {

/// Gives a few rows, such as one node's day.
using RowPiece = std::function<void(const RowVisitor&)>;

template <class... Texts>
void give_row(const RowVisitor& visit, const Texts&... cells) {
  visit(std::array{std::string_view(cells)...});
}

/// In order. It may leave out the days on which the log has no event.
std::vector<Date> days_to_read(const LogView& view, DateRange days);

/// A day's inputs of only these types, from the events for which `wanted` holds, if that is given.
DayInputs some_inputs(const LogView& view, Date day, const std::vector<EventType>& types,
                      const std::function<bool(const Event&)>& wanted = nullptr);

/// A stream that works out one trading day at a time, and warns of the days that gave no row.
class DailyStream : public RowStream {
 public:
  bool next(const RowVisitor& visit) final;
  std::vector<Message> warnings() const override;

 protected:
  /// `what` names its rows, in the plural. It is empty if a day with none is nothing to warn of.
  DailyStream(const LogView& view, DateRange days, std::string what);

  /// The day's pieces, in order. They may point into what the stream holds until it is asked for the next day's.
  virtual std::vector<RowPiece> pieces_of(Date day) = 0;
  const LogView& view() const { return view_; }
  /// Of the day in hand.
  const std::string& interval_end(int slot) const { return ends_[slot]; }

 private:
  LogView view_;
  DateRange range_;
  std::string what_;
  std::vector<Date> days_;
  std::size_t next_day_ = 0;
  std::vector<RowPiece> pieces_;
  std::size_t next_piece_ = 0;
  Curve<std::string> ends_;
  int days_with_rows_ = 0;
  Date first_without_;
};

}  // namespace tuos
