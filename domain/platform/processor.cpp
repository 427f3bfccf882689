#include "domain/platform/processor.hpp"

#if defined(__x86_64__) && __has_include(<sys/platform/x86.h>)
// The header is written for C, and Clang does not know its boolean in C++.
#define _Bool bool  // NOLINT(bugprone-reserved-identifier)
#include <sys/platform/x86.h>
#endif

namespace tuos {

#ifdef CPU_FEATURE_ACTIVE
const bool has_avx2 =
    CPU_FEATURE_ACTIVE(AVX2) && CPU_FEATURE_ACTIVE(BMI1) && CPU_FEATURE_ACTIVE(BMI2) && CPU_FEATURE_ACTIVE(POPCNT);
#else
const bool has_avx2 = false;
#endif

}  // namespace tuos
