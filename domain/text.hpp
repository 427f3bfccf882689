#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace tuos {

struct Character {
  std::int32_t code = 0;
  std::size_t length = 0;  ///< In bytes; zero if they are not UTF-8.
};

Character first_character(std::string_view text);

/// Well-formed UTF-8 with no NUL: what the log can store as text.
bool is_storable_text(std::string_view text);

/// The text with control characters and stray bytes written as `\xNN`, so that it is safe to show or store.
std::string printable(std::string_view text);

/// How many characters well-formed UTF-8 holds.
std::size_t character_count(std::string_view text);

/// How many bytes must be added, dropped or changed to turn one text into the other.
std::size_t edit_distance(std::string_view a, std::string_view b);

/// The one spelling of texts that look the same: accents composed (NFC), every kind of space a plain one, and none at
/// the ends. What is not storable comes back as it was.
std::string normal_text(std::string_view text);

/// Why the text cannot be the name of an account, node or the like; empty if it can.
std::string fault_in_id(std::string_view text);

}  // namespace tuos
