#include "tools/app/gate/session.hpp"

#include <filesystem>

#include "events/memory_log.hpp"
#include "events/postgres/migrations.hpp"
#include "projections/sql/views.hpp"
#include "tools/io/cluster/private_cluster.hpp"

namespace tuos {
namespace {

bool may_create(Access access) { return access == Access::create || access == Access::bare; }

void require_schema(const PostgresLog& log, Access access) {
  const std::vector<EmbeddedFile> migrations = migration_files();
  const std::size_t applied = applied_migrations(*log.connect(), migrations);
  if (applied == 0 && !may_create(access)) {
    throw Unavailable("the database has no Tuos schema yet. Make it with {}, or name another with {}.",
                      advice(Op::init), input("db"));
  }
  if (access == Access::read && applied < oldest_readable_schema)
    throw Unavailable("the database's schema is older than this program; run {}", advice(Op::init));
  if (access != Access::read && applied < migrations.size()) migrate(*log.connect(), migrations, log.lock_wait);
}

std::shared_ptr<const Log> open_store(const Settings& settings, Access access) {
  /// A private cluster outlives the connections to it.
  struct Opened {
    std::optional<PrivateCluster> cluster;
    std::optional<LogWithViews> log;
  };
  const auto opened = std::make_shared<Opened>();
  // A dry run makes no database, so one in memory stands in for the new one.
  const bool only_imagines = settings.dry_run && access == Access::create;
  std::string target = settings.database;
  if (!is_connection_string(target)) {
    if (target.find("://") != std::string::npos)
      throw UsageError("{} takes a postgresql:// URL or a folder", input("db"));
    std::error_code unreadable;
    if (only_imagines && (!path_exists(target) || std::filesystem::is_empty(target, unreadable)))
      return std::make_shared<MemoryLog>();
    target = opened->cluster.emplace(target, may_create(access)).connection_string();
  }
  const LogWithViews& log = opened->log.emplace(target, access <= Access::read ? Server::any : Server::primary,
                                                LockWait{settings.wait_seconds, settings.caller.warn});
  if (only_imagines && applied_migrations(*log.connect(), migration_files()) == 0) return std::make_shared<MemoryLog>();
  if (access != Access::inspect) require_schema(log, access);
  return {opened, &log};
}

}  // namespace

bool is_connection_string(const std::string& text) {
  if (text.starts_with("postgresql://") || text.starts_with("postgres://")) return true;
  // A first word followed by "=" makes it one even if libpq rejects it: a typing error must not become a folder.
  const std::size_t word_end = text.find_first_not_of("abcdefghijklmnopqrstuvwxyz_ ");
  return word_end != std::string::npos && word_end > 0 && text[word_end] == '=';
}

Session::Session(const Settings& given, Access access) : Session(given, open_store(given, access)) {}

Session::Session(Settings given, std::shared_ptr<const Log> log)
    : settings(std::move(given)),
      log_(std::move(log)),
      snapshots_(std::make_shared<SnapshotStore>(*log_, settings.keep_after, settings.threads)) {}

Position Session::position() const {
  const Position size = log_->size();
  if (settings.as_of > size)
    throw Refusal("{} lies beyond the log, which ends at {}", input("as_of", std::to_string(*settings.as_of)), size);
  return settings.as_of.value_or(size);
}

}  // namespace tuos
