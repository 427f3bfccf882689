#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>

// Up to a day's numbers side by side, each in the same count of bits, the least significant first.

namespace tuos {

/// Needs at least one value.
std::pair<std::int64_t, std::int64_t> least_and_most(std::span<const std::int64_t> values);

/// Needs numbers that fit the width when taken as unsigned.
void put_bits(std::span<const std::int64_t> numbers, unsigned width, std::string& out);

/// Fills `values` with `base + step x number`, modulo 2^64. Needs enough bytes for them.
void take_bits(std::string_view bytes, unsigned width, std::span<std::int64_t> values, std::uint64_t base,
               std::uint64_t step);

}  // namespace tuos
