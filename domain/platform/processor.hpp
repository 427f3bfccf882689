#pragma once

// The program runs on any processor of its family. A few loops over every value of a month are compiled twice: once
// more for x86-64 with AVX2. They work on integers, so both give the same results.

#ifdef __x86_64__
#define TUOS_WITH_AVX2 gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten
#else
#define TUOS_WITH_AVX2 gnu::flatten
#endif

namespace tuos {

/// As the C library sees it, so `GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2` turns it off.
extern const bool has_avx2;

template <class Loop>
[[TUOS_WITH_AVX2]] auto with_avx2(const Loop& loop) {
  return loop();
}

/// Runs a loop with the best instructions that this processor has. All that it calls is compiled into it.
template <class Loop>
auto vectorised(const Loop& loop) {
  return has_avx2 ? with_avx2(loop) : loop();
}

}  // namespace tuos
