#include "tools/app/import/import.hpp"

#include "billing/cash/ledger.hpp"
#include "domain/text.hpp"
#include "events/bytes.hpp"
#include "projections/treasury.hpp"
#include "tools/app/bank/matching.hpp"
#include "tools/app/gate/unit_of_work.hpp"
#include "tools/app/import/import_summary.hpp"
#include "tools/app/import/resend.hpp"

namespace tuos {
namespace {

struct Imported {
  Report receipt;
  std::map<Hash, Plan::Count> counts;  ///< By the hash of the file that was given.
  Message outcome;
  Head head;  ///< After it.
};

std::map<Hash, Plan::Count> counts_by_source(const Plan& whole) {
  std::map<Hash, Plan::Count> counts;
  for (const auto& [file, count] : whole.counts) counts[file->source.sha256] += count;
  return counts;
}

Message corrected_since(const Event& first) {
  return fmt::format("this same file was recorded as batch {}, and has been corrected since", first.batch);
}

const UploadRights* rights_of(const Upload* upload) {
  return upload != nullptr && upload->rights ? &*upload->rights : nullptr;
}

/// The answer to bytes that gave the event `first` before. Their sender gets no complaint, as of a deadline that has
/// passed since; anybody else must be allowed to send them.
Imported repeated_upload(Plan& whole, const Event& first, bool outdated, const std::string& actor, const Head& head) {
  if (first.actor != actor) whole.problems.refuse_if_any();
  Imported done{.counts = counts_by_source(whole), .head = head};
  std::size_t replaced = 0;
  for (auto& [source, count] : done.counts) {
    replaced += count.rows.added + count.rows.corrected;
    count = {.rows = {.unchanged = count.rows.unchanged}};
  }
  done.outcome = !outdated ? "All of it was already in force at this position; nothing was recorded."
                           : fmt::format("Nothing was recorded, and later figures stand in place of {}.",
                                         counted(replaced, "row"));
  done.receipt.say(done.outcome);
  if (outdated) {
    done.receipt.warnings.push_back(compose("{}. The corrections stand. To undo them, send it with an {} that says why",
                                            corrected_since(first), input("override")));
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

/// Says in the report what was recorded, and returns the same for an upload's receipt.
Message tell_outcome(const Plan& whole, std::size_t events, const UnitOfWork& work, Report& receipt) {
  if (events > 0) {
    receipt.say(fmt::format("Recorded {} as batch {}. The log now ends at position {}.", counted(events, "event"),
                            work.before.position() + 1, work.head().position));
    return fmt::format("Received, and recorded as the {} up to this position.", counted(events, "event"));
  }
  Tally rows;
  for (const auto& [file, count] : whole.counts) rows += count.rows;
  Message outcome = rows.rows() == 0         ? "There are no rows to import; nothing was recorded."
                    : whole.warnings.empty() ? "All of it was already in force; nothing was recorded."
                                             : "All of it had been entered before; nothing was recorded.";
  receipt.announce(outcome);
  return outcome;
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
  // A person is asked whether to undo the corrections. A program may only be trying again, and undoes none.
  const bool is_ignored = resent && !session.settings.caller.can_be_asked;
  std::size_t events = 0;
  std::vector<Event> facts;
  std::vector<Event> of_bank;
  const auto accept = [&](Plan plan) {
    whole.problems.add(plan.problems);
    whole.warnings.insert(whole.warnings.end(), plan.warnings.begin(), plan.warnings.end());
    whole.cautions.insert(whole.cautions.end(), plan.cautions.begin(), plan.cautions.end());
    for (const auto& [file, count] : plan.counts) whole.counts[file] += count;
    events += plan.events.size();
    if (is_ignored || whole.problems.count() > 0) return;
    work.look_up_keys(plan.events);
    for (Event& event : plan.events) {
      work.append(event);
      if (event.trading_day) continue;
      if (is_in<trait::Family::bank>(type_of(event))) {
        of_bank.push_back(std::move(event));
      } else if (!is_beside_settlement(type_of(event))) {
        facts.push_back(std::move(event));
      }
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
  if (resent && (is_ignored || events == 0))
    return repeated_upload(whole, *resent, events > 0, session.settings.actor, work.head());
  whole.problems.refuse_if_any();
  if (resent) work.caution(corrected_since(*resent) + "; going on restores it, and undoes those corrections");
  // A late payment needs the day's lending rate. Without one this refuses, so the ledger can always be drawn up.
  if (work.touches_books()) {
    const LogView after = before.with(facts);
    const Books books = books_of(after);
    [[maybe_unused]] const Ledger ledger(books, {never});
  }
  Message matched;
  if (!of_bank.empty()) {
    matched = match_what_is_certain(work, before.with(facts), of_bank, whole.warnings);
    events = static_cast<std::size_t>(work.last() - before.position());
  }
  work.caution(cautions_from(whole.cautions));
  if (events > 0) work.caution(midnight_cautions(files));

  receipt.warn(whole.warnings);
  receipt.data = receipt_table(files, whole);
  receipt.show(work.is_dry_run() ? file_table(files, whole) : receipt.data);
  for (const Message& note : notes_on(files)) receipt.announce(note);
  if (!matched.empty()) receipt.announce(matched);
  if (work.is_shown()) work.notes = file_sentences(files, whole);
  work.preview = receipt;
  work.attachments = [&] { return upload == nullptr ? attachments_of(request) : attachments_of(*upload); };
  work.commit();

  const Message outcome = tell_outcome(whole, events, work, receipt);
  return {std::move(receipt), counts_by_source(whole), matched.empty() ? outcome : outcome + " " + matched,
          work.head()};
}

/// A large upload that passes a limit is too large, whichever limit that is.
void refuse_if_too_large(const Upload& upload, const ParsedFiles& files) {
  Problems problems;
  for (const auto& file : files) problems.add(file->problems);
  if (!problems.has_one_of_size() || upload.bytes() <= 16 * mebibyte) return;
  try {
    problems.refuse_if_any();
  } catch (const Refusal& refusal) {
    throw TooLarge("{}", refusal.message());
  }
}

}  // namespace

Report import_files(const Session& session, const ImportRequest& request) {
  Spool spool(request.memory_budget);
  Report listing;
  ParsedFiles files = read_files(request, session.settings.threads, spool, listing);
  return import_parsed(session, request, std::move(files), nullptr, listing).receipt;
}

Table upload_receipt() {
  return {{"file"},
          {"sha256"},
          {"received"},
          {"actor"},
          {"new", Cells::count},
          {"unchanged", Cells::count},
          {"corrected", Cells::count},
          {"events", Cells::count},
          {"position", Cells::count},
          {"root"}};
}

Report import_upload(const Session& session, const ImportRequest& request, const Upload& upload) {
  Spool spool(request.memory_budget);
  ParsedFiles files;
  for (const SentFile& each : upload.files)
    std::ranges::move(parse_stream(stream_of(each.bytes), each.name, request.options, spool),
                      std::back_inserter(files));
  refuse_if_too_large(upload, files);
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
  receipt.data = upload_receipt();
  for (const SentFile& each : upload.files) {
    const Hash hash = sha256({each.bytes});
    const Plan::Count& count = value_in(done.counts, hash);
    receipt.data.add({each.name, to_hex(hash), session.settings.at.precise_text(), session.settings.actor,
                      std::to_string(count.rows.added), std::to_string(count.rows.unchanged),
                      std::to_string(count.rows.corrected), std::to_string(count.events),
                      std::to_string(done.head.position), to_hex(done.head.root)});
  }
  for (const Message& note : notes) receipt.say(note);
  receipt.announce(done.outcome);
  receipt.show(upload.files.size() == 1 ? receipt.data.transposed() : receipt.data);
  receipt.warn(done.receipt.warnings);
  return receipt;
}

}  // namespace tuos
