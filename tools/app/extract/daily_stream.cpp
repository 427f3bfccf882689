#include "tools/app/extract/daily_stream.hpp"

#include "projections/day_fold.hpp"

namespace tuos {

std::vector<Date> days_to_read(const LogView& view, DateRange days) {
  if (days.from == days.to) return {days.from};
  std::vector<Date> found;
  for (const auto& entry : view.source().trading_days(view.position())) {
    if (days.contains(entry.first)) found.push_back(entry.first);
  }
  return found;
}

DayInputs some_inputs(const LogView& view, Date day, const std::vector<EventType>& types,
                      const std::function<bool(const Event&)>& wanted) {
  std::vector<Event> events = view.day_events(day, types);
  if (wanted)
    std::erase_if(events, [&](const Event& each) { return type_of(each) != EventType::voiding && !wanted(each); });
  return fold_day(day, events, view.reference());
}

DailyStream::DailyStream(const LogView& view, DateRange days, std::string what)
    : view_(view), range_(days), what_(std::move(what)), days_(days_to_read(view, days)), first_without_(days.from) {}

bool DailyStream::next(const RowVisitor& visit) {
  if (next_piece_ < pieces_.size()) {
    pieces_[next_piece_++](visit);
    return true;
  }
  pieces_.clear();
  next_piece_ = 0;
  if (next_day_ == days_.size()) return false;
  const Date day = days_[next_day_++];
  for (int slot = 0; slot < slots_per_day; ++slot) ends_[slot] = Interval{day, slot}.text();
  pieces_ = pieces_of(day);
  if (pieces_.empty()) return true;
  ++days_with_rows_;
  if (day == first_without_) ++first_without_;
  return true;
}

std::vector<Message> DailyStream::warnings() const {
  const int days = range_.to - range_.from + 1;
  if (what_.empty() || days == days_with_rows_) return {};
  if (days == 1) return {fmt::format("there are no {} on {}", what_, range_.from.text())};
  return {fmt::format("there are no {} on {} of the {} days, the first of them {}", what_, days - days_with_rows_, days,
                      first_without_.text())};
}

}  // namespace tuos
