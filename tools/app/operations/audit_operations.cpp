// Reading, checking and copying the log.
#include <thread>

#include "tools/app/access/feed.hpp"
#include "tools/app/audit/audit_pack.hpp"
#include "tools/app/audit/log_file.hpp"
#include "tools/app/audit/proofs.hpp"
#include "tools/app/audit/replay.hpp"
#include "tools/app/audit/signature.hpp"
#include "tools/app/audit/verify.hpp"
#include "tools/app/audit/year_pack.hpp"
#include "tools/app/data/log_listing.hpp"
#include "tools/app/extract/sql_tables.hpp"
#include "tools/app/gate/identity.hpp"
#include "tools/app/operations/subjects.hpp"

namespace tuos {
namespace {

CheckpointSource checkpoint_of(const Call& call) { return {call.text("checkpoint"), call.text("public_key")}; }

Position log_size(const Call& call) { return call.session().position(); }

/// Another's event is refused in the same words as one that does not exist.
Position visible_position(const Call& call) {
  const Position position = *call.whole("position");
  if (call.visitor == nullptr || (position <= log_size(call) && call.visitor->viewer.sees(call.log().at(position))))
    return position;
  throw NotFound("there is no such event for you to see");
}

Reply do_log_head(const Call& call) { return log_head(call.log(), log_size(call)); }

Reply do_log_list(const Call& call) {
  Selection selection{.after = call.whole("after").value_or(0), .up_to = log_size(call), .batch = call.whole("batch")};
  if (const auto day = call.date("day")) selection.days = {*day, *day};
  if (call.has("type")) selection.types = {call.text("type")};
  if (call.has("subject")) selection.subject = call.text("subject");
  if (call.has("person")) selection.actors = actors_named(call.text("person"));
  selection.recorded_from = call.moment("recorded_from");
  if (const auto last = call.moment("recorded_to", last_minute))
    selection.recorded_before = Moment::of(last->date(), last->second_of_day() / 60 * 60 + 60);
  if (selection.recorded_before && selection.recorded_from >= selection.recorded_before)
    throw UsageError("{} is before {}", input("recorded_to"), input("recorded_from"));
  selection.backdated = call.has("backdated");
  if (call.visitor == nullptr) return list_events(call.log(), selection, call.whole("limit").value_or(100));
  if (call.visitor->offset > 0) throw UsageError("the log is paged with {}, not {}", input("after"), input("offset"));
  const bool newest_first = call.has("before") || (call.for_people && !call.has("after"));
  if (const auto before = call.whole("before")) selection.up_to = std::min(selection.up_to, *before - 1);
  Reply reply = list_events(call.log(), selection, static_cast<std::int64_t>(call.visitor->limit), newest_first);
  reply.next.emplace();
  if (!std::exchange(reply.report.notice, {}).empty())
    reply.next->emplace_back(newest_first ? "before" : "after", reply.report.data.rows().back().front());
  reply.links = {{"Size and root", "/log/head"},
                 {"Proposals and overrides", "/proposals"},
                 {"Verify every hash", "/verify"},
                 {"Replay a run", "/replay"},
                 {"Prove consistency", "/proof/consistency"}};
  return reply;
}

Reply do_log_show(const Call& call) {
  const Position position = visible_position(call);
  Reply reply = show_event(call.log(), position, log_size(call));
  reply.title = fmt::format("Event {}", position);
  reply.links = {{"Prove that it is in the log", "/proof/inclusion", {{"position", position}}}};
  return reply;
}

Reply do_log_follow(const Call& call) {
  FeedRequest request{call.whole("after").value_or(0), call.list("type"),
                      static_cast<std::size_t>(call.whole("limit").value_or(100)), call.has("values")};
  Reply reply;
  if (call.visitor != nullptr) {
    const FeedPage page = read_feed(call.log(), log_size(call), call.viewer(), request);
    Json events = Json::array();
    for (const Json& each : page.events) events.push(each);
    reply.report.document =
        Json::object({{"position", log_size(call)}, {"read_to", page.read_to}, {"events", events}}).compact() + "\n";
    return reply;
  }
  reply.report.document = "";
  for (Position end = log_size(call);; end = log_size(call)) {
    const FeedPage page = read_feed(call.log(), end, call.viewer(), request);
    std::string lines;
    for (const Json& each : page.events) lines += each.compact() + "\n";
    request.after = page.read_to;
    if (!call.emit(lines) || (page.read_to == end && (call.has("once") || call.has("as_of")))) return reply;
    if (page.read_to == end) std::this_thread::sleep_for(std::chrono::milliseconds(250));
  }
}

Reply do_log_export(const Call& call) { return export_log(call.log(), log_size(call), call.text("out")); }

Reply do_log_restore(const Call& call) {
  const Head head = check_log_file(call.text("file"));
  if (call.has("dry_run")) {
    Report report;
    report.announce(fmt::format("Dry run: nothing was recorded. The file is whole, and holds {}.",
                                counted(head.position, "event")));
    return report;
  }
  return restore_log(call.session(), call.text("file"));
}

Reply do_replay(const Call& call) {
  const std::int64_t workers = call.whole("workers").value_or(1);
  const Share share{call.whole("worker", 1, workers).value_or(1), workers};
  if (call.has("workers") && !call.has("as_of"))
    throw UsageError("give every worker the same {}, so that they share the same list", input("as_of"));
  return replay_runs(call.session(), call.run(), share);
}

Reply do_rebuild(const Call& call) {
  if (!call.has("dry_run")) return rebuild_projections(call.session());
  Reply reply;
  reply.review = Reply::Review{};
  Report& report = reply.report;
  report.warn(call.log().view_differences(log_size(call), call.settings().threads));
  report.warn(sql_table_differences(call.log(), call.view()));
  report.announce(
      fmt::format("Dry run: nothing was rebuilt. The views {}.",
                  report.warnings.empty() ? "agree with the log" : "differ from the log, and would be mended"));
  return reply;
}

Reply do_keygen(const Call& call) {
  const std::string path = call.text("out");
  make_key_pair(path, path + ".pub");
  Table table{{"private_key"}, {"public_key"}};
  table.add({path, path + ".pub"});
  Report report;
  report.add(std::move(table));
  report.say("Keep the private key away from the database. Give the public key to auditors.");
  return report;
}

Reply do_checkpoint(const Call& call) {
  return save_checkpoint(call.log(), log_size(call), call.text("out"), call.text("key"));
}

Reply do_verify(const Call& call) { return verify_log(call.log(), log_size(call), checkpoint_of(call)); }

Reply do_inclusion(const Call& call) {
  return inclusion_proof(call.log(), visible_position(call), log_size(call), call.text("out"));
}

Reply do_consistency(const Call& call) {
  // A member is told of wrong usage, but not why a question was refused.
  if (call.visitor != nullptr) call.whole("position", 1, log_size(call));
  return consistency_proof(call.log(), *call.whole("position"), log_size(call), call.text("out"));
}

Reply do_proof_check(const Call& call) { return check_proof(call.text("file"), checkpoint_of(call)); }

Reply do_pack_create(const Call& call) {
  return create_pack(call.session(), *call.run(), call.text("out"), checkpoint_of(call));
}

Reply do_pack_year(const Call& call) {
  const Period last{static_cast<int>(*call.whole("year")), static_cast<int>(call.whole("last_month").value_or(12))};
  YearRequest request{.days = {calendar_days(last.plus(-11)).from, calendar_days(last).to}, .seed = call.text("seed")};
  request.sample = call.whole("sample").value_or(request.sample);
  request.runs = call.whole("runs").value_or(request.runs);
  return create_year_pack(call.session(), request, call.text("out"), checkpoint_of(call));
}

Reply do_pack_check(const Call& call) {
  return check_pack(call.text("file"), checkpoint_of(call), call.settings().threads);
}

constexpr Field out_file = option("out", Takes::file, "Where to write").required();
constexpr Field in_file = argument("file", Takes::file, "The file to read");
constexpr Field log_position = argument("position", Takes::position, "A position in the log");

std::vector<Operation> log_operations() {
  return {
      group("log", "Read, export or restore the log"),
      question("log head", "The log's size and the root of its tree", "", {}, do_log_head)
          .titled("Size and root")
          .open_to(OpenTo::members_and_providers),
      question("log list", "List events", "--type readings --day 2026-06-25",
               {one_of<EventType>("type", "Only this type").called("NAME").like("readings"),
                option("subject", Takes::text, "Only this subject").like("01ALON_G01"), usual::only_day,
                option("batch", Takes::position, "Only the batch that began there"),
                option("person", Takes::text, "Only what this person or actor recorded").called("NAME").like("ana"),
                option("recorded_from", Takes::time, "Only what was recorded then or later"),
                option("recorded_to", Takes::time, "Only what was recorded up to that minute, or that day's end"),
                flag("backdated", "Only what is dated on an earlier day than it was recorded"),
                option("after", Takes::position, "Only later events").from(0),
                option("before", Takes::position, "Only earlier events, the newest first").only_at(Reach::site),
                option("limit", Takes::number, "At most this many (100)").only_at(Reach::terminal)},
               do_log_list)
          .at("/log")
          .titled("Log"),
      question("log show", "One event as JSON, with its interval values", "1", {log_position}, do_log_show)
          .giving(Gives::json)
          .at("/event")
          .titled("Event")
          .open_to(OpenTo::members_and_providers),
      question("log follow", "Give each later event as a line of JSON, in order and with no gap, and wait for more",
               "--after 1500 --once",
               {option("after", Takes::position, "The last position that you have dealt with (0)").from(0),
                one_of<EventType>("type", "Only this type").called("NAME").like("payment").repeated(),
                flag("values", "With each event's interval values"),
                flag("once", "End at the end of the log, and do not wait").only_at(Reach::terminal),
                option("limit", Takes::number, "At most this many events (100)").up_to(1000).only_at(Reach::site)},
               do_log_follow)
          .giving(Gives::json)
          .at("/feed")
          .titled("Feed")
          .open_to(OpenTo::members_and_providers),
      question("log export", "Write the whole log to a file", "--out market.tuoslog", {out_file}, do_log_export),
      step("log restore", "Load an exported log into a new database", "market.tuoslog --db copy", {in_file},
           do_log_restore)
          .opening(Access::bare),
      question("replay", "Recompute runs from events alone and compare", "2026-06-F",
               {usual::run.required(Reach::site).saying("Only this run"),
                option("workers", Takes::number, "How many workers share the replay, all at the same position")
                    .up_to(10'000)
                    .with("worker")
                    .only_at(Reach::terminal),
                option("worker", Takes::number, "Which of them this is, from 1")
                    .called("I")
                    .with("workers")
                    .only_at(Reach::terminal)},
               do_replay)
          .slow(),
      step("rebuild", "Work out every projection again", "", {}, do_rebuild),
  };
}

}  // namespace

std::vector<Operation> audit_operations() {
  constexpr Field against = option("checkpoint", Takes::file, "A checkpoint that you hold");
  constexpr Field signer = option("public_key", Takes::file, "The key that must have signed the checkpoint");
  const auto proving = {log_position, out_file.optional().saying("Where to write (standard output)")};
  std::vector<Operation> all = log_operations();
  all.insert(
      all.end(),
      {question("keygen", "Make an Ed25519 key pair for signing checkpoints", "--out operator.key", {out_file},
                do_keygen),
       question("checkpoint", "Save the log's size and root", "--out july.json --key operator.key",
                {out_file, option("key", Takes::file, "Sign with this private key")}, do_checkpoint),
       question("verify", "Check every event against its hash, and the log against a checkpoint",
                "--checkpoint july.json --public-key operator.key.pub", {against, signer}, do_verify)
           .slow()
           .titled("Verification"),
       group("proof", "Make and check proofs about the log"),
       question("proof inclusion", "Prove that an event is in the log", "200 --out proof.json", proving, do_inclusion)
           .giving(Gives::json)
           .titled("Inclusion proof")
           .open_to(OpenTo::members_and_providers),
       question("proof consistency", "Prove that the log extends what it was at a position", "200 --out proof.json",
                proving, do_consistency)
           .giving(Gives::json)
           .titled("Consistency proof")
           .open_to(OpenTo::members_and_providers),
       question("proof check", "Check a proof, with no database", "proof.json --checkpoint july.json",
                {in_file, against, signer}, do_proof_check),
       group("pack", "Make and check audit packs"),
       question("pack create", "Write a run, the events behind it and their proofs to one zip",
                "2026-06-F --out june.zip", {usual::run, out_file, against, signer}, do_pack_create),
       question("pack year", "Write a year's runs, cash, security and approvals, with a sample and proofs, to one zip",
                "2026 --out 2026.zip --seed auditor",
                {argument("year", Takes::number, "The year in which it ends")
                     .called("YEAR")
                     .like("2026")
                     .from(2006)
                     .up_to(2900),
                 option("last_month", Takes::number, "The month in which it ends (12)").up_to(12),
                 option("seed", Takes::id, "Any word of the auditor's, which draws the sample (the log's root)")
                     .called("WORD"),
                 option("sample", Takes::number, "How many lines, and how many receipts (25)").up_to(100'000),
                 option("runs", Takes::number, "From how many runs the lines are drawn; each brings all its inputs (1)")
                     .up_to(1000),
                 out_file, against, signer},
                do_pack_year),
       question("pack check", "Check a pack's proofs and work its figures out again, with no database",
                "june.zip --checkpoint july.json", {in_file, against, signer}, do_pack_check)});
  return all;
}

}  // namespace tuos
