#include "tools/app/audit/audit_pack.hpp"

#include "events/fields.hpp"
#include "projections/recomputed_run.hpp"
#include "tools/app/audit/audit_json.hpp"
#include "tools/app/audit/pack_parts.hpp"
#include "tools/app/audit/year_pack.hpp"
#include "tools/io/documents/statement_text.hpp"
#include "tools/io/readers/problems.hpp"
#include "tools/io/system/zip_writer.hpp"

namespace tuos {
namespace {

constexpr std::string_view limits =
    "A pack proves that each of its events is in the log with the root above, and that the run follows from them.\n"
    "It cannot prove that no event was left out of it, that the inputs were true, or that this root is the one that\n"
    "others were shown. For those, compare the root with your own checkpoint and replay the whole log.\n";

Table pack_table(const RunId& id, std::size_t events, const Head& head) {
  Table table{{"run"}, {"events", Cells::count}, {"position", Cells::count}, {"root"}};
  table.add({id.text(), std::to_string(events), std::to_string(head.position), to_hex(head.root)});
  return table;
}

}  // namespace

Report create_pack(const Session& session, const RunId& id, const std::string& path, const CheckpointSource& source) {
  Report report;
  const std::optional<Checkpoint> checkpoint = load_checkpoint(source, report);
  const Log& log = session.log();
  const Position end = session.view().run_header(id).last_position();
  const Position size = checkpoint ? checkpoint->head.position : session.position();
  if (size < end) throw Refusal("the checkpoint is older than {}; use one of position {} or later", id.text(), end);
  require_extended(log, checkpoint);
  const RecordingSource recorded(log);
  const RecomputedRun run(LogView(recorded, end, session.settings.threads), id);
  run.require_same();

  const WholeTree tree = log.whole_tree(size);
  const Head head = log.head(size);
  const Json manifest =
      Json::object({{"format", "tuos-pack-1"},
                    {"run", id.text()},
                    {"head", head_json(head)},
                    {"events", static_cast<std::int64_t>(recorded.events.size())},
                    {"consistency", proof_json(prove_consistency(run.issued.order.position, size, tree.subtrees()))}});
  const auto list = [&](const AddMember& add) {
    add("README.txt", fmt::format("Audit pack for run {}. Tuos checks it with {}.\nLog position {}, root {}\n\n{}",
                                  id.text(), advice(Op::pack_check).text(), size, to_hex(head.root), limits));
    add("manifest.json", manifest.pretty() + "\n");
    add("lines.csv", line_table(run.issued.statements).csv());
    add_events(recorded.events, size, tree, add);
  };
  save_file(path, zip_of(list));
  report.add(pack_table(id, recorded.events.size(), head));
  report.say(
      fmt::format("Wrote {}. It holds every member's readings and contracts, so it is for auditors only.", path));
  return report;
}

Report check_pack(const std::string& path, const CheckpointSource& source, unsigned threads) {
  Report report;
  const std::optional<Checkpoint> checkpoint = load_checkpoint(source, report);
  ByName<std::string> members = unpack(path);
  const Json manifest = Json::parse(members["manifest.json"]);
  const bool is_year = manifest["format"].text() == year_pack_format;
  if (!is_year && manifest["format"].text() != "tuos-pack-1")
    throw Refusal("{} is in a format that this program does not know; upgrade Tuos", path);
  const Head head = head_from(manifest["head"]);
  if (checkpoint && checkpoint->head != head) {
    throw Discrepancy(
        "the pack's proofs lead to position {} and root {}, not to the checkpoint's. Ask for a pack made "
        "with {}.",
        head.position, to_hex(head.root), advice(Op::pack_create, {{"checkpoint"}}));
  }
  std::vector<Event> events = proven_events(members, head);
  const std::size_t count = events.size();
  if (std::ssize(events) != manifest["events"].integer())
    throw Discrepancy("the pack lacks events that its manifest counts");

  const EventList list(std::move(events));
  if (is_year) return check_year_pack(manifest, members, LogView(list, head.position, threads), std::move(report));
  const auto id = from_json<RunId>(manifest["run"]);
  const RecomputedRun run(LogView(list, head.position, threads), id);
  run.require_same();
  const RunOrder& order = run.issued.order;
  if (!verify_consistency(order.position, head.position, from_hex(order.root).value_or(""), head.root,
                          proof_from(manifest["consistency"]))) {
    throw Discrepancy("the pack's log does not extend the one that {} was issued on", id.text());
  }
  if (members["lines.csv"] != line_table(run.issued.statements).csv())
    throw Discrepancy("lines.csv is not the run that was issued");

  report.add(pack_table(id, count, head));
  report.say(fmt::format("Every proof holds{}, and {} comes out exactly as issued: {} on root {}.",
                         checkpoint ? " against the checkpoint" : "", id.text(),
                         counted(run.issued.statements.size(), "statement"), order.root));
  report.say("This cannot show that no event was left out of the pack, or that the inputs were true.");
  return report;
}

}  // namespace tuos
