#include "tools/app/audit/proofs.hpp"

#include "events/bytes.hpp"
#include "tools/app/audit/audit_json.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {
namespace {

void require_within(Position position, Position size) {
  if (position < 1 || position > size)
    throw Refusal("position {} is not in a log of {}", position, counted(size, "event"));
}

Report deliver(const Json& proof, const std::string& path) {
  Report report;
  if (path.empty()) {
    report.document = proof.pretty() + "\n";
    return report;
  }
  save_file(path, proof.pretty() + "\n");
  report.data = Table{{"file"}};
  report.data.add({path});
  report.say(compose("Saved the proof to {}. {} tests it with no database.", path, advice(Op::proof_check)));
  return report;
}

}  // namespace

Report inclusion_proof(const Log& log, Position position, Position size, const std::string& path) {
  require_within(position, size);
  const Event event = log.at(position);
  return deliver(Json::object({{"format", "tuos-proof-1"},
                               {"kind", "inclusion"},
                               {"head", head_json(log.head(size))},
                               {"position", position},
                               {"leaf_hash", to_hex(leaf_hash(event))},
                               {"path", proof_json(prove_inclusion(position - 1, size, log.subtrees()))},
                               {"leaf", to_hex(encode_leaf(event))}}),
                 path);
}

Report consistency_proof(const Log& log, Position old_size, Position size, const std::string& path) {
  require_within(old_size, size);
  return deliver(Json::object({{"format", "tuos-proof-1"},
                               {"kind", "consistency"},
                               {"head", head_json(log.head(size))},
                               {"old_head", head_json(log.head(old_size))},
                               {"path", proof_json(prove_consistency(old_size, size, log.subtrees()))}}),
                 path);
}

Report check_proof(const std::string& path, const CheckpointSource& source) {
  Report report;
  const std::optional<Checkpoint> checkpoint = load_checkpoint(source, report);
  Head head;
  std::optional<Head> old_head;
  bool holds = false;
  std::string claim;
  read_json_file(path, "tuos-proof", [&](const Json& json) {
    head = head_from(json["head"]);
    const Proof proof = proof_from(json["path"]);
    if (json["kind"].text() == "consistency") {
      old_head = head_from(json["old_head"]);
      holds = verify_consistency(old_head->position, head.position, old_head->root, head.root, proof);
      claim = fmt::format("extends the log of {} with root {}", old_head->position, to_hex(old_head->root));
      return;
    }
    const Event event = decode_leaf(from_hex(json["leaf"].text()).value_or(""));
    holds = event.position == json["position"].integer() && leaf_hash(event) == hash_from(json["leaf_hash"]) &&
            event.position > 0 &&
            verify_inclusion(event.position - 1, head.position, leaf_hash(event), proof, head.root);
    claim = fmt::format("includes event {}, {} of {}", event.position, event.type, event.subject);
  });
  if (!holds) throw Discrepancy("the proof in {} does not hold", path);
  if (checkpoint && checkpoint->head != head && checkpoint->head != old_head) {
    throw Discrepancy("the proof in {} is not about the log of the checkpoint, at position {}", path,
                      checkpoint->head.position);
  }
  report.data = Table{{"position", Cells::count}, {"root"}, {"proves"}};
  report.data.add({std::to_string(head.position), to_hex(head.root), claim});
  report.say(fmt::format("The log of {} with root {} {}.", counted(head.position, "event"), to_hex(head.root), claim));
  if (!checkpoint)
    report.say(compose("Compare a root here with one that you hold, or add {}.", input_for("checkpoint", "FILE")));
  return report;
}

}  // namespace tuos
