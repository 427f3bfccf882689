#include "tools/app/audit/pack_parts.hpp"

#include "domain/advice.hpp"
#include "events/bytes.hpp"
#include "tools/io/readers/zip_reader.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

void add_events(const std::map<Position, Event>& events, Position size, const WholeTree& tree, const AddMember& add) {
  constexpr std::size_t member_size = std::size_t{32} << 20;
  std::string bytes;
  int members = 0;
  for (const auto& [position, event] : events) {
    put_sized(bytes, encode_leaf(event));
    put_sized(bytes, joined(prove_inclusion(position - 1, size, tree.subtrees()), ""));
    if (bytes.size() < member_size && position != events.rbegin()->first) continue;
    add(fmt::format("events/{:04}.bin", ++members), bytes);
    bytes.clear();
  }
}

ByName<std::string> unpack(const std::string& path) {
  ByName<std::string> members;
  try {
    const std::string zip = read_file(path);
    const Limits sizes;
    UnpackBudget budget(sizes, zip.size());
    for_each_zip_member(zip, budget, [&](const std::string& name, const ByteStream& content) {
      if (!members.emplace(name, read_all(content, gibibyte)).second) throw Unreadable{0, name + " is in it twice"};
    });
  } catch (const Unreadable& fault) {
    throw Discrepancy("{} is not a whole audit pack: {}", path, fault.cause);
  } catch (const PastLimit& limit) {
    throw Refusal("{} is not read, because {}", path, limit.cause);
  }
  if (!members.contains("manifest.json")) throw Refusal("{} is not an audit pack: it has no manifest.json", path);
  return members;
}

std::vector<Event> proven_events(ByName<std::string>& members, const Head& head) {
  std::vector<Event> events;
  for (auto& [name, bytes] : members) {
    if (!name.starts_with("events/")) continue;
    for (ByteReader in(bytes); !in.done();) {
      Event event = decode_leaf(in.sized());
      Proof proof;
      for (ByteReader hashes(in.sized()); !hashes.done();) proof.emplace_back(hashes.take(hash_size));
      const bool in_order = event.position > (events.empty() ? 0 : events.back().position);
      if (!in_order || !verify_inclusion(event.position - 1, head.position, leaf_hash(event), proof, head.root)) {
        throw Discrepancy("event {} of the pack is not in the log that the pack names", event.position);
      }
      events.push_back(std::move(event));
    }
    std::string().swap(bytes);
  }
  return events;
}

void require_extended(const Log& log, const std::optional<Checkpoint>& checkpoint) {
  if (checkpoint && (checkpoint->head.position > log.size() || log.head(checkpoint->head.position) != checkpoint->head))
    throw Discrepancy("the log does not extend the checkpoint; run {}", advice(Op::verify, {{"checkpoint"}}));
}

}  // namespace tuos
