#pragma once

#include <optional>
#include <type_traits>

#include "domain/errors.hpp"
#include "domain/run.hpp"
#include "domain/units.hpp"
#include "events/event.hpp"
#include "events/json.hpp"

// How values are written in event bodies. A record lists its members once, in an overload
//
//   void fields(auto& field, Account& account) { field("account", account.id); ... }
//
// and both directions follow from that list. Reading is strict: a missing or malformed member throws Discrepancy.

namespace tuos {

template <class T>
Json to_json(const T& value);
template <class T>
T from_json(const Json& json);

namespace codec {

template <class T>
concept Decimal = requires { T::decimals; };
template <class T>
concept Written = requires(const T& value) { T::parse(value.text()); };
template <class T>
concept Optional = requires(T value) { value.has_value(); };
template <class T>
concept List = requires(T value) { value.push_back(typename T::value_type{}); };

template <class T>
T required(const std::optional<T>& value, const Json& json) {
  if (!value) throw Discrepancy("{} is not a value that this program knows", json.compact());
  return *value;
}

/// As `Exact::text` writes it. All its digits would not fit in 64 bits.
inline std::optional<Exact> exact_in(const std::string& text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  const Wide size = magnitude(parse_decimal(text.substr(0, point), 0).units) * Exact::one +
                    parse_decimal("0" + text.substr(point), Exact::decimals).units;
  const Exact value{text.starts_with('-') ? -size : size};
  return value.text() == text ? std::optional(value) : std::nullopt;
}

struct FieldWriter {
  template <class T>
  void operator()(std::string_view name, const T& value) {
    object.set(name, to_json(value));
  }
  /// A day that is blank, and written as null, when it equals `unbounded`.
  void operator()(std::string_view name, Date day, Date unbounded) {
    object.set(name, day == unbounded ? Json() : Json(day.text()));
  }
  /// A member that a later version added. It is left out while it has its default.
  template <class T>
  void added(std::string_view name, const T& value, const T& usual = {}) {
    if (value != usual) object.set(name, to_json(value));
  }
  Json object = Json::object();
};

struct FieldReader {
  template <class T>
  void operator()(std::string_view name, T& value) const {
    value = from_json<T>(object[name]);
  }
  void operator()(std::string_view name, Date& day, Date unbounded) const {
    day = from_json<std::optional<Date>>(object[name]).value_or(unbounded);
  }
  template <class T>
  void added(std::string_view name, T& value, const T& usual = {}) const {
    value = object.find(name) == nullptr ? usual : from_json<T>(object[name]);
  }
  const Json& object;
};

}  // namespace codec

template <class T>
Json to_json(const T& value) {
  if constexpr (std::is_integral_v<T> || std::is_same_v<T, std::string>) {
    return value;
  } else if constexpr (std::is_enum_v<T>) {
    return name_of(value);
  } else if constexpr (codec::Decimal<T> || codec::Written<T>) {
    return value.text();
  } else if constexpr (codec::Optional<T>) {
    return value ? to_json(*value) : Json();
  } else if constexpr (codec::List<T>) {
    Json list = Json::array();
    for (const auto& item : value) list.push(to_json(item));
    return list;
  } else {
    codec::FieldWriter writer;
    fields(writer, const_cast<T&>(value));  // One list serves both directions; the writer changes nothing.
    return std::move(writer.object);
  }
}

template <class T>
T from_json(const Json& json) {
  if constexpr (std::is_same_v<T, bool>) {
    return json.boolean();
  } else if constexpr (std::is_integral_v<T>) {
    const auto value = static_cast<T>(json.integer());
    return codec::required(value == json.integer() ? std::optional(value) : std::nullopt, json);
  } else if constexpr (std::is_same_v<T, std::string>) {
    return json.text();
  } else if constexpr (std::is_enum_v<T>) {
    return codec::required(named<T>(json.text()), json);
  } else if constexpr (std::is_same_v<T, Exact>) {
    return codec::required(codec::exact_in(json.text()), json);
  } else if constexpr (codec::Decimal<T>) {
    const ParsedDecimal parsed = parse_decimal(json.text(), T::decimals);
    const bool exact = parsed.outcome == ParsedDecimal::Outcome::exact;
    return codec::required(exact ? std::optional(T{parsed.units}) : std::nullopt, json);
  } else if constexpr (codec::Written<T>) {
    return codec::required(T::parse(json.text()), json);
  } else if constexpr (codec::Optional<T>) {
    return json.null() ? T() : T(from_json<typename T::value_type>(json));
  } else if constexpr (codec::List<T>) {
    T list;
    for (const Json& item : json.items()) list.push_back(from_json<typename T::value_type>(item));
    return list;
  } else {
    T record;
    const codec::FieldReader reader{json};
    fields(reader, record);
    return record;
  }
}

void fields(auto& field, IntervalRange& intervals) {
  field("first_interval_end", intervals.first);
  field("last_interval_end", intervals.last);
}

template <class T>
std::string to_body(const T& value) {
  return to_json(value).compact();
}

template <class T>
T from_body(std::string_view body) {
  return from_json<T>(Json::parse(body));
}

/// An event with no trading day, at its type's latest version.
template <class Record>
Event event_for(EventType type, const std::string& subject, const Record& record) {
  return {.type = name_of(type), .version = latest_version(type), .subject = subject, .body = to_body(record)};
}

}  // namespace tuos
