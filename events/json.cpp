#include "events/json.hpp"

#include <rapidjson/memorystream.h>
#include <rapidjson/prettywriter.h>
#include <rapidjson/reader.h>
#include <rapidjson/stringbuffer.h>

#include "domain/errors.hpp"

namespace tuos {
namespace {

/// Builds a value from the parser's calls. Returning false stops the parse.
class Builder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Builder> {
 public:
  bool Default() { return false; }
  bool Null() { return add({}); }
  bool Bool(bool value) { return add(value); }
  bool Int(int value) { return add(value); }
  bool Uint(unsigned value) { return add(std::int64_t{value}); }
  bool Int64(std::int64_t value) { return add(value); }
  bool Uint64(std::uint64_t value) { return value <= INT64_MAX && add(static_cast<std::int64_t>(value)); }
  bool String(const char* text, rapidjson::SizeType size, bool /*copy*/) { return add(std::string(text, size)); }
  bool Key(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    open_.back().next_name.assign(text, size);
    return true;
  }
  bool StartObject() { return open(Json::object()); }
  bool StartArray() { return open(Json::array()); }
  bool EndObject(rapidjson::SizeType /*count*/) { return close(); }
  bool EndArray(rapidjson::SizeType /*count*/) { return close(); }

  Json result;

 private:
  struct Open {
    Json value;
    std::string next_name;
  };

  bool add(Json value) {
    if (open_.empty()) {
      result = std::move(value);
    } else if (Open& parent = open_.back(); parent.value.kind() == Json::Kind::array) {
      parent.value.push(std::move(value));
    } else {
      parent.value.set(parent.next_name, std::move(value));
    }
    return true;
  }

  bool open(Json value) {
    constexpr std::size_t deepest = 32;
    if (open_.empty()) open_.reserve(4);
    open_.push_back({std::move(value), {}});
    return open_.size() <= deepest;
  }

  bool close() {
    Json value = std::move(open_.back().value);
    open_.pop_back();
    return add(std::move(value));
  }

  std::vector<Open> open_;
};

template <class Writer>
void write(const Json& value, Writer& writer) {
  const auto write_text = [&](const std::string& text) {
    writer.String(text.data(), static_cast<rapidjson::SizeType>(text.size()));
  };
  switch (value.kind()) {
    case Json::Kind::null: writer.Null(); break;
    case Json::Kind::boolean: writer.Bool(value.boolean()); break;
    case Json::Kind::integer: writer.Int64(value.integer()); break;
    case Json::Kind::text: write_text(value.text()); break;
    case Json::Kind::array:
      writer.StartArray();
      for (const Json& item : value.items()) write(item, writer);
      writer.EndArray();
      break;
    case Json::Kind::object:
      writer.StartObject();
      for (std::size_t i = 0; i < value.names().size(); ++i) {
        write_text(value.names()[i]);
        write(value.items()[i], writer);
      }
      writer.EndObject();
      break;
  }
}

}  // namespace

Json::Json(const Json&) = default;
Json::Json(Json&&) noexcept = default;
Json& Json::operator=(const Json&) = default;
Json& Json::operator=(Json&&) noexcept = default;
Json::~Json() = default;

Json Json::array() {
  Json value;
  value.kind_ = Kind::array;
  return value;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> members) {
  Json value;
  value.kind_ = Kind::object;
  value.names_.reserve(4);
  value.items_.reserve(4);
  for (const auto& [name, member] : members) value.set(name, member);
  return value;
}

Json Json::parse(std::string_view text) {
  rapidjson::MemoryStream stream(text.data(), text.size());
  thread_local rapidjson::Reader reader;
  Builder builder;
  const rapidjson::ParseResult parsed = reader.Parse(stream, builder);
  if (parsed.IsError()) throw Discrepancy("malformed JSON at byte {}", parsed.Offset());
  return std::move(builder.result);
}

Json& Json::push(Json item) {
  items_.push_back(std::move(item));
  return *this;
}

Json& Json::set(std::string_view name, Json value) {
  names_.emplace_back(name);
  return push(std::move(value));
}

void Json::expect(Kind kind) const {
  if (kind_ != kind) throw Discrepancy("a JSON value is of the wrong kind: {}", compact().substr(0, 60));
}

bool Json::boolean() const {
  expect(Kind::boolean);
  return number_ != 0;
}

std::int64_t Json::integer() const {
  expect(Kind::integer);
  return number_;
}

const std::string& Json::text() const {
  expect(Kind::text);
  return text_;
}

const std::vector<Json>& Json::items() const {
  if (kind_ != Kind::object) expect(Kind::array);
  return items_;
}

const Json* Json::find(std::string_view name) const {
  for (std::size_t i = 0; i < names_.size(); ++i) {
    if (names_[i] == name) return &items_[i];
  }
  return nullptr;
}

const Json& Json::operator[](std::string_view name) const {
  const Json* member = find(name);
  if (member == nullptr) throw Discrepancy("the JSON lacks \"{}\"", name);
  return *member;
}

std::string Json::compact() const {
  rapidjson::StringBuffer buffer;
  rapidjson::Writer<rapidjson::StringBuffer> writer(buffer);
  write(*this, writer);
  return {buffer.GetString(), buffer.GetSize()};
}

std::string Json::pretty() const {
  rapidjson::StringBuffer buffer;
  rapidjson::PrettyWriter<rapidjson::StringBuffer> writer(buffer);
  writer.SetIndent(' ', 2);
  write(*this, writer);
  return {buffer.GetString(), buffer.GetSize()};
}

}  // namespace tuos
