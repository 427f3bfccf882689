#pragma once

namespace tuos {

/// Call it first. The program's allocator is TCMalloc, and this has it ask for huge pages: faulting memory in by small
/// ones is a tenth of settlement, and a third of reading the kept state.
void tune_heap();

}  // namespace tuos
