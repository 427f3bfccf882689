#include "tools/app/import/past_uploads.hpp"

#include "events/bytes.hpp"
#include "events/reference_events.hpp"
#include "tools/app/access/tokens.hpp"
#include "tools/app/gate/answers.hpp"
#include "tools/app/gate/history.hpp"
#include "tools/app/import/import.hpp"

namespace tuos {
namespace {

std::string first_headings(std::span<const std::string_view> columns, std::string_view separator) {
  std::vector<std::string_view> headings;
  for (const std::string_view each : columns) headings.push_back(each.substr(0, each.find('|')));
  return joined(headings, separator);
}

/// The file that was given, which for a zip or a workbook is the first part of the name.
std::string outer_name(const Source& source) { return source.name.substr(0, source.name.find('/')); }

Selection uploads_of(const LogView& now, const Viewer& viewer) {
  Selection selection{.up_to = now.position(), .import_starts = true, .without_blocks = true};
  if (!viewer.is_staff()) selection.actors = actors_like(now, viewer.token());
  return selection;
}

/// A batch's events lie together.
std::vector<Event> events_of_batch(const LogView& now, Position batch) {
  std::vector<Event> events;
  for (Position length = 16; batch + std::ssize(events) <= now.position(); length *= 4) {
    const Position after = batch - 1 + std::ssize(events);
    std::vector<Event> more =
        now.source().read({.after = after, .up_to = after + length, .batch = batch, .without_blocks = true});
    const bool ends = std::ssize(more) < length;
    std::ranges::move(more, std::back_inserter(events));
    if (ends) break;
  }
  return events;
}

struct Fate {
  std::size_t events = 0;
  std::size_t withdrawn = 0;
  std::size_t followed = 0;  ///< By a later event of the same type, subject and trading day.
};

/// By type. What came later is added to the history.
ByName<Fate> fates_of(const LogView& now, const std::vector<Event>& events, History& history) {
  std::set<Position> voided;
  std::map<std::tuple<Date, std::string, std::string>, const Event*> followers;
  std::set<Date> days;
  for (const Event& each : events) {
    if (each.trading_day) days.insert(*each.trading_day);
  }
  std::vector<Event> later;
  if (!days.empty())
    later = now.source().read(
        {.after = events.back().position, .days = DateRange{*days.begin(), *days.rbegin()}, .without_blocks = true});
  std::set<Position> told;
  for (const Event& each : later) {
    if (type_of(each) != EventType::voiding) continue;
    const Position target = voided_position(each);
    voided.insert(target);
    if (target >= events.front().position && target <= events.back().position && told.insert(each.batch).second)
      history.add(each, "Withdrawn, in whole or in part");
  }
  for (const Event& each : later) {
    if (!voided.contains(each.position))
      followers.try_emplace({each.trading_day.value(), each.type, each.subject}, &each);
  }
  ByName<Fate> fates;
  for (const Event& each : events) {
    if (each.source.name.empty()) continue;
    Fate& fate = fates[each.type];
    const bool is_withdrawn = each.trading_day ? voided.contains(each.position) : now.is_voided(each.position);
    const Event* follower =
        each.trading_day ? value_in(followers, std::tuple(*each.trading_day, each.type, each.subject)) : nullptr;
    ++fate.events;
    fate.withdrawn += is_withdrawn ? 1 : 0;
    fate.followed += !is_withdrawn && follower != nullptr ? 1 : 0;
    if (follower != nullptr && told.insert(follower->batch).second)
      history.add(follower->business_time, "Later figures were recorded for the same subject and day");
    if (is_withdrawn && !each.trading_day && told.insert(0).second)
      history.add_voiding(now, each.position, "Withdrawn, in whole or in part");
  }
  return fates;
}

Table receipt_of(const Log& log, const std::vector<Event>& events) {
  std::map<Source, std::size_t> files;
  for (const Event& each : events) {
    if (!each.source.name.empty()) ++files[{outer_name(each.source), each.source.sha256}];
  }
  const Head head = log.head(events.back().position);
  Table table = upload_receipt();
  for (const auto& [source, count] : files) {
    table.add({source.name, to_hex(source.sha256), events.front().business_time.precise_text(), events.front().actor,
               "", "", "", std::to_string(count), std::to_string(head.position), to_hex(head.root)});
  }
  return table;
}

}  // namespace

std::optional<UploadRights> upload_rights_of(const Token& token) {
  if (token.role == Role::member)
    return UploadRights{{"standing-offers", "offers", "declarations", "forecasts"}, token.members};
  if (token.role == Role::metering) return UploadRights{{"meter-uploads", "readings"}, token.members};
  if (token.role == Role::metering_provider)
    return UploadRights{.kinds = {"meter-uploads", "readings"}, .provider = token.members.at(0)};
  if (goes_by_register(token.role)) return UploadRights{};
  return std::nullopt;
}

Report list_uploadable(const Token& token) {
  const std::optional<UploadRights> rights = upload_rights_of(token);
  Table table{{"kind"}, {"columns"}, {"optional_columns"}, {"template"}};
  for (const FileKind& kind : file_kinds()) {
    if (rights && std::ranges::count(rights->kinds, kind.name) == 0) continue;
    const std::span columns(kind.columns);
    table.add({std::string(kind.name), first_headings(columns.first(kind.required), ", "),
               first_headings(columns.subspan(kind.required), ", "), std::string(kind.name) + ".csv"});
  }
  Report report;
  report.say(
      "A file's kind is known by its headings, whatever its name. It can be CSV, a workbook, or a zip of those.");
  report.add(std::move(table));
  return report;
}

Reply file_template(const std::string& kind) {
  const auto found = std::ranges::find(file_kinds(), kind, &FileKind::name);
  if (found == file_kinds().end()) throw NotFound("there is no kind of file named {}", printable(kind));
  Reply reply;
  reply.file_name = kind + ".csv";
  reply.report.document = (found->preambles.empty() ? "" : fmt::format("Interval,{}\n", found->preambles.front())) +
                          first_headings(found->columns, ",") + "\n";
  return reply;
}

Report list_uploads(const Log& log, const LogView& now, const Viewer& viewer, std::size_t most) {
  Table table{{"upload", Cells::count}, {"received"}, {"first_file"}, {"holds"}, {"actor"}, {"reason"}};
  log.scan(
      uploads_of(now, viewer),
      [&](const Event& event) {
        table.add({std::to_string(event.batch), event.business_time.text(), outer_name(event.source), event.type,
                   event.actor, event.reason});
      },
      static_cast<std::int64_t>(most), true);
  return listing(std::move(table), "Nothing has been uploaded.");
}

Reply show_upload(const Log& log, const LogView& now, const Viewer& viewer, Position batch) {
  Selection first = uploads_of(now, viewer);
  first.after = batch - 1;
  first.up_to = batch;
  if (now.source().read(first).empty()) throw NotFound("there is no such upload for you to see");
  const std::vector<Event> events = events_of_batch(now, batch);
  History history;
  history.add(events.front(), "Received and recorded");
  Table table{{"holds"}, {"recorded", Cells::count}, {"withdrawn", Cells::count}, {"with_later_figures", Cells::count}};
  Fate all;
  for (const auto& [type, fate] : fates_of(now, events, history)) {
    table.add({type, std::to_string(fate.events), std::to_string(fate.withdrawn), std::to_string(fate.followed)});
    all = {all.events + fate.events, all.withdrawn + fate.withdrawn, all.followed + fate.followed};
  }
  Reply reply;
  reply.title = fmt::format("Upload {}", batch);
  reply.headline = {all.withdrawn == all.events ? "Withdrawn"
                    : all.withdrawn > 0         ? "Partly withdrawn"
                                                : "Recorded",
                    counted(all.events, "event"),
                    all.followed > 0 ? fmt::format("later figures have come for {} of them", all.followed) : ""};
  reply.report.data = receipt_of(log, events);
  reply.report.show(reply.report.data.view({"file", "sha256"}), "Files");
  reply.report.show(std::move(table), "Its events");
  history.show_in(reply.report);
  reply.facts = {{"Log position", reply.report.data.view({"position"}).rows().at(0).at(0)},
                 {"Log root", reply.report.data.view({"root"}).rows().at(0).at(0)}};
  reply.links = {{"Its events in the log", "/log", {{"batch", batch}}}, {"All uploads", "/uploads/past"}};
  if (all.withdrawn < all.events) reply.links.push_back({"Withdraw it", "/withdraw", {{"batch", batch}}});
  return reply;
}

}  // namespace tuos
