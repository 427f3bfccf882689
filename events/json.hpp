#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tuos {

/// A JSON value whose objects keep their order. It has no fractional numbers: decimals travel as strings.
/// Reading a value as the wrong kind, or a member that is not there, throws Discrepancy.
class Json {
 public:
  enum class Kind : std::uint8_t { null, boolean, integer, text, array, object };

  Json() = default;
  Json(bool value) : kind_(Kind::boolean), number_(value ? 1 : 0) {}
  Json(int value) : kind_(Kind::integer), number_(value) {}
  Json(std::int64_t value) : kind_(Kind::integer), number_(value) {}
  Json(std::string value) : kind_(Kind::text), text_(std::move(value)) {}
  Json(const char* value) : Json(std::string(value)) {}
  Json(const Json&);
  Json(Json&&) noexcept;
  Json& operator=(const Json&);
  Json& operator=(Json&&) noexcept;
  ~Json();

  static Json array();
  static Json object(std::initializer_list<std::pair<std::string_view, Json>> members = {});
  static Json parse(std::string_view text);

  Json& push(Json item);
  Json& set(std::string_view name, Json value);

  Kind kind() const { return kind_; }
  bool null() const { return kind_ == Kind::null; }
  bool boolean() const;
  std::int64_t integer() const;
  const std::string& text() const;
  /// An array's items, or an object's values.
  const std::vector<Json>& items() const;
  const std::vector<std::string>& names() const { return names_; }
  const Json* find(std::string_view name) const;
  const Json& operator[](std::string_view name) const;

  /// With no spaces: the form that is stored and hashed.
  std::string compact() const;
  std::string pretty() const;

 private:
  class Builder;

  void expect(Kind kind) const;

  Kind kind_ = Kind::null;
  std::int64_t number_ = 0;
  std::string text_;
  std::vector<std::string> names_;
  std::vector<Json> items_;
};

}  // namespace tuos
