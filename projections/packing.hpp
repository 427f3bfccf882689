#pragma once

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "billing/cash/books.hpp"
#include "billing/cash/ledger_state.hpp"
#include "events/bytes.hpp"

// Records as bytes, for the kept state. Only the build that packed them reads them, so this is no format to keep.

namespace tuos {

namespace packing {

/// How many members a record has. If one is added, `members_of` fails to compile until this is raised.
template <class T>
constexpr int size_of = 1;
template <>
inline constexpr int size_of<Period> = 2;
template <>
inline constexpr int size_of<Cycle> = 2;
template <>
inline constexpr int size_of<RunId> = 4;
template <>
inline constexpr int size_of<OtherCharge> = 6;
template <class T>
inline constexpr int size_of<Recorded<T>> = 3;
template <>
inline constexpr int size_of<Receipt> = 4;
template <>
inline constexpr int size_of<Payout> = 6;
template <>
inline constexpr int size_of<MemberBill> = 2;
template <>
inline constexpr int size_of<BilledAmounts> = 2;
template <>
inline constexpr int size_of<BilledMembers> = 2;
template <>
inline constexpr int size_of<cause::Debt> = 2;
template <>
inline constexpr int size_of<Accrual> = 3;
template <>
inline constexpr int size_of<Debt> = 11;
template <>
inline constexpr int size_of<BalanceChange> = 3;
template <>
inline constexpr int size_of<MemberLedger> = 8;
template <>
inline constexpr int size_of<Credit> = 3;
template <>
inline constexpr int size_of<Creditor> = 3;
template <>
inline constexpr int size_of<Pool> = 7;
template <>
inline constexpr int size_of<LimitedAct> = 5;

template <class T>
auto members_of(T& record) {
  constexpr int size = size_of<T>;
  if constexpr (size == 1) {
    auto& [a] = record;
    return std::tie(a);
  } else if constexpr (size == 2) {
    auto& [a, b] = record;
    return std::tie(a, b);
  } else if constexpr (size == 3) {
    auto& [a, b, c] = record;
    return std::tie(a, b, c);
  } else if constexpr (size == 4) {
    auto& [a, b, c, d] = record;
    return std::tie(a, b, c, d);
  } else if constexpr (size == 5) {
    auto& [a, b, c, d, e] = record;
    return std::tie(a, b, c, d, e);
  } else if constexpr (size == 6) {
    auto& [a, b, c, d, e, f] = record;
    return std::tie(a, b, c, d, e, f);
  } else if constexpr (size == 7) {
    auto& [a, b, c, d, e, f, g] = record;
    return std::tie(a, b, c, d, e, f, g);
  } else if constexpr (size == 8) {
    auto& [a, b, c, d, e, f, g, h] = record;
    return std::tie(a, b, c, d, e, f, g, h);
  } else {
    auto& [a, b, c, d, e, f, g, h, i, j, k] = record;
    return std::tie(a, b, c, d, e, f, g, h, i, j, k);
  }
}

template <class T>
auto members_of(Timed<T>& record) {
  return std::tie(static_cast<T&>(record), record.event, record.batch, record.at, record.reason, record.calculation);
}

template <class T>
concept Number = std::is_integral_v<T> || std::is_enum_v<T>;
template <class T>
concept Tuple = requires { std::tuple_size<T>::value; };
template <class T>
concept Optional = requires(T value) { value.has_value(); };
template <class T>
concept Container = requires(T value) { value.begin(); };
template <class T>
concept Map = requires { typename T::mapped_type; };

template <class T>
void put(std::string& out, const T& value) {
  if constexpr (Number<T>) {
    put_varint(out, zigzag(static_cast<std::int64_t>(value)));
  } else if constexpr (std::is_same_v<T, std::string>) {
    put(out, value.size());
    out += value;
  } else if constexpr (Tuple<T>) {
    std::apply([&](const auto&... parts) { (put(out, parts), ...); }, value);
  } else if constexpr (Optional<T>) {
    put(out, value.has_value());
    if (value) put(out, *value);
  } else if constexpr (Container<T>) {
    put(out, value.size());
    for (const auto& item : value) put(out, item);
  } else {
    put(out, members_of(const_cast<T&>(value)));  // One list serves both directions; this changes nothing.
  }
}

/// Needs `value` empty. What was put as a string can be taken as a view.
template <class T>
void take(ByteReader& in, T& value) {
  if constexpr (Number<T>) {
    value = static_cast<T>(in.signed_varint());
  } else if constexpr (std::is_same_v<T, std::string> || std::is_same_v<T, std::string_view>) {
    value = in.take(in.signed_varint());
  } else if constexpr (Tuple<T>) {
    std::apply([&](auto&... parts) { (take(in, parts), ...); }, value);
  } else if constexpr (Optional<T>) {
    if (in.signed_varint() != 0) take(in, value.emplace());
  } else if constexpr (Container<T>) {
    auto count = static_cast<std::size_t>(in.signed_varint());
    if (count > in.rest().size()) ByteReader::malformed();
    if constexpr (Map<T>) {
      for (typename T::key_type key{}; count > 0; --count) {
        take(in, key);
        take(in, value.try_emplace(value.end(), key)->second);
      }
    } else if constexpr (requires { typename T::key_type; }) {
      for (typename T::key_type key{}; count > 0; --count) {
        take(in, key);
        value.insert(value.end(), key);
      }
    } else {
      value.reserve(std::min<std::size_t>(count, 1 << 18));
      while (value.size() < count) take(in, value.emplace_back());
    }
  } else {
    auto members = members_of(value);
    take(in, members);
  }
}

}  // namespace packing

template <class T>
std::string packed(const T& value) {
  std::string out;
  packing::put(out, value);
  return out;
}

/// Throws Discrepancy for bytes that are malformed.
template <class T>
T unpacked(std::string_view bytes) {
  ByteReader in(bytes);
  T value{};
  packing::take(in, value);
  if (!in.done()) ByteReader::malformed();
  return value;
}

}  // namespace tuos
