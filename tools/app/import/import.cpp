#include "tools/app/import/import.hpp"

#include "billing/cash/ledger.hpp"
#include "domain/text.hpp"
#include "events/bytes.hpp"
#include "projections/treasury.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/import/import_summary.hpp"
#include "tools/app/import/resend.hpp"

namespace tuos {
namespace {

constexpr const char* no_rows = "There are no rows to import; nothing was recorded.";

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
  for (const auto& [file, count] : whole.counts) done.rows.unchanged += count.rows.rows();
  done.receipt.say("This same file was recorded before, so nothing is recorded now.");
  if (outdated) {
    done.receipt.warnings.push_back(
        compose("this same file was recorded as batch {}, and has been corrected since. The corrections stand. To "
                "undo them, send it with an {} that says why",
                first.batch, input("override")));
  }
  return done;
}

std::vector<Message> midnight_cautions(const ParsedFiles& files) {
  std::vector<RowCaution> cautions;
  for (const auto& file : files) {
    if (file->doubtful_midnight == 0) continue;
    cautions.push_back(
        {file.get(), file->doubtful_midnight, 0,
         "00:00 follows the late evening of the same date, and is taken as the end of the day before; for that "
         "day's own end, write 24:00 or the next date"});
  }
  return cautions_from(cautions);
}

Imported import_parsed(const Session& session, const ImportRequest& request, ParsedFiles files, const Upload* upload,
                       Report receipt = {}) {
  sort_files(files);
  const std::vector<Date> days = days_in(files, request.options.limits);
  receipt.warn(skipped_files(files));
  receipt.warn(idle_read_options(files, request.options));
  Plan whole;
  for (const auto& file : files) {
    whole.problems.add(file->problems);
    for (const Message& warning : file->warnings) receipt.warnings.push_back(printable(file->path) + ": " + warning);
  }

  UnitOfWork work(session, request.reason);
  const LogView& before = work.before;
  const bool may_be_resent = upload != nullptr && session.settings.caller.override_reason.empty();
  const std::optional<Event> resent = may_be_resent ? sent_before(before, files) : std::nullopt;
  std::size_t events = 0;
  std::vector<Event> facts;
  const auto accept = [&](Plan plan) {
    whole.problems.add(plan.problems);
    whole.warnings.insert(whole.warnings.end(), plan.warnings.begin(), plan.warnings.end());
    whole.cautions.insert(whole.cautions.end(), plan.cautions.begin(), plan.cautions.end());
    for (const auto& [file, count] : plan.counts) whole.counts[file] += count;
    events += plan.events.size();
    if (resent || whole.problems.count() > 0) return;
    for (Event& event : plan.events) {
      work.append(event);
      if (!event.trading_day && !is_beside_settlement(type_of(event))) facts.push_back(std::move(event));
    }
  };

  // A copy of a large register costs more than all the rest of a small import.
  const bool changes = may_change_reference(files);
  Reference reference = changes ? before.reference() : Reference();
  ImportContext context{before, changes ? reference : before.reference(), session.settings.at, !request.reason.empty(),
                        rights_of(upload)};
  context.summarises = work.is_shown();
  plan_files(files, days, reference, context, session.settings.threads, [&](Plan plan, std::size_t days_done) {
    accept(std::move(plan));
    if (request.progress && days_done > 0)
      request.progress(work.is_dry_run() ? "Checking" : "Recording", days_done, days.size());
  });
  if (resent) return repeated_upload(whole, *resent, events > 0, session.settings.actor, work.head());
  whole.problems.refuse_if_any();
  // A late payment needs the day's lending rate. Without one this refuses, so the ledger can always be drawn up.
  if (work.touches_books()) {
    const LogView after = before.with(facts);
    const Books books = books_of(after);
    [[maybe_unused]] const Ledger ledger(books, {never});
  }
  work.caution(cautions_from(whole.cautions));
  if (events > 0) work.caution(midnight_cautions(files));

  receipt.warn(whole.warnings);
  receipt.data = receipt_table(files, whole);
  receipt.show(work.is_dry_run() ? file_table(files, whole) : receipt.data);
  for (const Message& note : notes_on(files)) receipt.announce(note);
  if (work.is_shown()) work.notes = file_sentences(files, whole);
  work.preview = receipt;
  work.attachments = [&] {
    return upload == nullptr ? attachments_of(request)
                             : std::vector<Attachment>{{upload->name, std::string(upload->bytes)}};
  };
  work.commit();

  Tally rows;
  for (const auto& [file, count] : whole.counts) rows += count.rows;
  if (rows.rows() == 0) {
    receipt.announce(no_rows);
  } else if (events == 0) {
    receipt.announce(whole.warnings.empty() ? "All of it was already in force; nothing was recorded."
                                            : "All of it had been entered before; nothing was recorded.");
  } else {
    receipt.say(fmt::format("Recorded {} as batch {}. The log now ends at position {}.", counted(events, "event"),
                            before.position() + 1, work.head().position));
  }
  return {std::move(receipt), rows, events, work.head()};
}

}  // namespace

Report import_files(const Session& session, const ImportRequest& request) {
  Spool spool(request.memory_budget);
  Report listing;
  ParsedFiles files = read_files(request, session.settings.threads, spool, listing);
  return import_parsed(session, request, std::move(files), nullptr, listing).receipt;
}

Report import_upload(const Session& session, const ImportRequest& request, const Upload& upload) {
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
  if (session.settings.dry_run) return done.receipt;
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
