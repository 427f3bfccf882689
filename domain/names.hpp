#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tuos {

/// A map in order of name, which can be searched with a string_view.
template <class T>
using ByName = std::map<std::string, T, std::less<>>;

/// The value at `key`, or null.
template <class Map, class Key>
const typename Map::mapped_type* find_in(const Map& map, const Key& key) {
  const auto found = map.find(key);
  return found == map.end() ? nullptr : &found->second;
}

/// The value at `key`, or an empty one.
template <class Map, class Key>
const typename Map::mapped_type& value_in(const Map& map, const Key& key) {
  static const typename Map::mapped_type empty{};
  const auto* found = find_in(map, key);
  return found == nullptr ? empty : *found;
}

/// Like `find_in`, for keys that are asked for in order and are mostly those of the map.
template <class Map>
class OrderedFinder {
 public:
  explicit OrderedFinder(const Map& map) : map_(map), next_(map.begin()) {}

  const typename Map::mapped_type* operator()(const typename Map::key_type& key) {
    const auto found = next_ != map_.end() && next_->first == key ? next_ : map_.find(key);
    if (found == map_.end()) return nullptr;
    next_ = std::next(found);
    return &found->second;
  }

 private:
  const Map& map_;
  typename Map::const_iterator next_;
};

/// The value at `key`, which is added if need be. It is quickest when keys come in order.
template <class Map>
typename Map::mapped_type& entry_in(Map& map, typename Map::key_type key) {
  return map.try_emplace(map.end(), std::move(key))->second;
}

constexpr char ascii_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }
constexpr char ascii_upper(char c) { return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c; }

inline bool same_letters(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return ascii_lower(x) == ascii_lower(y); });
}

template <class Texts>
std::string joined(const Texts& texts, std::string_view separator = ", ") {
  std::string result;
  std::string_view between;
  for (const auto& text : texts) {
    result.append(between).append(text);
    between = separator;
  }
  return result;
}

/// "1 event", "2 events".
inline std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

/// An enumeration gets its written names from an overload `names_of(Enum)`, listed in the order of its values.
template <class Enum>
constexpr auto all_names = names_of(Enum{});

template <class Enum>
std::string name_of(Enum value) {
  return std::string(all_names<Enum>.at(static_cast<std::size_t>(value)));
}

/// The value with this name, in any letter case.
template <class Enum>
std::optional<Enum> named(std::string_view name) {
  constexpr const auto& names = all_names<Enum>;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (same_letters(names[i], name)) return static_cast<Enum>(i);
  }
  return std::nullopt;
}

/// For each value of an enumeration, the index of its row in a catalogue. Two rows for one value do not compile.
template <const auto& Rows, auto Key>
inline constexpr auto row_indexes = [] {
  std::array<std::size_t, Rows.size()> indexes{};
  for (std::size_t i = 0; i < Rows.size(); ++i) {
    if (std::ranges::count(Rows, Rows[i].*Key, Key) != 1) throw std::logic_error("a value has two rows");
    indexes.at(static_cast<std::size_t>(Rows[i].*Key)) = i;
  }
  return indexes;
}();

template <const auto& Rows, auto Key, class Enum>
constexpr const auto& row_in(Enum value) {
  return Rows[row_indexes<Rows, Key>[static_cast<std::size_t>(value)]];
}

template <class... Names>
constexpr auto name_list(Names... names) {
  return std::array<std::string_view, sizeof...(Names)>{names...};
}

}  // namespace tuos
