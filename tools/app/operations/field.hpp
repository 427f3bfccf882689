#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "domain/names.hpp"

namespace tuos {

/// What a field holds. That decides how it is checked, what the help calls it, and what a form offers for it.
enum class Takes : std::uint8_t {
  flag,
  text,
  id,
  reference,  ///< An id that is being given to something new.
  account,
  member,
  dispute,
  period,
  date,
  time,
  interval,
  run,
  run_or_now,
  payable_run,  ///< A final or an adjustment.
  number,
  position,
  pesos,
  payment,  ///< Pesos, more than zero.
  price,
  choice,
  file_name,  ///< Of a file that was imported.
  file,
  folder,
};

/// The two ways of reaching an operation.
enum class Reach : std::uint8_t { nowhere, terminal, site, everywhere };
constexpr bool includes(Reach all, Reach one) { return all == Reach::everywhere || all == one; }

/// One input of an operation. It is an option or an argument at the terminal, a parameter in the API, and a box on a
/// form. Each method gives a copy that differs in one respect.
struct Field {
  std::string_view name;  ///< As the API has it, such as `first_due`.
  Takes takes = Takes::text;
  std::string_view help;
  std::string_view placeholder;  ///< If it is not the usual one for what it takes.
  std::string_view sample;       ///< Likewise.
  std::span<const std::string_view> choices;
  std::int64_t least = 1;
  std::int64_t most = INT64_MAX - 1;
  std::string_view needed;        ///< A field that must be given with it.
  std::string_view excluded;      ///< One that must not.
  std::string_view idle_with;     ///< A field beside which it does nothing. That is allowed, with a warning.
  std::string_view idle_without;  ///< One without which it does nothing.
  Reach offered = Reach::everywhere;
  Reach required_at = Reach::nowhere;
  bool is_argument = false;  ///< At the terminal it is known by its place.
  bool repeats = false;
  bool is_for_staff = false;

  template <class Value>
  constexpr Field changed(Value Field::* member, Value value) const {
    Field copy = *this;
    copy.*member = value;
    return copy;
  }
  constexpr Field required(Reach where = Reach::everywhere) const { return changed(&Field::required_at, where); }
  constexpr Field optional() const { return required(Reach::nowhere); }
  constexpr Field repeated() const { return changed(&Field::repeats, true); }
  constexpr Field only_at(Reach where) const { return changed(&Field::offered, where); }
  constexpr Field for_staff() const { return changed(&Field::is_for_staff, true); }
  constexpr Field saying(std::string_view text) const { return changed(&Field::help, text); }
  constexpr Field called(std::string_view text) const { return changed(&Field::placeholder, text); }
  constexpr Field like(std::string_view text) const { return changed(&Field::sample, text); }
  constexpr Field with(std::string_view other) const { return changed(&Field::needed, other); }
  constexpr Field without(std::string_view other) const { return changed(&Field::excluded, other); }
  constexpr Field unused_with(std::string_view other) const { return changed(&Field::idle_with, other); }
  constexpr Field unused_without(std::string_view other) const { return changed(&Field::idle_without, other); }
  constexpr Field from(std::int64_t bound) const { return changed(&Field::least, bound); }
  constexpr Field up_to(std::int64_t bound) const { return changed(&Field::most, bound); }

  /// It names something on the machine that Tuos runs on, by its exact bytes, so the site never takes it.
  constexpr bool is_path() const { return takes == Takes::file || takes == Takes::folder; }
  constexpr bool is_offered(Reach where) const {
    return includes(offered, where) && (where != Reach::site || !is_path());
  }
  /// The word that stands for its value, such as DATE.
  std::string value_name() const;
  std::string example() const;
};

constexpr Field option(std::string_view name, Takes takes, std::string_view help) { return {name, takes, help}; }
constexpr Field flag(std::string_view name, std::string_view help) { return {name, Takes::flag, help}; }

constexpr Field argument(std::string_view name, Takes takes, std::string_view help) {
  return {.name = name, .takes = takes, .help = help, .required_at = Reach::everywhere, .is_argument = true};
}

template <class Choice>
constexpr Field one_of(std::string_view name, std::string_view help) {
  return {.name = name, .takes = Takes::choice, .help = help, .choices = all_names<Choice>};
}

/// Null if there is none of that name.
const Field* find_field(std::span<const Field> fields, std::string_view name);

}  // namespace tuos
