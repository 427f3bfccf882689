#include "tools/server/reply_memory.hpp"

#include "events/bytes.hpp"
#include "events/json.hpp"
#include "events/merkle.hpp"
#include "tools/app/operations/performing.hpp"
#include "tools/io/readers/limits.hpp"

namespace tuos {
namespace {

constexpr std::size_t most_remembered = 256 * mebibyte;

/// Apart from the bulk records, which a run reads only up to its own position.
std::string undated_mark(const LogView& view) {
  const std::vector<const Event*> events = view.sparse_and_roster_events();
  return fmt::format("{} {}", view.run_headers().size(), events.empty() ? "" : to_hex(leaf_hash(*events.back())));
}

std::string key_of(const Visit& visit, const Call& call, const LogView& now) {
  Json key = Json::array();
  for (const std::string& part : {visit.route->address(visit.inputs), undated_mark(call.view()), undated_mark(now),
                                  name_of(visit.token->role), std::to_string(call.session().snapshots().checks())})
    key.push(part);
  for (const std::string& member : visit.token->members) key.push(member);
  return key.compact();
}

/// Roughly, with the tables that show its rows.
std::size_t bytes_held_by(const Report& report) {
  std::size_t size = 16 * kibibyte + (report.document ? report.document->size() : 0);
  for (const auto& row : report.data.rows()) {
    for (const std::string& cell : row) size += 2 * (sizeof(std::string) + cell.size());
  }
  return size;
}

}  // namespace

Reply ReplyMemory::answer(const Visit& visit, Call& call, const LogView& now) {
  const Operation& operation = visit.route->operation;
  if (!operation.is_about_a_run || call.settings().keep_after == 0) return perform(operation, call);
  std::string key = key_of(visit, call, now);
  if (const auto known = find(key)) return *known;
  const auto reply = std::make_shared<const Reply>(perform(operation, call));
  add({std::move(key), reply, bytes_held_by(reply->report)});
  return *reply;
}

std::shared_ptr<const Reply> ReplyMemory::find(const std::string& key) {
  const std::lock_guard lock(mutex_);
  const auto found = std::ranges::find(entries_, key, &Entry::key);
  if (found == entries_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found);
  return found->reply;
}

void ReplyMemory::add(Entry entry) {
  if (entry.size > most_remembered) return;
  const std::lock_guard lock(mutex_);
  size_ += entry.size;
  entries_.push_front(std::move(entry));
  for (; size_ > most_remembered; entries_.pop_back()) size_ -= entries_.back().size;
}

}  // namespace tuos
