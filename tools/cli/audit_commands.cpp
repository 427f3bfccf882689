// Commands that read, check and copy the log.

#include "tools/app/audit/audit_pack.hpp"
#include "tools/app/audit/log_file.hpp"
#include "tools/app/audit/proofs.hpp"
#include "tools/app/audit/replay.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/app/audit/verify.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

CheckpointSource checkpoint_of(const Arguments& given) {
  return {given.text("--checkpoint"), given.text("--public-key")};
}

/// Opens the database for reading and calls `answer(log, position)`.
template <class Answer>
Report ask_log(const Arguments& given, const Answer& answer) {
  const Session session = given.open(Access::read);
  return answer(session.log(), session.position());
}

Report head(const Arguments& given) { return ask_log(given, log_head); }

Report list(const Arguments& given) {
  Selection selection{.after = given.whole("--after", 0).value_or(0), .batch = given.whole("--batch", 1)};
  if (const auto day = given.date("--day")) selection.days = {*day, *day};
  if (const auto type = given.choice<EventType>("--type")) selection.types = {name_of(*type)};
  if (given.has("--subject")) selection.subject = given.text("--subject");
  const std::int64_t limit = given.whole("--limit", 1).value_or(100);
  return ask_log(given, [&](const Log& log, Position size) {
    selection.up_to = size;
    return list_events(log, selection, limit);
  });
}

Report show(const Arguments& given) {
  const Position position = *given.whole("POSITION", 1);
  return ask_log(given, [&](const Log& log, Position size) { return show_event(log, position, size); });
}

Report export_whole(const Arguments& given) {
  return ask_log(given, [&](const Log& log, Position size) { return export_log(log, size, given.text("--out")); });
}

Report restore(const Arguments& given) {
  check_log_file(given.text("FILE"));
  return restore_log(given.open(Access::bare), given.text("FILE"));
}

Report replay(const Arguments& given) {
  const auto run = given.run("RUN");
  const std::int64_t workers = given.whole("--workers", 1, 10'000).value_or(1);
  const Share share{given.whole("--worker", 1, workers).value_or(1), workers};
  if (given.has("--workers") != given.has("--worker")) throw UsageError("--worker and --workers go together");
  if (given.has("--workers") && !given.has("--as-of"))
    throw UsageError("give every worker the same --as-of, so that they share the same list");
  return replay_runs(given.open(Access::read), run, share);
}

Report rebuild(const Arguments& given) { return rebuild_projections(given.open(Access::write)); }

Report keygen(const Arguments& given) {
  const std::string path = given.text("--out");
  make_key_pair(path, path + ".pub");
  Table table{{"private_key"}, {"public_key"}};
  table.add({path, path + ".pub"});
  Report report;
  report.add(std::move(table));
  report.say("Keep the private key away from the database. Give the public key to auditors.");
  return report;
}

Report checkpoint(const Arguments& given) {
  return ask_log(given, [&](const Log& log, Position size) {
    return save_checkpoint(log, size, given.text("--out"), given.text("--key"));
  });
}

Report verify(const Arguments& given) {
  return ask_log(given, [&](const Log& log, Position size) { return verify_log(log, size, checkpoint_of(given)); });
}

template <Report (*prove)(const Log&, Position, Position, const std::string&)>
Report proof(const Arguments& given) {
  const Position position = *given.whole("POSITION", 1);
  return ask_log(given, [&](const Log& log, Position size) { return prove(log, position, size, given.text("--out")); });
}

Report proof_check(const Arguments& given) { return check_proof(given.text("FILE"), checkpoint_of(given)); }

Report pack_create(const Arguments& given) {
  const RunId run = *given.run("RUN");
  return create_pack(given.open(Access::read), run, given.text("--out"), checkpoint_of(given));
}

Report pack_check(const Arguments& given) {
  return check_pack(given.text("FILE"), checkpoint_of(given), given.settings().threads);
}

}  // namespace

std::vector<Command> audit_commands() {
  const Option out{"--out", "FILE", "Where to write", Arity::required};
  const Option proof_out{"--out", "FILE", "Where to write (standard output)"};
  const Option file{"FILE", "", "The file to read", Arity::required};
  const Option position{"POSITION", "", "A position in the log", Arity::required};
  const Option against{"--checkpoint", "FILE", "A checkpoint that you hold"};
  const Option signer{"--public-key", "FILE", "The key that must have signed the checkpoint"};
  return {
      {"log", "Read, export or restore the log", "tuos log head"},
      {"log head", "The log's size and root", "tuos log head", {}, head},
      {"log list",
       "List events",
       "tuos log list --type readings --day 2026-06-25",
       {{"--type", "NAME", "Only this type"},
        {"--subject", "TEXT", "Only this subject"},
        {"--day", "DATE", "Only this trading day"},
        {"--batch", "POSITION", "Only the batch that began there"},
        {"--after", "POSITION", "Only later events"},
        {"--limit", "N", "At most this many (100)"}},
       list},
      {"log show", "Print one event as JSON, with its interval values", "tuos log show 1", {position}, show},
      {"log export", "Write the whole log to a file", "tuos log export --out market.tuoslog", {out}, export_whole},
      {"log restore",
       "Load an exported log into a new database",
       "tuos log restore market.tuoslog --db copy",
       {file},
       restore},
      {"replay",
       "Recompute runs from events alone and compare",
       "tuos replay 2026-06-F",
       {{"RUN", "", "Only this run"},
        {"--workers", "N", "How many workers share the replay, all with the same --as-of"},
        {"--worker", "I", "Which of them this is, from 1"}},
       replay},
      {"rebuild", "Work out every projection again", "tuos rebuild", {}, rebuild},
      {"keygen", "Make an Ed25519 key pair for signing checkpoints", "tuos keygen --out operator.key", {out}, keygen},
      {"checkpoint",
       "Save the log's size and root",
       "tuos checkpoint --out july.json --key operator.key",
       {out, {"--key", "FILE", "Sign with this private key"}},
       checkpoint},
      {"verify",
       "Check every event, and that the log extends a checkpoint",
       "tuos verify --checkpoint july.json --public-key operator.key.pub",
       {against, signer},
       verify},
      {"proof", "Make and check proofs about the log", "tuos proof inclusion 200 --out proof.json"},
      {"proof inclusion",
       "Prove that an event is in the log",
       "tuos proof inclusion 200 --out proof.json",
       {position, proof_out},
       proof<inclusion_proof>},
      {"proof consistency",
       "Prove that the log extends what it was at a position",
       "tuos proof consistency 200 --out proof.json",
       {position, proof_out},
       proof<consistency_proof>},
      {"proof check",
       "Check a proof, with no database",
       "tuos proof check proof.json --checkpoint july.json",
       {file, against, signer},
       proof_check},
      {"pack", "Make and check audit packs", "tuos pack create 2026-06-F --out june.zip"},
      {"pack create",
       "Write a run, the events behind it and their proofs to one zip",
       "tuos pack create 2026-06-F --out june.zip",
       {{"RUN", "", "The run", Arity::required}, out, against, signer},
       pack_create},
      {"pack check",
       "Check a pack's proofs and recompute its run, with no database",
       "tuos pack check june.zip --checkpoint july.json",
       {file, against, signer},
       pack_check},
  };
}

}  // namespace tuos
