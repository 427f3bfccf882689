#include "projections/cache/snapshot_seal.hpp"

#include <link.h>
#include <zstd.h>
#include <span>

#include "events/bytes.hpp"
#include "projections/cache/snapshot_bytes.hpp"

namespace tuos {
namespace {

int find_build_note(dl_phdr_info* program, std::size_t /*size*/, void* found) {
  for (const auto& segment : std::span(program->dlpi_phdr, program->dlpi_phnum)) {
    if (segment.p_type != PT_NOTE) continue;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the loader gives addresses as integers.
    static_cast<std::string*>(found)->append(reinterpret_cast<const char*>(program->dlpi_addr + segment.p_vaddr),
                                             segment.p_memsz);
  }
  return 1;  // The program itself comes first.
}

/// From the linker's digest of the program, so that no change to a formula or a record can meet an old snapshot.
std::string build_name() {
  std::string notes;
  dl_iterate_phdr(find_build_note, &notes);
  return to_hex(sha256({notes})).substr(0, 32);
}

Hash seal_of(const Head& head, std::string_view bytes) { return sha256({head.root, bytes}); }

/// A log with a hole is for `verify` to find.
Hash root_if_whole(const Log& log, Position position) {
  try {
    return log.head(position).root;
  } catch (const Discrepancy&) {
    return {};
  }
}

}  // namespace

std::string compressed(std::string_view bytes) {
  std::string out(ZSTD_compressBound(bytes.size()), '\0');
  const std::size_t size = ZSTD_compress(out.data(), out.size(), bytes.data(), bytes.size(), 1);
  out.resize(ZSTD_isError(size) != 0 ? 0 : size);
  return out;
}

std::string expanded(std::string_view bytes) {
  const unsigned long long size = ZSTD_getFrameContentSize(bytes.data(), bytes.size());
  if (size > INT32_MAX) return "";
  std::string out(size, '\0');
  if (ZSTD_decompress(out.data(), out.size(), bytes.data(), bytes.size()) != size) return "";
  return out;
}

LoadedSnapshot load_snapshot(const Log& log) {
  const std::optional<SealedSnapshot> sealed = log.snapshot(build_name());
  if (!sealed) return {};
  const auto& [position, seal, bytes] = *sealed;
  const bool holds =
      position > 0 && position <= log.size() && seal_of({position, root_if_whole(log, position)}, bytes) == seal;
  LoadedSnapshot loaded{holds ? expanded(bytes) : ""};
  if (loaded.bytes.empty())
    loaded.fault = fmt::format("tuos_views.kept is damaged, or is not of this log at position {}", position);
  return loaded;
}

void store_snapshot(const Log& log, const Snapshot& snapshot) {
  const std::string bytes = compressed(packed(snapshot));
  log.replace_snapshot(build_name(), {snapshot.position, seal_of(log.head(snapshot.position), bytes), bytes});
}

}  // namespace tuos
