#include "events/bit_runs.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <algorithm>
#include <array>
#include <cstring>

#include "domain/interval.hpp"
#include "domain/platform/processor.hpp"
#include "domain/wide.hpp"

namespace tuos {
namespace {

/// Room to fetch or store any number with one wide access.
using PaddedBits = std::array<char, sizeof(Curve<std::int64_t>) + 32>;

/// A number no wider than this lies within eight bytes, wherever it begins.
constexpr unsigned widest_in_a_word = 56;

template <class Word>
void join_bits(std::span<const std::int64_t> numbers, unsigned width, char* out) {
  Word pending = 0;
  unsigned bits = 0;
  for (const std::int64_t number : numbers) {
    pending |= static_cast<Word>(static_cast<std::uint64_t>(number)) << bits;
    std::memcpy(out, &pending, sizeof pending);
    bits += width;
    out += bits / 8;
    pending >>= bits / 8 * 8;
    bits %= 8;
  }
}

template <class Word>
void split_bits(const char* bytes, unsigned width, std::span<std::int64_t> values, std::size_t first,
                std::uint64_t base, std::uint64_t step) {
  const std::uint64_t mask = width == 64 ? ~0ULL : (1ULL << width) - 1;
  for (std::size_t i = first, bit = first * width; i < values.size(); ++i, bit += width) {
    Word word = 0;
    std::memcpy(&word, bytes + bit / 8, sizeof word);
    values[i] = static_cast<std::int64_t>(base + (static_cast<std::uint64_t>(word >> bit % 8) & mask) * step);
  }
}

#ifdef __x86_64__
/// Takes eight numbers at a time, which fill `width` bytes. Needs them and the step within 32 bits. Returns how many it
/// took.
[[TUOS_WITH_AVX2]] std::size_t split_eights(const char* bytes, std::int64_t width, std::span<std::int64_t> values,
                                            std::uint64_t base, std::uint64_t step) {
  using Four = long long __attribute__((vector_size(32)));
  // Each half of a vector is loaded from where a pair of numbers begins, and its bytes are then dealt out to the two.
  const Four order{0, 1, 2, 3};
  const Four pair_order{0, 0, 2, 2};
  const Four mask = Four{} + ((std::int64_t{1} << width) - 1);
  for (std::int64_t first = 0; first < 8; first += 4) {
    const Four bit = (order + first) * width;
    const Four pair_byte = (pair_order + first) * width >> 3;
    const Four dealt = ((bit >> 3) - pair_byte) * 0x0101'0101'0101'0101 + 0x0706'0504'0302'0100;
    const char* from = bytes;
    for (std::size_t at = first; at < values.size() / 8 * 8; at += 8, from += width) {
      const __m256i pairs = _mm256_loadu2_m128i(reinterpret_cast<const __m128i*>(from + pair_byte[2]),
                                                reinterpret_cast<const __m128i*>(from + pair_byte[0]));
      const __m256i numbers = _mm256_srlv_epi64(_mm256_shuffle_epi8(pairs, dealt), bit & 7) & mask;
      const __m256i scaled = _mm256_mul_epu32(numbers, _mm256_set1_epi64x(static_cast<std::int64_t>(step)));
      _mm256_storeu_si256(reinterpret_cast<__m256i*>(&values[at]),
                          _mm256_add_epi64(scaled, _mm256_set1_epi64x(static_cast<std::int64_t>(base))));
    }
  }
  return values.size() / 8 * 8;
}
#endif

}  // namespace

std::pair<std::int64_t, std::int64_t> least_and_most(std::span<const std::int64_t> values) {
  return vectorised([values] {
    std::int64_t least = values[0];
    std::int64_t most = values[0];
    for (const std::int64_t value : values) {
      least = std::min(least, value);
      most = std::max(most, value);
    }
    return std::pair(least, most);
  });
}

void put_bits(std::span<const std::int64_t> numbers, unsigned width, std::string& out) {
  PaddedBits packed;
  if (width <= widest_in_a_word) {
    vectorised([&] { join_bits<std::uint64_t>(numbers, width, packed.data()); });
  } else {
    join_bits<UnsignedWide>(numbers, width, packed.data());
  }
  out.append(packed.data(), (numbers.size() * width + 7) / 8);
}

void take_bits(std::string_view bytes, unsigned width, std::span<std::int64_t> values, std::uint64_t base,
               std::uint64_t step) {
  if (width == 0) return vectorised([&] { std::ranges::fill(values, static_cast<std::int64_t>(base)); });
  PaddedBits padded;
  std::memcpy(padded.data(), bytes.data(), bytes.size());
  std::memset(padded.data() + bytes.size(), 0, 32);
  if (width > widest_in_a_word) return split_bits<UnsignedWide>(padded.data(), width, values, 0, base, step);
  std::size_t taken = 0;
#ifdef __x86_64__
  if (has_avx2 && width <= 32 && step <= UINT32_MAX) taken = split_eights(padded.data(), width, values, base, step);
#endif
  split_bits<std::uint64_t>(padded.data(), width, values, taken, base, step);
}

}  // namespace tuos
