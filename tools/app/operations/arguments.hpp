#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/errors.hpp"
#include "domain/run.hpp"
#include "tools/app/operations/field.hpp"

namespace tuos {

/// What a user gave for an operation, by the names of its fields. A getter gives nothing for a field that was not
/// given, and throws UsageError for a value that is not of its kind.
class Arguments {
 public:
  /// Throws UsageError unless the inputs are what the fields ask for there. Where a field that does not repeat was
  /// sent twice, the later value counts.
  Arguments(std::span<const Field> fields, const std::vector<Input>& sent, Reach reach);

  bool has(std::string_view name) const { return values_.contains(name); }
  const std::vector<std::string>& list(std::string_view name) const { return value_in(values_, name); }
  std::string text(std::string_view name) const { return has(name) ? list(name).back() : ""; }
  std::optional<Period> period(std::string_view name = "period") const;
  std::optional<Date> date(std::string_view name) const;
  /// A day alone stands for that second of it.
  std::optional<Moment> moment(std::string_view name, int second_of_day = 0) const;
  std::optional<Interval> interval(std::string_view name) const;
  std::optional<RunId> run(std::string_view name = "run") const;
  std::optional<std::int64_t> whole(std::string_view name, std::int64_t least = 0,
                                    std::int64_t most = INT64_MAX - 1) const;
  std::optional<Money> money(std::string_view name) const;
  std::optional<Price> price(std::string_view name) const;
  template <class Choice>
  std::optional<Choice> choice(std::string_view name) const {
    return named<Choice>(text(name));
  }
  Market market() const { return choice<Market>("market").value_or(Market::energy); }

  /// The values of a field that repeats, each by itself.
  std::vector<Arguments> each(std::string_view name) const;
  void refuse_together(std::string_view one, std::string_view other) const;

 private:
  Arguments(std::string_view name, std::string value) : values_{{std::string(name), {std::move(value)}}} {}
  void take(const Field& field, std::string value);
  void check(const Field& field) const;
  void require(std::string_view name, bool is_right, const std::string& expected) const;

  ByName<std::vector<std::string>> values_;
};

}  // namespace tuos
