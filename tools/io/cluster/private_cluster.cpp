#include "tools/io/cluster/private_cluster.hpp"

#include <fcntl.h>
#include <pwd.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <filesystem>

#include "domain/names.hpp"
#include "events/postgres/connection.hpp"
#include "tools/io/cluster/postgres_programs.hpp"

namespace tuos {
namespace {

namespace fs = std::filesystem;

constexpr int data_descriptor = 9;
constexpr const char* data_path = "/proc/self/fd/9";

constexpr auto server_settings =
    name_list("listen_addresses=", "port=5432", "unix_socket_permissions=0700", "fsync=on", "synchronous_commit=on",
              "full_page_writes=on", "max_wal_size=4GB", "shared_buffers=256MB",
              // With these a large import's own process seldom has to stop and write the WAL.
              "wal_buffers=64MB", "wal_writer_delay=10ms");

SystemUser owner_of(const File& folder) {
  struct stat status{};
  fstat(folder.descriptor(), &status);
  return {status.st_uid, status.st_gid};
}

/// PostgreSQL refuses to run as root. A folder that belongs to someone else is served as that someone.
void give_to_server_user(const File& data, SystemUser folder_owner) {
  if (geteuid() != 0) return;
  SystemUser user = folder_owner;
  if (user.uid == 0) {
    const passwd* entry = getpwnam("postgres");
    if (entry == nullptr) entry = getpwnam("nobody");
    if (entry == nullptr) throw Unavailable("PostgreSQL cannot run as root, and there is no user postgres or nobody");
    user = {entry->pw_uid, entry->pw_gid};
  }
  if (fchown(data.descriptor(), user.uid, user.gid) != 0) {
    throw Unavailable("cannot hand the data folder to user {}: {}", user.uid, last_error());
  }
}

}  // namespace

PrivateCluster::PrivateCluster(std::string folder, bool may_create) : folder_(std::move(folder)), locks_(folder_) {
  // These are meant for another server, and a connection string cannot undo them all.
  for (const char* name : {"PGSERVICE", "PGGSSENCMODE", "PGSSLMODE", "PGREQUIRESSL", "PGSSLNEGOTIATION",
                           "PGSSLMINPROTOCOLVERSION", "PGSSLMAXPROTOCOLVERSION", "PGCHANNELBINDING", "PGREQUIREPEER",
                           "PGREQUIREAUTH", "PGCONNECT_TIMEOUT", "PGLOADBALANCEHOSTS", "PGTARGETSESSIONATTRS"})
    unsetenv(name);
  try {
    prepare_folder(may_create);
    join();
  } catch (const Error& failure) {
    leave();
    throw Unavailable("{}", failure.message());
  } catch (const std::exception& failure) {
    leave();
    throw Unavailable("{}", failure.what());
  }
}

PrivateCluster::~PrivateCluster() { leave(); }

void PrivateCluster::prepare_folder(bool may_create) const {
  if (path_exists(folder_) && access(folder_.c_str(), R_OK | W_OK | X_OK) != 0) {
    throw Unavailable("cannot use {}: {}. A private cluster is open only to the user who made it.", folder_,
                      last_error());
  }
  // In this order, as another command may be making the folder right now, and its first file is the gate.
  const bool occupied = path_exists(folder_) && (!fs::is_directory(folder_) || !fs::is_empty(folder_));
  if (!path_exists(path("gate.lock"))) {
    if (occupied)
      throw Unavailable("{} holds something other than a Tuos database; give {} a new folder", folder_, input("db"));
    if (!may_create) {
      throw Unavailable("there is no database in {}. Make one with {}, or name another with {}.", folder_,
                        advice(Op::init), input("db"));
    }
    // Without it, no folder is left behind.
    postgres_program("initdb");
    make_folder(folder_);
  }
  if (chmod(folder_.c_str(), 0700) != 0) throw Unavailable("cannot close {} to other users: {}", folder_, last_error());
}

void PrivateCluster::join() {
  const File gate = locks_.join();
  if (!path_exists(path("data"))) create();
  data_ = File(path("data"), O_RDONLY | O_DIRECTORY);
  ensure_running();
}

void PrivateCluster::leave() {
  locks_.leave();
  if (server_ > 0) waitpid(server_, nullptr, WNOHANG);
}

Launch PrivateCluster::launch(std::vector<std::string> command, const File& data, const File& server_lock,
                              const File& output) const {
  return {.command = std::move(command),
          .environment = {"LC_ALL=C", "TZ=UTC", "PATH=/usr/bin:/bin"},
          .descriptors = {{STDOUT_FILENO, output.descriptor()},
                          {STDERR_FILENO, output.descriptor()},
                          {data_descriptor - 1, server_lock.descriptor()},
                          {data_descriptor, data.descriptor()}},
          .folder = "/",
          .isolated = true,
          .user = geteuid() == 0 ? std::optional(owner_of(data)) : std::nullopt};
}

/// Built under another name and renamed, so that a crash never leaves half a cluster.
void PrivateCluster::create() const {
  const File server_lock = locks_.server();
  const std::string draft = path("data.new");
  fs::remove_all(draft);
  if (mkdir(draft.c_str(), 0700) != 0) throw Unavailable("cannot make {}: {}", draft, last_error());
  const File data(draft, O_RDONLY | O_DIRECTORY);
  const File folder(folder_, O_RDONLY | O_DIRECTORY);
  give_to_server_user(data, owner_of(folder));

  File script = scratch_file();
  script.write("CREATE ROLE tuos LOGIN\nCREATE ROLE tuos_auditor LOGIN\nCREATE DATABASE tuos OWNER tuos\n");
  lseek(script.descriptor(), 0, SEEK_SET);
  const File output(path("server.log"), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600);
  const std::vector<std::vector<std::string>> steps{
      {postgres_program("initdb"), "-D", data_path, "-U", "postgres", "-E", "UTF8", "--locale=C", "--auth-local=trust",
       "--auth-host=reject", "--data-checksums"},
      {postgres_program("postgres"), "--single", "-D", data_path, "-c", "exit_on_error=on", "postgres"}};
  for (const auto& command : steps) {
    Launch step = launch(command, data, server_lock, output);
    step.descriptors[STDIN_FILENO] = script.descriptor();
    if (wait_for_process(start_process(step)) != 0) fail("could not be created");
  }
  fs::rename(draft, path("data"));
  fsync(folder.descriptor());
}

void PrivateCluster::ensure_running() {
  for (int attempt = 0; pause_before(attempt); ++attempt) {
    const std::optional<File> server_lock = locks_.server_if_free();
    if (!server_lock) {
      if (server_answers(connection_string())) return;
    } else if (server_ > 0) {
      fail("did not start");
    } else {
      // No process of the server lives, so these are left from a crash, whatever process has their number now.
      fs::remove(path("data/postmaster.pid"));
      fs::remove(path("data/.s.PGSQL.5432.lock"));
      if (owner_of(data_).uid == 0) throw Unavailable("{} belongs to root; chown -R it to postgres", path("data"));
      std::vector<std::string> command{postgres_for_cluster(folder_), "-D", data_path, "-k", data_path};
      for (const std::string_view setting : server_settings)
        command.insert(command.end(), {"-c", std::string(setting)});
      const File output(path("server.log"), O_WRONLY | O_CREAT | O_TRUNC | O_APPEND, 0600);
      const File nothing("/dev/null", O_RDONLY);
      Launch server = launch(command, data_, *server_lock, output);
      server.descriptors[STDIN_FILENO] = nothing.descriptor();
      server_ = start_process(server);
    }
  }
  fail("does not answer");
}

void PrivateCluster::fail(const std::string& what) const {
  constexpr std::size_t shown = 800;
  const std::string output = read_file(path("server.log"));
  throw Unavailable("the database in {} {}. The end of {} says:\n{}", folder_, what, path("server.log"),
                    output.substr(output.size() - std::min(output.size(), shown)));
}

std::string PrivateCluster::host() const {
  return fmt::format("/proc/{}/fd/{}", fs::read_symlink("/proc/self").string(), data_.descriptor());
}

std::string PrivateCluster::connection_string(const std::string& database, const std::string& role) const {
  // Spelled out in full, so that no PG* variable can send it elsewhere.
  return fmt::format("host={} hostaddr='' port=5432 dbname={} user={} options='' target_session_attrs=any", host(),
                     database, role);
}

}  // namespace tuos
