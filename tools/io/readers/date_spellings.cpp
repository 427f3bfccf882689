#include "tools/io/readers/date_spellings.hpp"

namespace tuos {
namespace {

constexpr auto month_names = name_list("january", "february", "march", "april", "may", "june", "july", "august",
                                       "september", "october", "november", "december");

class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool done() const { return rest_.empty(); }

  bool take(std::string_view word) {
    if (!same_letters(rest_.substr(0, word.size()), word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  void skip(std::string_view any_of) { rest_.remove_prefix(std::min(rest_.find_first_not_of(any_of), rest_.size())); }

  /// A run of up to nine digits, or a month's name. With neither, `digits` and `value` are zero.
  struct Part {
    int value = 0;
    int digits = 0;
    bool is_month() const { return digits == 0 && value > 0; }
    bool is_short() const { return digits == 1 || digits == 2; }
  };

  Part number() {
    Part part;
    for (; !rest_.empty() && rest_[0] >= '0' && rest_[0] <= '9' && part.digits < 9; rest_.remove_prefix(1)) {
      part = {part.value * 10 + (rest_[0] - '0'), part.digits + 1};
    }
    return part;
  }

  Part number_or_month() {
    if (const Part part = number(); part.digits > 0) return part;
    for (int month = 1; month <= 12; ++month) {
      const std::string_view name = month_names.at(month - 1);
      if (take(name) || (month == 9 && take("sept")) || take(name.substr(0, 3))) return {month, 0};
    }
    return {};
  }

 private:
  std::string_view rest_;
};

struct BothOrders {
  std::optional<Date> month_first;
  std::optional<Date> day_first;
  bool short_year = false;
};

BothOrders scan_date(Scanner& in) {
  const auto certain = [](int year, int month, int day) {
    const auto date = Date::of(year, month, day);
    return BothOrders{date, date};
  };
  const Scanner::Part first = in.number_or_month();
  if (first.digits == 8) return certain(first.value / 10'000, first.value / 100 % 100, first.value % 100);
  in.skip("-/. ");
  const Scanner::Part second = in.number_or_month();
  in.skip("-/., ");
  const Scanner::Part third = in.number();
  if (first.digits == 4 && third.is_short()) return certain(first.value, second.value, third.value);
  if (third.digits != 4 && third.digits != 2) return {};
  const int year = third.value + (third.digits == 2 ? 2000 : 0);
  if (first.is_month() && second.is_short()) return certain(year, first.value, second.value);
  if (first.is_short() && second.is_month()) return certain(year, second.value, first.value);
  if (!first.is_short() || !second.is_short()) return {};
  return {Date::of(year, first.value, second.value), Date::of(year, second.value, first.value), third.digits == 2};
}

/// How far the zone, if any, is behind Philippine time, in seconds.
std::optional<int> scan_zone(Scanner& in) {
  constexpr int philippines = 8 * 3600;
  if (in.done()) return 0;
  if (in.take("Z") || in.take("UTC")) return philippines;
  const int sign = in.take("+") ? 1 : in.take("-") ? -1 : 0;
  const Scanner::Part first = in.number();
  const int hours = first.digits == 4 ? first.value / 100 : first.value;
  const int minutes = first.digits == 4 ? first.value % 100 : in.take(":") ? in.number().value : 0;
  if (sign == 0 || first.digits == 0 || hours > 14 || minutes > 59) return std::nullopt;
  return philippines - sign * (hours * 3600 + minutes * 60);
}

/// Seconds from the start of the day in Philippine time.
std::optional<int> scan_time(Scanner& in) {
  if (in.done()) return 0;
  if (!in.take("T")) in.skip(", ");
  Scanner::Part hour = in.number();
  if (!hour.is_short() || !in.take(":")) return std::nullopt;
  const Scanner::Part minute = in.number();
  const Scanner::Part second = in.take(":") ? in.number() : Scanner::Part{0, 2};
  if (minute.digits != 2 || second.digits != 2 || minute.value > 59 || second.value > 59) return std::nullopt;
  if (in.take(".") && in.number().value != 0) return std::nullopt;
  in.skip(" ");
  in.take("\xE2\x80\xAF");  // The narrow space that some systems put before AM and PM.
  if (const bool morning = in.take("AM"); morning || in.take("PM")) {
    if (hour.value < 1 || hour.value > 12) return std::nullopt;
    hour.value = hour.value % 12 + (morning ? 0 : 12);
    in.skip(" ");
  }
  const int seconds = hour.value * 3600 + minute.value * 60 + second.value;
  const auto behind = scan_zone(in);
  if (seconds > 86'400 || !behind || !in.done()) return std::nullopt;
  return seconds + *behind;
}

}  // namespace

SpelledTime parse_spelled_time(std::string_view text) {
  if (const auto plain = Moment::parse(text)) return {plain, plain};
  Scanner in(text);
  const auto [month_first, day_first, short_year] = scan_date(in);
  const auto seconds = scan_time(in);
  const auto at = [&](std::optional<Date> day) {
    return day && seconds ? std::optional(Moment::of(*day, *seconds)) : std::nullopt;
  };
  return {at(month_first), at(day_first), short_year};
}

}  // namespace tuos
