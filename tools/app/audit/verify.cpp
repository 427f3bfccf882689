#include "tools/app/audit/verify.hpp"

#include "events/billing_events.hpp"
#include "events/bytes.hpp"
#include "tools/app/data/log_listing.hpp"

namespace tuos {
namespace {

[[noreturn]] void bad_at(Position position, std::string_view why) {
  throw Discrepancy("the log is bad from position {}: {}", position, why);
}

void check_run_root(const Event& event, const Frontier& before) {
  if (event.type != name_of(EventType::run) || event.version != 1) return;
  const RunOrder order = read_run_header(event).run.order;
  if (order.position == event.position - 1 && order.root == to_hex(before.root())) return;
  throw Discrepancy("the log was rewritten at or before position {}: run {} names another root for it", order.position,
                    order.id.text());
}

void check_extends(const Checkpoint& checkpoint, const Frontier& tree) {
  if (tree.root() == checkpoint.head.root) return;
  std::vector<std::uint64_t> ends;
  for (std::uint64_t end = tree.size(); end > 0; end -= largest_subtree(end)) ends.insert(ends.begin(), end);
  const auto first = std::mismatch(tree.peaks().begin(), tree.peaks().end(), checkpoint.peaks.begin()).first;
  const std::uint64_t end = ends.at(first - tree.peaks().begin());
  throw Discrepancy(
      "the log does not extend the checkpoint: its history was rewritten and rehashed, first somewhere in "
      "positions {} to {}",
      end - largest_subtree(end) + 1, end);
}

}  // namespace

Frontier check_log(const Log& log, Position up_to, const std::function<void(const Event&, const Frontier&)>& visit) {
  Frontier tree;
  log.scan_stored(up_to, [&](const StoredEvent& stored) {
    const Position expected = static_cast<Position>(tree.size()) + 1;
    if (stored.event.position > expected) bad_at(expected, "that event is missing");
    if (stored.event.position < expected) bad_at(stored.event.position, "there is an event too many");
    const Hash leaf = leaf_hash(stored.event);
    if (!stored.well_formed || leaf != stored.leaf_hash)
      bad_at(expected, "that event was changed or moved, and does not match its hash");
    check_run_root(stored.event, tree);
    if (tree.append(leaf) != stored.subtree_hash) {
      // A forger who mends a row's own two hashes is caught at the next row whose subtree covers it.
      const std::uint64_t covered = largest_subtree(tree.size());
      bad_at(expected,
             covered == 1
                 ? "that event does not match its hash in the tree"
                 : fmt::format("its hash in the tree does not fit events {} to {}, so it or one of those was rewritten",
                               tree.size() - covered + 1, tree.size()));
    }
    if (visit) visit(stored.event, tree);
  });
  if (static_cast<Position>(tree.size()) < up_to)
    bad_at(static_cast<Position>(tree.size()) + 1, "that event is missing");
  return tree;
}

Report verify_log(const Log& log, Position up_to, const CheckpointSource& source) {
  Report warnings;
  const std::optional<Checkpoint> checkpoint = load_checkpoint(source, warnings);
  check_log(log, up_to, [&](const Event& event, const Frontier& tree) {
    if (checkpoint && event.position == checkpoint->head.position) check_extends(*checkpoint, tree);
  });
  if (checkpoint && checkpoint->head.position > up_to) {
    bad_at(up_to + 1, fmt::format("it ends at {}, but the checkpoint has {} events, so its tail was cut", up_to,
                                  checkpoint->head.position));
  }
  Report report = log_head(log, up_to);
  report.warnings = warnings.warnings;
  report.say(fmt::format("All {} match their hashes, with none missing or out of place.", counted(up_to, "event")));
  if (!checkpoint) {
    report.say(compose("A cut tail or a rehashed history shows only against a checkpoint: add {}.",
                       input_for("checkpoint", "FILE")));
  } else {
    report.say(fmt::format("The log extends the {}checkpoint of position {}.",
                           source.public_key_path.empty() ? "" : "signed ", checkpoint->head.position));
  }
  return report;
}

}  // namespace tuos
