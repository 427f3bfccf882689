#include "tools/app/operations/arguments.hpp"

#include <pwd.h>
#include <unistd.h>

#include <charconv>

#include "projections/parallel.hpp"
#include "tools/app/import/defaults.hpp"

namespace tuos {
namespace {

std::optional<std::int64_t> parse_whole(const std::string& text, std::int64_t least, std::int64_t most) {
  std::int64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end || value < least || value > most) return std::nullopt;
  return value;
}

std::string login_name() {
  const passwd* user = getpwuid(geteuid());
  return user != nullptr ? user->pw_name : fmt::format("user {}", geteuid());
}

}  // namespace

const std::vector<std::string>& Arguments::list(const std::string& name) const {
  static const std::vector<std::string> none;
  return has(name) ? values_.at(name) : none;
}

std::optional<Period> Arguments::period(const std::string& name) const {
  return checked(name, Period::parse(text(name)), "a billing period like 2026-06");
}

std::optional<Date> Arguments::date(const std::string& name) const {
  return checked(name, Date::parse(text(name)), "a date like 2026-06-25");
}

std::optional<Moment> Arguments::moment(const std::string& name) const {
  return checked(name, Moment::parse(text(name)), "a time like 2026-07-13 or \"2026-07-13 14:00\"");
}

std::optional<Interval> Arguments::interval(const std::string& name) const {
  const auto end = moment(name);
  return checked(name, end ? Interval::ending(*end) : std::nullopt, "the end of a five-minute interval");
}

std::optional<RunId> Arguments::run(const std::string& name) const {
  return checked(name, RunId::parse(text(name)), "a run like 2026-06-P1, 2026-06-F or 2026-06-A1");
}

std::optional<std::int64_t> Arguments::whole(const std::string& name, std::int64_t least, std::int64_t most) const {
  const std::string upper = most < INT32_MAX ? fmt::format(" to {}", most) : "";
  return checked(name, parse_whole(text(name), least, most), fmt::format("a whole number from {}{}", least, upper));
}

std::optional<Money> Arguments::money(const std::string& name) const {
  const ParsedDecimal parsed = parse_decimal(text(name), Money::decimals);
  const bool fits =
      parsed.outcome == ParsedDecimal::Outcome::exact && parsed.units >= 0 && parsed.units <= largest_amount.units;
  return checked(name, fits ? std::optional(Money{parsed.units}) : std::nullopt, "an amount in pesos like 1250000.50");
}

std::optional<Price> Arguments::price(const std::string& name) const {
  const ParsedDecimal parsed = parse_decimal(text(name), Price::decimals);
  const bool fits =
      parsed.outcome == ParsedDecimal::Outcome::exact && parsed.units >= 0 && parsed.units <= largest_price.units;
  return checked(name, fits ? std::optional(Price{parsed.units}) : std::nullopt, "pesos for each MWh, like 8250.50");
}

std::vector<Date> Arguments::days() const { return days_of(period("PERIOD").value(), date("--day")); }

std::vector<Position> Arguments::positions(const std::string& name) const {
  std::vector<Position> all;
  for (const std::string& each : list(name))
    all.push_back(*checked(name, parse_whole(each, 1, INT64_MAX), "positions in the log"));
  return all;
}

std::vector<RunId> Arguments::runs(const std::string& name) const {
  std::vector<RunId> all;
  for (const std::string& each : list(name)) all.push_back(*checked(name, RunId::parse(each), "runs like 2026-06-F"));
  return all;
}

Settings Arguments::settings() const {
  const Moment now = clock_now();
  Caller own = caller;
  own.yes = has("--yes");
  own.override_reason = text("--override");
  return {.database = has("--db") ? text("--db") : "./tuos-data",
          .at = moment("--at").value_or(Moment::of(now.date(), now.second_of_day())),
          .as_of = whole("--as-of", 0),
          .threads = static_cast<unsigned>(whole("--threads", 1, 64).value_or(default_threads())),
          .actor = has("--actor") ? text("--actor") : login_name(),
          .caller = own,
          .wait_seconds = static_cast<int>(whole("--wait", 1, 86'400).value_or(LockWait{}.seconds)),
          .keep_after = static_cast<std::size_t>(whole("--keep-after", 0, INT32_MAX).value_or(Settings{}.keep_after))};
}

Settings Arguments::settings_for(Access access) const {
  if (access != Access::read && has("--as-of"))
    throw UsageError("--as-of is for questions; this command writes at the end of the log");
  return settings();
}

Session Arguments::open(Access access) const { return open_with_defaults(settings_for(access), access); }

}  // namespace tuos
