#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include <fmt/format.h>

namespace tuos {

enum class Op : std::uint8_t;

/// A field of an operation, by its name in the API, and a value for it.
struct Input {
  Input(std::string field_name, std::string given = "") : name(std::move(field_name)), value(std::move(given)) {}
  Input(std::string field_name, std::int64_t given) : name(std::move(field_name)), value(std::to_string(given)) {}

  std::string name;
  std::string value;
  bool is_placeholder = false;
};

/// What is said to a user: text, and between it the operations and fields that it points to. Those are data, so each
/// way of reaching Tuos presents them in its own terms and never looks into the text.
class Message {
 public:
  /// Text, or an operation with its inputs, or one input alone.
  struct Piece {
    std::string text;
    std::optional<Op> operation;
    std::vector<Input> inputs;

    bool is_text() const { return !operation && inputs.empty(); }
  };
  /// Gives the words for a piece that is not text. `alone` says that it is the whole message.
  using Spelling = std::function<std::string(const Piece& piece, bool alone)>;

  Message();
  Message(std::string text);
  Message(const char* text);
  explicit Message(Piece piece);
  Message(const Message& other);
  Message(Message&& other) noexcept;
  Message& operator=(const Message& other);
  Message& operator=(Message&& other) noexcept;
  ~Message();

  Message& operator+=(const Message& more);
  bool empty() const { return pieces_.empty(); }
  const std::vector<Piece>& pieces() const { return pieces_; }
  bool names_field(std::string_view name) const;

  /// With no spelling it is in words that suit any reader, as for the log or a document.
  std::string text(const Spelling& spelling = nullptr) const;
  /// Without each clause that points to something that its reader cannot use. `instead` stands for the first of them.
  Message within_reach(const std::function<bool(const Piece&)>& can_use, const std::string& instead = "") const;
  /// With control characters and stray bytes made visible.
  Message printable() const;

  bool operator==(const Message& other) const { return text() == other.text(); }
  auto operator<=>(const Message& other) const { return text() <=> other.text(); }

 private:
  std::vector<Piece> pieces_;
};

Message operator+(Message start, const Message& more);

/// The workings of `compose`.
class Composer {
 public:
  struct Splice {
    const Message& message;
    Composer& composer;
  };
  template <class T>
  using Argument = std::conditional_t<std::is_same_v<std::remove_cvref_t<T>, Message>, Splice, const T&>;

  template <class T>
  const T& argument(const T& value) {
    return value;  // NOLINT(bugprone-return-const-ref-from-parameter): it is used within the caller's expression.
  }
  Splice argument(const Message& message) { return {message, *this}; }

  template <class... Args>
  Message format(fmt::string_view text, const Args&... args) {
    return format_all(text, fmt::make_format_args(args...));
  }
  /// Notes the message, and gives the character that holds its place.
  char splice(const Message& message);

 private:
  Message format_all(fmt::string_view text, fmt::format_args args);

  std::vector<const Message*> spliced_;
  char mark_ = '0';
};

template <class... Args>
using MessageFormat = fmt::format_string<Composer::Argument<Args>...>;

/// Like `fmt::format`, which does not take a Message since it would lose what that points to.
template <class... Args>
Message compose(MessageFormat<Args...> text, const Args&... args) {
  Composer composer;
  return composer.format(text, composer.argument(args)...);
}

}  // namespace tuos

template <>
struct fmt::formatter<tuos::Composer::Splice> {
  static constexpr auto parse(format_parse_context& context) { return context.begin(); }
  static auto format(const tuos::Composer::Splice& splice, format_context& context) {
    return fmt::format_to(context.out(), "{}", splice.composer.splice(splice.message));
  }
};
