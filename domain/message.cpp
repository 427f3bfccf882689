#include "domain/message.hpp"

#include <utility>

#include "domain/advice.hpp"
#include "domain/text.hpp"

namespace tuos {
namespace {

std::string plain_words(const Message::Piece& piece) {
  std::vector<std::string> words;
  if (piece.operation) words.push_back(name_of(*piece.operation));
  for (const Input& input : piece.inputs) {
    if (!piece.operation) words.push_back(input.name);
    if (!input.value.empty() && !input.is_placeholder) words.push_back(input.value);
  }
  return fmt::format("'{}'", joined(words, " "));
}

}  // namespace

Message::Message() = default;
Message::Message(std::string text) {
  if (!text.empty()) pieces_.push_back({std::move(text)});
}
Message::Message(const char* text) : Message(std::string(text)) {}
Message::Message(Piece piece) { pieces_.push_back(std::move(piece)); }
Message::Message(const Message& other) = default;
Message::Message(Message&& other) noexcept = default;
Message& Message::operator=(const Message& other) = default;
Message& Message::operator=(Message&& other) noexcept = default;
Message::~Message() = default;

Message& Message::operator+=(const Message& more) {
  for (const Piece& piece : more.pieces_) {
    if (piece.is_text() && !empty() && pieces_.back().is_text()) {
      pieces_.back().text += piece.text;
    } else {
      pieces_.push_back(piece);
    }
  }
  return *this;
}

Message operator+(Message start, const Message& more) {
  start += more;
  return start;
}

bool Message::names_field(std::string_view name) const {
  return std::ranges::any_of(pieces_, [&](const Piece& piece) {
    return !piece.operation && !piece.is_text() && piece.inputs[0].name == name;
  });
}

std::string Message::text(const Spelling& spelling) const {
  std::string out;
  for (const Piece& piece : pieces_) {
    const bool alone = &piece == &pieces_.back() && (out.empty() || out.ends_with(": "));
    out += piece.is_text() ? piece.text : spelling ? spelling(piece, alone) : plain_words(piece);
  }
  return out;
}

Message Message::printable() const {
  Message safe = *this;
  for (Piece& piece : safe.pieces_) {
    piece.text = tuos::printable(piece.text);
    for (Input& input : piece.inputs) input.value = tuos::printable(input.value);
  }
  return safe;
}

char Composer::splice(const Message& message) {
  spliced_.push_back(&message);
  return mark_;
}

// No character is safe as a mark, since users' text may hold any. So it is written twice with different marks, and the
// places are where the two differ.
Message Composer::format_all(fmt::string_view text, fmt::format_args args) {
  const std::string once = fmt::vformat(text, args);
  if (std::exchange(spliced_, {}).empty()) return once;
  mark_ = '1';
  const std::string again = fmt::vformat(text, args);
  Message whole;
  auto start = once.begin();
  for (const Message* each : spliced_) {
    const auto place = std::mismatch(start, once.end(), again.begin() + (start - once.begin())).first;
    whole += std::string(start, place) + *each;
    start = place + 1;
  }
  return whole + std::string(start, once.end());
}

Message advice(Op operation, std::vector<Input> inputs) {
  return Message(Message::Piece{.operation = operation, .inputs = std::move(inputs)});
}

Message input(std::string name, std::string value) {
  return Message(Message::Piece{.inputs = {Input(std::move(name), std::move(value))}});
}

Message input_for(std::string name, std::string placeholder) {
  Input asked(std::move(name), std::move(placeholder));
  asked.is_placeholder = true;
  return Message(Message::Piece{.inputs = {asked}});
}

}  // namespace tuos
