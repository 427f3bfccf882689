#include "domain/platform/memory.hpp"

#include <atomic>

namespace tuos {
namespace {

std::atomic<std::size_t> refusals = 0;

}  // namespace

std::size_t failed_allocations() { return refusals; }

void note_failed_allocation() { ++refusals; }

}  // namespace tuos
