#include "tools/app/audit/log_file.hpp"

#include <fcntl.h>

#include "events/bytes.hpp"
#include "tools/app/audit/verify.hpp"
#include "tools/app/data/log_listing.hpp"

namespace tuos {
namespace {

constexpr std::string_view magic = "tuos-log-1\n";
constexpr std::size_t chunk_size = std::size_t{1} << 20;

/// Reads in chunks, so that a damaged length cannot ask for more memory than the file has bytes.
std::string take(File& file, std::size_t size) {
  std::string bytes;
  while (bytes.size() < size) {
    const std::size_t held = bytes.size();
    const std::size_t wanted = std::min(size - held, chunk_size);
    bytes.resize(held + wanted);
    if (file.read(bytes.data() + held, wanted) != wanted) throw Discrepancy("it is cut off");
  }
  return bytes;
}

/// Visits each event with the tree up to it, and then checks the root.
Head read_log_file(const std::string& path, const std::function<void(const Event&, const Frontier&)>& visit) {
  File file(path, O_RDONLY);
  std::string start(magic.size(), '\0');
  file.read(start.data(), start.size());
  if (start != magic) throw Refusal("{} is not a file made by {}", path, advice(Op::log_export));
  Frontier tree;
  try {
    const Position size = ByteReader(take(file, 8)).integer(8);
    const Hash root = take(file, hash_size);
    while (static_cast<Position>(tree.size()) < size) {
      const Event event = decode_leaf(take(file, static_cast<std::uint32_t>(ByteReader(take(file, 4)).integer(4))));
      if (event.position != static_cast<Position>(tree.size()) + 1) throw Discrepancy("an event is out of place");
      tree.append(leaf_hash(event));
      if (visit) visit(event, tree);
    }
    if (char extra = 0; file.read(&extra, 1) != 0) throw Discrepancy("it goes on after its last event");
    if (tree.root() != root) throw Discrepancy("its events do not give its root");
    return {size, root};
  } catch (const Discrepancy& fault) {
    throw Discrepancy("{} is damaged, as seen after {}: {}. Nothing was restored.", path, counted(tree.size(), "event"),
                      fault.message());
  }
}

}  // namespace

Report export_log(const Log& log, Position up_to, const std::string& path) {
  NewFile out(path);
  std::string pending(magic);
  put_integer(pending, up_to, 8);
  pending += log.head(up_to).root;
  check_log(log, up_to, [&](const Event& event, const Frontier& /*tree*/) {
    put_sized(pending, encode_leaf(event));
    if (pending.size() < chunk_size) return;
    out.file().write(pending);
    pending.clear();
  });
  out.file().write(pending);
  out.keep();
  Report report = log_head(log, up_to);
  report.say(fmt::format("Exported {} to {}.", counted(up_to, "event"), path));
  return report;
}

Head check_log_file(const std::string& path) { return read_log_file(path, nullptr); }

Report restore_log(const Session& session, const std::string& path) {
  LogWriter writer(session.log(), session.stamp(""));
  const Head held = writer.base();
  const auto refuse_other_log = [&] {
    throw Refusal(
        "the database holds {} that are not the beginning of {}. Restore into a new database, without "
        "running {} first.",
        counted(held.position, "event"), path, advice(Op::init));
  };
  const Head head = read_log_file(path, [&](const Event& event, const Frontier& tree) {
    if (event.position == held.position && tree.root() != held.root) refuse_other_log();
    if (event.position > held.position) writer.restore(event);
  });
  if (head.position < held.position) refuse_other_log();
  writer.commit();
  Report report = log_head(session.log(), head.position);
  report.say(fmt::format("Restored {} from {}.", counted(head.position - held.position, "event"), path));
  return report;
}

}  // namespace tuos
