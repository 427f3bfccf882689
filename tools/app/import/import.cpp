#include "tools/app/import/import.hpp"

#include "billing/cash/ledger.hpp"
#include "domain/text.hpp"
#include "events/bytes.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/import/plan.hpp"
#include "tools/app/import/resend.hpp"

namespace tuos {
namespace {

constexpr const char* no_rows = "There are no rows to import; nothing was recorded.";

/// Files of which the same is said are named together.
using PathsByRemark = std::map<Message, std::set<std::string>>;

std::string first_few(const std::set<std::string>& paths, std::size_t most) {
  std::vector<std::string> shown;
  for (auto at = paths.begin(); at != paths.end() && shown.size() < most; ++at) shown.push_back(printable(*at));
  if (shown.size() == paths.size()) return joined(shown);
  return joined(shown) + " and " + counted(paths.size() - shown.size(), "other file");
}

/// A warning for each sort of file that is skipped. Refuses if there is nothing else in the import.
std::vector<Message> skipped_files(const ParsedFiles& files) {
  PathsByRemark skipped;
  bool has_others = false;
  for (const auto& file : files) {
    if (!file->skipped_as.empty()) skipped[file->skipped_as].insert(file->path);
    has_others = has_others || file->kind != nullptr || file->problems.count() > 0;
  }
  std::vector<Message> warnings;
  Message list;
  for (const auto& [what, paths] : skipped) {
    warnings.push_back(
        compose("{}: skipped, as {} is {}", first_few(paths, 3), paths.size() == 1 ? "it" : "each", what));
    list += "\n  " + warnings.back();
  }
  if (!warnings.empty() && !has_others) {
    throw Refusal("nothing was imported, because no file is of a kind that Tuos records:{}", list);
  }
  return warnings;
}

/// Sentences for the receipt on how files were taken, such as prices as final.
std::vector<Message> notes_on(const ParsedFiles& files) {
  PathsByRemark noted;
  for (const auto& file : files) {
    for (const Message& note : file->notes) noted[note].insert(file->path);
  }
  std::vector<Message> sentences;
  for (const auto& [note, paths] : noted) sentences.push_back(compose("{}: {}.", first_few(paths, 1), note));
  return sentences;
}

Table receipt_table(const ParsedFiles& files, std::map<const FileKind*, Plan::Count>& counts) {
  Table table{{"kind"},
              {"files", Cells::count},
              {"rows", Cells::count},
              {"new", Cells::count},
              {"unchanged", Cells::count},
              {"corrected", Cells::count},
              {"rounded", Cells::count},
              {"events", Cells::count}};
  for (const FileKind& kind : file_kinds()) {
    std::size_t file_count = 0;
    std::size_t rounded = 0;
    for (const auto& file : files) {
      file_count += file->kind == &kind ? 1 : 0;
      rounded += file->kind == &kind ? file->rounded : 0;
    }
    if (file_count == 0) continue;
    const auto& [rows, events] = counts[&kind];
    std::vector<std::string> cells{std::string(kind.name)};
    for (const std::size_t count :
         {file_count, rows.rows(), rows.added, rows.unchanged, rows.corrected, rounded, events}) {
      cells.push_back(std::to_string(count));
    }
    table.add(cells);
  }
  return table;
}

struct Imported {
  Report receipt;
  Tally rows;
  std::size_t events = 0;
  Head head;  ///< After it.
};

const UploadRights* rights_of(const Upload* upload) {
  return upload != nullptr && upload->rights ? &*upload->rights : nullptr;
}

/// The answer to bytes that gave the event `first` before. Their sender gets no complaint, as of a deadline that has
/// passed since; anybody else must be allowed to send them.
Imported repeated_upload(Plan& whole, const Event& first, bool outdated, const std::string& actor, const Head& head) {
  if (first.actor != actor) whole.problems.refuse_if_any();
  Imported done{.head = head};
  for (const auto& [kind, count] : whole.counts) done.rows.unchanged += count.rows.rows();
  if (outdated) {
    done.receipt.warnings.push_back(
        compose("this same file was recorded as batch {}, and has been corrected since. The corrections stand. To "
                "undo them, send it with an {} that says why",
                first.batch, input("override")));
  }
  return done;
}

Imported import_parsed(const Session& session, const ImportRequest& request, ParsedFiles files, const Upload* upload) {
  sort_files(files);
  const std::vector<Date> days = days_in(files, request.options.limits);
  Report receipt;
  receipt.warn(skipped_files(files));
  Plan whole;
  for (const auto& file : files) {
    whole.problems.add(file->problems);
    for (const Message& warning : file->warnings) receipt.warnings.push_back(printable(file->path) + ": " + warning);
  }

  const auto work = request.dry_run ? nullptr : std::make_unique<UnitOfWork>(session, request.reason);
  const LogView before = work ? work->before : session.view();
  const bool may_be_resent = work && upload != nullptr && session.settings.caller.override_reason.empty();
  const std::optional<Event> resent = may_be_resent ? sent_before(before, files) : std::nullopt;
  std::size_t events = 0;
  std::vector<Event> facts;
  const auto accept = [&](Plan plan) {
    whole.problems.add(plan.problems);
    whole.warnings.insert(whole.warnings.end(), plan.warnings.begin(), plan.warnings.end());
    whole.cautions.insert(whole.cautions.end(), plan.cautions.begin(), plan.cautions.end());
    for (const auto& [kind, count] : plan.counts) {
      whole.counts[kind].rows += count.rows;
      whole.counts[kind].events += count.events;
    }
    events += plan.events.size();
    if (!work || resent || whole.problems.count() > 0) return;
    for (Event& event : plan.events) {
      work->append(event);
      if (!event.trading_day && !is_beside_settlement(type_of(event))) facts.push_back(std::move(event));
    }
  };

  // A copy of a large register costs more than all the rest of a small import.
  const bool changes = may_change_reference(files);
  Reference reference = changes ? before.reference() : Reference();
  const ImportContext context{before, changes ? reference : before.reference(), session.settings.at,
                              !request.reason.empty(), rights_of(upload)};
  plan_files(files, days, reference, context, session.settings.threads, [&](Plan plan, std::size_t days_done) {
    accept(std::move(plan));
    if (request.progress && days_done > 0) request.progress("Recording", days_done, days.size());
  });
  if (resent) return repeated_upload(whole, *resent, events > 0, session.settings.actor, work->head());
  whole.problems.refuse_if_any();
  if (!work) receipt.warn(cautions_from(whole.cautions));
  if (work) {
    // A late payment needs the day's lending rate. Without one this refuses, so the ledger can always be drawn up.
    if (work->touches_books()) {
      const LogView after = before.with(facts);
      const Books books = books_of(after);
      [[maybe_unused]] const Ledger ledger(books, {never});
    }
    work->caution(cautions_from(whole.cautions));
    work->commit();
  }

  receipt.warn(whole.warnings);
  receipt.add(receipt_table(files, whole.counts));
  for (const Message& note : notes_on(files)) receipt.announce(note);
  Tally rows;
  for (const auto& [kind, count] : whole.counts) rows += count.rows;
  const Position first = before.position() + 1;
  if (request.dry_run) {
    receipt.say(fmt::format("Dry run: nothing was recorded. The import would add {}.", counted(events, "event")));
  } else if (rows.rows() == 0) {
    receipt.announce(no_rows);
  } else if (events == 0) {
    receipt.announce(whole.warnings.empty() ? "All of it was already in force; nothing was recorded."
                                            : "All of it had been entered before; nothing was recorded.");
  } else {
    receipt.say(fmt::format("Recorded {} as batch {}. The log now ends at position {}.", counted(events, "event"),
                            first, work->head().position));
  }
  return {std::move(receipt), rows, events, work ? work->head() : Head()};
}

}  // namespace

Report import_files(const Session& session, const ImportRequest& request) {
  Spool spool(request.memory_budget);
  Report listing;
  ParsedFiles files = read_files(request, session.settings.threads, spool, listing);
  Report receipt = import_parsed(session, request, std::move(files), nullptr).receipt;
  receipt.warn(listing.warnings);
  return receipt;
}

Report import_upload(const Session& session, const ImportRequest& request, const Upload& upload) {
  if (request.dry_run) throw UsageError("an upload cannot be a dry run, since its receipt gives the log's head");
  Spool spool(request.memory_budget);
  ParsedFiles files = parse_stream(stream_of(upload.bytes), upload.name, request.options, spool);
  const UploadRights* rights = rights_of(&upload);
  for (const auto& file : files) {
    if (rights == nullptr || file->kind == nullptr || std::ranges::count(rights->kinds, file->kind->name) > 0) continue;
    throw Refusal("nothing was imported: {} holds {}, and you may upload only {}", in_quotes(file->path),
                  file->kind->name, joined(rights->kinds));
  }
  const std::vector<Message> notes = notes_on(files);
  const Imported done = import_parsed(session, request, std::move(files), &upload);
  Report receipt;
  receipt.data = Table{{"file"},
                       {"sha256"},
                       {"received"},
                       {"actor"},
                       {"new", Cells::count},
                       {"unchanged", Cells::count},
                       {"corrected", Cells::count},
                       {"events", Cells::count},
                       {"position", Cells::count},
                       {"root"}};
  receipt.data.add({upload.name, to_hex(sha256({upload.bytes})), session.settings.at.precise_text(),
                    session.settings.actor, std::to_string(done.rows.added), std::to_string(done.rows.unchanged),
                    std::to_string(done.rows.corrected), std::to_string(done.events),
                    std::to_string(done.head.position), to_hex(done.head.root)});
  for (const Message& note : notes) receipt.say(note);
  receipt.say(done.rows.rows() == 0 ? no_rows
              : done.events == 0    ? "All of it was already in force at this position; nothing was recorded."
                                    : fmt::format("Received, and recorded as the {} up to this position.",
                                                  counted(done.events, "event")));
  receipt.show(receipt.data.transposed());
  receipt.warn(done.receipt.warnings);
  return receipt;
}

}  // namespace tuos
