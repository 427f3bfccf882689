#include "tools/app/gate/session.hpp"

#include "events/migrations.hpp"

namespace tuos {
namespace {

bool may_create(Access access) { return access == Access::create || access == Access::bare; }

std::unique_ptr<PrivateCluster> cluster_for(const std::string& database, Access access,
                                            const std::function<void()>& meanwhile) {
  if (is_connection_string(database)) {
    if (meanwhile) meanwhile();
    return nullptr;
  }
  if (database.find("://") != std::string::npos) throw UsageError("--db takes a postgresql:// URL or a folder");
  return std::make_unique<PrivateCluster>(database, may_create(access), meanwhile);
}

}  // namespace

Session::Session(Settings given, Access access, const std::function<void()>& meanwhile)
    : settings(std::move(given)),
      cluster_(cluster_for(settings.database, access, meanwhile)),
      log_(std::make_shared<Log>(cluster_ ? cluster_->connection_string() : settings.database,
                                 access <= Access::read ? Server::any : Server::primary)),
      snapshots_(std::make_shared<SnapshotStore>(*log_, settings.keep_after, settings.threads)) {
  if (auto first = cluster_ ? cluster_->take_connection() : std::nullopt) log_->adopt(std::move(*first));
  log_->lock_wait = {settings.wait_seconds, settings.caller.warn};
  // A program opens a database once, and taking ten years of records apart at its end would only delay it.
  static auto* const never_freed = new std::vector<std::shared_ptr<SnapshotStore>>();
  never_freed->push_back(snapshots_);
  if (access == Access::inspect) return;
  const std::vector<EmbeddedFile> migrations = migration_files();
  const std::size_t applied = applied_migrations(*log_->connect(), migrations);
  if (applied == 0 && !may_create(access)) {
    throw Unavailable("the database has no Tuos schema yet. Make it with `tuos init`, or name another with --db.");
  }
  if (access == Access::read) {
    if (applied < oldest_readable_schema)
      throw Unavailable("the database's schema is older than this program; run `tuos init`");
    return;
  }
  if (applied < migrations.size()) migrate(*log_->connect(), migrations, log_->lock_wait);
}

Position Session::position() const {
  const Position size = log_->size();
  if (settings.as_of > size) throw Refusal("--as-of {} lies beyond the log, which ends at {}", *settings.as_of, size);
  return settings.as_of.value_or(size);
}

}  // namespace tuos
