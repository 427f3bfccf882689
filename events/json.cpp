#include "events/json.hpp"

#include <array>

#include <rapidjson/prettywriter.h>
#include <rapidjson/reader.h>
#include <rapidjson/stringbuffer.h>

#include "domain/errors.hpp"

namespace tuos {
namespace {

/// RapidJSON never looks at what its allocator returns.
struct ThrowingAllocator : rapidjson::CrtAllocator {
  void* Malloc(std::size_t size) { return Realloc(nullptr, 0, size); }
  void* Realloc(void* memory, std::size_t old_size, std::size_t size) {
    void* const moved = CrtAllocator::Realloc(memory, old_size, size);
    if (moved == nullptr && size > 0) throw std::bad_alloc();
    return moved;
  }
};

using JsonBuffer = rapidjson::GenericStringBuffer<rapidjson::UTF8<>, ThrowingAllocator>;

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

/// Builds a value in place from the parser's calls. Returning false stops the parse.
class Json::Builder : public rapidjson::BaseReaderHandler<rapidjson::UTF8<>, Builder> {
 public:
  explicit Builder(Json& result) : result_(result) {}

  bool Default() { return false; }
  bool Null() { return add(Kind::null) != nullptr; }
  bool Bool(bool value) { return number(Kind::boolean, value ? 1 : 0); }
  bool Int(int value) { return Int64(value); }
  bool Uint(unsigned value) { return Int64(value); }
  bool Int64(std::int64_t value) { return number(Kind::integer, value); }
  bool Uint64(std::uint64_t value) { return value <= INT64_MAX && Int64(static_cast<std::int64_t>(value)); }
  bool String(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    add(Kind::text)->text_.append(text, size);
    return true;
  }
  bool Key(const char* text, rapidjson::SizeType size, bool /*copy*/) {
    open_.at(depth_ - 1)->names_.emplace_back(text, size);
    return true;
  }
  bool StartObject() {
    constexpr std::size_t usual_members = 10;
    Json* object = add(Kind::object);
    object->names_.reserve(usual_members);
    object->items_.reserve(usual_members);
    return open(object);
  }
  bool StartArray() { return open(add(Kind::array)); }
  bool EndObject(rapidjson::SizeType /*count*/) { return depth_-- > 0; }
  bool EndArray(rapidjson::SizeType /*count*/) { return depth_-- > 0; }

 private:
  Json* add(Kind kind) {
    Json* added = depth_ == 0 ? &result_ : &open_.at(depth_ - 1)->items_.emplace_back();
    added->kind_ = kind;
    return added;
  }

  bool number(Kind kind, std::int64_t value) {
    add(kind)->number_ = value;
    return true;
  }

  bool open(Json* value) {
    if (depth_ == open_.size()) return false;
    open_.at(depth_++) = value;
    return true;
  }

  Json& result_;
  std::array<Json*, 32> open_;
  std::size_t depth_ = 0;
};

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
  std::string copy(text);
  rapidjson::InsituStringStream stream(copy.data());
  Json result;
  Builder builder(result);
  const rapidjson::ParseResult parsed = rapidjson::Reader().Parse<rapidjson::kParseInsituFlag>(stream, builder);
  if (parsed.IsError()) throw Discrepancy("malformed JSON at byte {}", parsed.Offset());
  return result;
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
  JsonBuffer buffer;
  rapidjson::Writer<JsonBuffer, rapidjson::UTF8<>, rapidjson::UTF8<>, ThrowingAllocator> writer(buffer);
  write(*this, writer);
  return {buffer.GetString(), buffer.GetSize()};
}

std::string Json::pretty() const {
  JsonBuffer buffer;
  rapidjson::PrettyWriter<JsonBuffer, rapidjson::UTF8<>, rapidjson::UTF8<>, ThrowingAllocator> writer(buffer);
  writer.SetIndent(' ', 2);
  write(*this, writer);
  return {buffer.GetString(), buffer.GetSize()};
}

}  // namespace tuos
