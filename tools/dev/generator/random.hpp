#pragma once

#include <cstdint>
#include <initializer_list>

namespace tuos {

/// SplitMix64. The standard distributions differ between libraries, and a seed must give the same market everywhere.
class Random {
 public:
  /// Each list of numbers gives a stream of its own.
  Random(std::initializer_list<std::uint64_t> seeds) {
    for (const std::uint64_t seed : seeds) state_ = next() ^ seed;
  }

  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9E3779B97F4A7C15;
    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EB;
    return mixed ^ mixed >> 31;
  }

  /// From `least` to `most`, both included.
  std::int64_t between(std::int64_t least, std::int64_t most) {
    const auto span = static_cast<unsigned __int128>(most - least) + 1;
    return least + static_cast<std::int64_t>(next() * span >> 64);
  }

  bool one_in(std::int64_t count) { return between(1, count) == 1; }

 private:
  std::uint64_t state_ = 0;
};

}  // namespace tuos
