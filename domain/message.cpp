#include "domain/message.hpp"

#include <algorithm>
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

/// Up to and with the mark that ends it.
struct Clause {
  Message words;
  std::string ending;
};

std::vector<Clause> clauses_of(const Message& message) {
  std::vector<Clause> all(1);
  for (const Message::Piece& piece : message.pieces()) {
    if (!piece.is_text()) all.back().words += Message(piece);
    const std::string& text = piece.text;
    const bool is_last = &piece == &message.pieces().back();
    std::size_t start = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
      const bool stops =
          (text[at] == ';' || text[at] == '.') && (at + 1 == text.size() ? is_last : text[at + 1] == ' ');
      if (!stops && text[at] != '\n') continue;
      all.back().words += text.substr(start, at - start);
      all.back().ending = text.substr(at, stops ? 2 : 1);
      start = std::min(at + all.back().ending.size(), text.size());
      all.emplace_back();
    }
    all.back().words += text.substr(start);
  }
  return all;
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

Message Message::within_reach(const std::function<bool(const Piece&)>& can_use, const std::string& instead) const {
  const auto fits = [&](const Piece& piece) { return piece.is_text() || can_use(piece); };
  if (std::ranges::all_of(pieces_, fits)) return *this;
  std::vector<Clause> kept;
  std::string spare = instead;
  for (Clause& clause : clauses_of(*this)) {
    const bool goes_on = !kept.empty() && kept.back().ending == "; ";
    if (std::ranges::all_of(clause.words.pieces(), fits)) {
      kept.push_back(std::move(clause));
    } else if (!spare.empty()) {
      if (!goes_on && !kept.empty()) spare[0] = ascii_upper(spare[0]);
      kept.push_back({std::exchange(spare, ""), clause.ending});
    } else if (goes_on) {
      kept.back().ending = clause.ending;
    }
  }
  Message whole;
  for (const Clause& clause : kept) whole += clause.words + clause.ending;
  return whole;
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
