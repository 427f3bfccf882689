#pragma once

namespace tuos {

/// Has the allocator ask for huge pages, which saves about a tenth of a large settlement. A server must not call it,
/// since the thread of each connection would take huge pages of its own and keep them.
void tune_heap();

}  // namespace tuos
