#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "domain/run.hpp"
#include "tools/app/gate/session.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

/// What the user gave, by the name of each option or parameter. A value that is not of its kind is a UsageError.
class Arguments {
 public:
  void set(const std::string& name, std::vector<std::string> values) { values_[name] = std::move(values); }

  bool has(const std::string& name) const { return values_.contains(name); }
  const std::vector<std::string>& list(const std::string& name) const;
  /// Empty if it was not given.
  std::string text(const std::string& name) const { return has(name) ? list(name).back() : ""; }

  std::optional<Period> period(const std::string& name) const;
  std::optional<Date> date(const std::string& name) const;
  std::optional<Moment> moment(const std::string& name) const;
  std::optional<Interval> interval(const std::string& name) const;
  std::optional<RunId> run(const std::string& name) const;
  std::optional<std::int64_t> whole(const std::string& name, std::int64_t least,
                                    std::int64_t most = INT64_MAX - 1) const;
  /// Pesos, not below zero.
  std::optional<Money> money(const std::string& name) const;
  std::optional<Price> price(const std::string& name) const;
  /// The days of PERIOD, or just --day.
  std::vector<Date> days() const;
  std::vector<Position> positions(const std::string& name) const;
  std::vector<RunId> runs(const std::string& name) const;

  template <class Choice>
  std::optional<Choice> choice(const std::string& name) const {
    return checked(name, named<Choice>(text(name)), "one of " + joined(names_of(Choice{})));
  }

  Market market() const { return choice<Market>("--market").value_or(Market::energy); }

  /// Its caller is `caller` with what the options say.
  Settings settings() const;
  Caller caller;
  /// Opens the database. Read the other arguments first, so that wrong usage is reported before anything is touched.
  Session open(Access access) const;
  /// Refuses an option that does not go with the access.
  Settings settings_for(Access access) const;

 private:
  template <class T>
  std::optional<T> checked(const std::string& name, std::optional<T> value, const std::string& expected) const {
    if (!has(name)) return std::nullopt;
    if (!value) throw UsageError("{} must be {}, not '{}'", name, expected, printable(text(name)));
    return value;
  }

  std::map<std::string, std::vector<std::string>> values_;
};

}  // namespace tuos
