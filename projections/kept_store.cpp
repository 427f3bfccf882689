#include "projections/kept_store.hpp"

#include <link.h>
#include <zstd.h>
#include <cstring>

#include "events/bytes.hpp"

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

/// From the linker's digest of the program, so that no change to a formula or a record can meet an old state.
std::string build_name() {
  std::string notes;
  dl_iterate_phdr(find_build_note, &notes);
  return to_hex(sha256({notes})).substr(0, 32);
}

Hash seal_of(const Head& head, std::string_view bytes) { return sha256({head.root, bytes}); }

/// A log with a hole is for `verify` to find.
Hash root_if_whole(Connection& connection, Position position) {
  try {
    return read_frontier(connection, position).root();
  } catch (const Discrepancy&) {
    return {};
  }
}

/// Its bytes are packed already, and it belongs to whoever owns the log.
constexpr const char* kept_table = R"(
DO $$
BEGIN
    IF to_regclass('tuos_views.kept') IS NOT NULL THEN
        RETURN;
    END IF;
    CREATE TABLE tuos_views.kept (position bigint NOT NULL, build text NOT NULL, seal bytea NOT NULL, state bytea NOT NULL);
    ALTER TABLE tuos_views.kept ALTER COLUMN state SET STORAGE EXTERNAL;
    IF to_regrole('tuos_auditor') IS NOT NULL THEN
        GRANT SELECT ON tuos_views.kept TO tuos_auditor;
    END IF;
    EXECUTE format('ALTER TABLE tuos_views.kept OWNER TO %s',
                   (SELECT relowner::regrole FROM pg_class WHERE oid = 'tuos.events'::regclass));
END $$)";

void begin_replacing(Connection& connection) {
  connection.begin();
  connection.execute(fmt::format(
      "SET LOCAL synchronous_commit = local; SET LOCAL lock_timeout = '2s'; {}; LOCK TABLE tuos_views.kept IN SHARE "
      "UPDATE EXCLUSIVE MODE; DELETE FROM tuos_views.kept",
      kept_table));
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

StoredState load_kept(const Log& log, Position up_to) {
  const auto connection = log.connect_to_read(up_to);
  StoredState stored;
  if (connection->query("SELECT to_regclass('tuos_views.kept') IS NULL").integer(0, 0) != 0) return stored;
  connection->attempt([&] {
    const Rows rows = connection->query(
        "SELECT position::bigint, seal, state FROM tuos_views.kept WHERE build = $1 ORDER BY position DESC LIMIT 1",
        {build_name()});
    if (rows.size() == 0) return;
    const Position position = rows.null(0, 0) ? 0 : rows.integer(0, 0);
    const bool in_log = position > 0 && position <= log_size(*connection);
    if (in_log && seal_of({position, root_if_whole(*connection, position)}, rows.bytes(0, 2)) == rows.bytes(0, 1)) {
      stored.bytes = expanded(rows.bytes(0, 2));
    }
    if (stored.bytes.empty()) {
      stored.fault = fmt::format("tuos_views.kept is damaged, or is not of this log at position {}", position);
    }
  });
  return stored;
}

bool store_kept(const Log& log, const KeptState& state) {
  const std::string bytes = compressed(state.pack());
  std::string row(copy_header);
  put_integer(row, 4, 2);
  put_integer(row, 8, 4);
  put_integer(row, state.position, 8);
  put_sized(row, build_name());
  put_sized(row, seal_of(log.head(state.position), bytes));
  put_sized(row, bytes);
  row += copy_trailer;
  const auto connection = log.connect();
  return connection->attempt([&] {
    begin_replacing(*connection);
    connection->begin_copy("COPY tuos_views.kept (position, build, seal, state) FROM STDIN (FORMAT binary)");
    connection->copy(row);
    connection->end_copy();
    connection->commit();
    // A private cluster never runs for long enough to do this by itself.
    connection->execute("VACUUM (SKIP_LOCKED, TRUNCATE false) tuos_views.kept");
  });
}

void drop_kept(const Log& log) {
  const auto connection = log.connect();
  if (connection->query("SELECT to_regclass('tuos_views.kept') IS NULL").integer(0, 0) != 0) return;
  begin_replacing(*connection);
  connection->commit();
}

}  // namespace tuos
