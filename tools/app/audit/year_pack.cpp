#include "tools/app/audit/year_pack.hpp"

#include "events/fields.hpp"
#include "tools/app/audit/audit_json.hpp"
#include "tools/app/audit/pack_parts.hpp"
#include "tools/app/audit/year_tables.hpp"
#include "tools/io/system/files.hpp"

namespace tuos {

void fields(auto& field, YearRequest& request) {
  field("from", request.days.from);
  field("to", request.days.to);
  field("seed", request.seed);
  field("sample", request.sample);
  field("runs", request.runs);
}

namespace {

Table contents_of(const ByName<Table>& tables) {
  Table table{{"table"}, {"rows", Cells::count}};
  for (const auto& [name, each] : tables) table.add({name, std::to_string(each.rows().size())});
  return table;
}

std::string readme_of(const YearRequest& request, const Head& head) {
  return fmt::format(
      "Audit pack for {} to {}. Tuos checks it with its command pack check, and needs no database.\n"
      "Log position {}, root {}\nThe sample was drawn with the seed {}\n\n"
      "The check proves that each event in the pack is in the log with that root, that every table follows from those\n"
      "events, and that the sampled runs follow from their inputs. It cannot prove that no event was left out, or "
      "that\n"
      "the inputs were true. For those, replay the whole log, and compare the sample with its source files.\n",
      request.days.from.text(), request.days.to.text(), head.position, to_hex(head.root), request.seed);
}

}  // namespace

Report create_year_pack(const Session& session, YearRequest request, const std::string& path,
                        const CheckpointSource& source) {
  Report report;
  const std::optional<Checkpoint> checkpoint = load_checkpoint(source, report);
  const Log& log = session.log();
  require_extended(log, checkpoint);
  const Head head = checkpoint ? checkpoint->head : log.head(session.position());
  if (request.seed.empty()) request.seed = to_hex(head.root);
  const RecordingSource recorded(log);
  const ByName<Table> tables = year_tables(LogView(recorded, head.position, session.settings.threads), request);
  if (tables.at("runs.csv").empty() && tables.at("journal.csv").empty())
    throw Refusal("nothing was issued or posted from {} to {}", request.days.from.text(), request.days.to.text());
  const Json manifest = Json::object({{"format", year_pack_format},
                                      {"year", to_json(request)},
                                      {"head", head_json(head)},
                                      {"events", static_cast<std::int64_t>(recorded.events.size())}});
  const WholeTree tree = log.whole_tree(head.position);
  save_file(path, zip_of([&](const AddMember& add) {
              add("README.txt", readme_of(request, head));
              add("manifest.json", manifest.pretty() + "\n");
              for (const auto& [name, table] : tables) add(name, table.csv());
              add_events(recorded.events, head.position, tree, add);
            }));
  report.add(contents_of(tables));
  report.say(
      fmt::format("Wrote {}, with {} and their proofs. It holds every member's figures, so it is for auditors only.",
                  path, counted(recorded.events.size(), "event")));
  return report;
}

Report check_year_pack(const Json& manifest, const ByName<std::string>& members, const LogView& proven, Report report) {
  const auto request = from_json<YearRequest>(manifest["year"]);
  const Head head = head_from(manifest["head"]);
  const ByName<Table> tables = year_tables(proven, request);
  for (const auto& [name, table] : tables) {
    if (value_in(members, name) != table.csv()) throw Discrepancy("{} does not follow from the pack's events", name);
  }
  for (const auto& [name, bytes] : members) {
    const bool is_known = tables.contains(name) || name == "manifest.json" || name.starts_with("events/") ||
                          (name == "README.txt" && bytes == readme_of(request, head));
    if (!is_known) throw Discrepancy("{} is not as the pack was made", printable(name));
  }
  report.add(contents_of(tables));
  report.say(fmt::format(
      "Every proof holds on root {}, every table for {} to {} follows from the events, and the sampled runs "
      "come out exactly as issued. The sample's seed is {}.",
      to_hex(head.root), request.days.from.text(), request.days.to.text(), printable(request.seed)));
  report.say("This cannot show that no event was left out of the pack, or that the inputs were true.");
  return report;
}

}  // namespace tuos
