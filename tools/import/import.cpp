#include "tools/import/import.hpp"

#include <atomic>
#include <filesystem>
#include <set>

#include "billing/ledger.hpp"
#include "domain/text.hpp"
#include "projections/parallel.hpp"
#include "projections/treasury.hpp"
#include "tools/import/plan.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

void list_folder(const fs::path& folder, std::set<std::string>& paths, std::set<fs::path>& visited, Report& receipt) {
  if (!visited.insert(fs::canonical(folder)).second) return;
  for (const fs::path& path : std::set<fs::path>(fs::directory_iterator(folder), {})) {
    if (is_hidden(path.filename().string())) continue;
    if (fs::is_directory(path)) {
      list_folder(path, paths, visited, receipt);
    } else if (looks_like_input(path.string())) {
      paths.insert(path.string());
    } else {
      receipt.warnings.push_back(printable(path.string()) + " is skipped, as it is not CSV or zip");
    }
  }
}

std::vector<std::string> list_files(const std::vector<std::string>& named, Report& receipt) {
  std::set<std::string> paths;
  std::set<fs::path> visited;
  for (const std::string& path : named) {
    try {
      if (!fs::exists(path)) throw Refusal("{} does not exist; nothing was imported", printable(path));
      if (fs::is_directory(path)) {
        list_folder(path, paths, visited, receipt);
      } else {
        paths.insert(path);
      }
    } catch (const fs::filesystem_error& failure) {
      throw Refusal("cannot read {}: {}", printable(failure.path1().string()), failure.code().message());
    }
  }
  if (paths.empty()) throw Refusal("there is no CSV or zip file in {}", printable(joined(named)));
  return {paths.begin(), paths.end()};
}

/// In order of kind and source, whatever order they were named in.
ParsedFiles parse_files(const std::vector<std::string>& paths, const ImportRequest& request, unsigned threads,
                        Spool& spool) {
  std::size_t total = 0;
  for (const std::string& path : paths) total += fs::is_regular_file(path) ? fs::file_size(path) : 0;
  std::atomic<std::size_t> done = 0;
  const auto progress = [&](std::size_t bytes) {
    if (request.progress) request.progress("Reading", done += bytes, total);
  };
  ParsedFiles files;
  const auto parse = [&](std::size_t i) { return parse_file(paths[i], request.options, spool, progress); };
  for (ParsedFiles& some : parallel_map(paths.size(), threads, parse)) {
    std::move(some.begin(), some.end(), std::back_inserter(files));
  }
  std::stable_sort(files.begin(), files.end(), [](const auto& a, const auto& b) {
    return std::tie(a->kind, a->source) < std::tie(b->kind, b->source);
  });
  return files;
}

std::vector<Date> days_in(const ParsedFiles& files) {
  std::set<Date> days;
  for (const auto& file : files) {
    for (const Date day : file->rows.days()) days.insert(day);
  }
  return {days.begin(), days.end()};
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

}  // namespace

Report import_files(const Session& session, const ImportRequest& request) {
  Report receipt;
  Spool spool(request.memory_budget);
  const unsigned threads = session.settings.threads;
  const ParsedFiles files = parse_files(list_files(request.paths, receipt), request, threads, spool);
  Plan whole;
  for (const auto& file : files) {
    whole.problems.add(file->problems);
    for (const std::string& warning : file->warnings)
      receipt.warnings.push_back(printable(file->path) + ": " + warning);
  }

  std::optional<Transaction> transaction;
  if (!request.dry_run) transaction.emplace(session.log(), session.stamp(request.reason));
  const Snapshot before = session.snapshot_at(transaction ? transaction->base().position : session.position());
  std::size_t events = 0;
  std::vector<Event> facts;
  const auto accept = [&](Plan plan) {
    whole.problems.add(plan.problems);
    for (const auto& [kind, count] : plan.counts) {
      whole.counts[kind].rows += count.rows;
      whole.counts[kind].events += count.events;
    }
    events += plan.events.size();
    if (!transaction || whole.problems.count() > 0) return;
    for (Event& event : plan.events) {
      transaction->append(event);
      if (!event.trading_day && type_of(event) != EventType::standing_offer) facts.push_back(std::move(event));
    }
  };

  Reference reference = before.reference();
  const ImportContext context{before, reference, session.settings.at, !request.reason.empty()};
  accept(plan_facts(files, reference, context));
  const std::vector<Date> days = days_in(files);
  std::vector<Plan> plans(days.size());
  in_order(
      days.size(), threads, [&](std::size_t i) { plans[i] = plan_day(files, days[i], context); },
      [&](std::size_t i) {
        accept(std::move(plans[i]));
        if (request.progress) request.progress("Recording", i + 1, days.size());
      });
  whole.problems.refuse_if_any();
  if (transaction) {
    // A late payment needs the day's lending rate. Without one this refuses, so the ledger can always be drawn up.
    if (!transaction->projected().empty()) {
      const Snapshot after = before.with(facts);
      const Books books = books_of(after);
      [[maybe_unused]] const Ledger ledger(books);
    }
    transaction->commit();
  }

  receipt.add(receipt_table(files, whole.counts));
  const Position first = before.position() + 1;
  if (request.dry_run) {
    receipt.say(fmt::format("Dry run: nothing was recorded. The import would add {}.", counted(events, "event")));
  } else if (events == 0) {
    receipt.say("All of it was already in force; nothing was recorded.");
  } else {
    receipt.say(fmt::format("Recorded {} as batch {}. The log now ends at position {}.", counted(events, "event"),
                            first, transaction->head().position));
  }
  return receipt;
}

}  // namespace tuos
