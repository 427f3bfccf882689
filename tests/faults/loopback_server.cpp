#include "tests/faults/loopback_server.hpp"

#include <fcntl.h>
#include <pwd.h>
#include <unistd.h>

#include <csignal>
#include <filesystem>

#include "tools/io/cluster/postgres_programs.hpp"

namespace tuos::testing {

void wait_until(const std::function<bool()>& condition) {
  for (int poll = 0; !condition(); ++poll) {
    if (poll == 12'000) throw std::runtime_error("waited in vain");
    usleep(10'000);
  }
}

LoopbackServer::LoopbackServer(const LoopbackServer* primary) : folder_(scratch_folder()), port_(free_port()) {
  if (geteuid() == 0) {
    const passwd* entry = getpwnam("nobody");
    user_ = {entry->pw_uid, entry->pw_gid};
    EXPECT_EQ(chown(folder_.c_str(), entry->pw_uid, entry->pw_gid), 0);
  }
  if (primary != nullptr) {
    run({"pg_basebackup", "-D", "data", "-d", primary->url("postgres", "postgres"), "-R", "-c", "fast", "--no-sync"});
  } else {
    run({"initdb", "-D", "data", "-U", "postgres", "-E", "UTF8", "--locale=C", "--auth=trust", "--no-sync"});
  }
  start();
  if (primary != nullptr) return;
  sql("CREATE ROLE tuos LOGIN", "postgres");
  sql("CREATE DATABASE tuos OWNER tuos", "postgres");
}

LoopbackServer::~LoopbackServer() {
  for (const pid_t process : {pooler_, postmaster_}) {
    if (process <= 0) continue;
    kill(process, process == pooler_ ? SIGKILL : SIGQUIT);
    wait_for_process(process);
  }
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

pid_t LoopbackServer::launch(std::vector<std::string> command) const {
  if (!command.front().starts_with('/')) command.front() = postgres_program(command.front());
  const File output(folder_ + "/output", O_WRONLY | O_CREAT | O_APPEND);
  return start_process({.command = command,
                        .environment = {"LC_ALL=C", "PATH=/usr/bin:/bin"},
                        .descriptors = {{1, output.descriptor()}, {2, output.descriptor()}},
                        .folder = folder_,
                        .isolated = true,
                        .user = user_});
}

void LoopbackServer::run(std::vector<std::string> command) const {
  if (wait_for_process(launch(std::move(command))) != 0) throw std::runtime_error(read_file(folder_ + "/output"));
}

void LoopbackServer::start() {
  postmaster_ = launch({"postgres", "-D", "data", "-h", "127.0.0.1", "-p", port_, "-k", ""});
  wait_until([&] { return server_answers(url("postgres", "postgres")); });
}

std::string LoopbackServer::start_pooler(int pool_size) {
  const std::string port = free_port();
  write_file(folder_ + "/users", "\"tuos\" \"\"\n");
  write_file(
      folder_ + "/pooler.ini",
      fmt::format(
          "[databases]\ntuos = host=127.0.0.1 port={}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {}\n"
          "unix_socket_dir =\nauth_type = trust\nauth_file = users\npool_mode = transaction\ndefault_pool_size = {}\n",
          port_, port, pool_size));
  pooler_ = launch({"/usr/sbin/pgbouncer", "pooler.ini"});
  std::string target = "postgresql://tuos@127.0.0.1:" + port + "/tuos";
  wait_until([&] { return server_answers(target); });
  return target;
}

void LoopbackServer::crash() {
  const auto state_of = [](const std::filesystem::path& process) -> std::pair<char, pid_t> {
    std::string status(512, '\0');
    const File file(open((process / "stat").c_str(), O_RDONLY | O_CLOEXEC), "stat");
    if (read(file.descriptor(), status.data(), status.size()) <= 0) return {'Z', 0};
    const std::size_t name_end = status.rfind(')');
    return {status[name_end + 2], std::stoi(status.substr(name_end + 4))};
  };
  // Stopped first, so that it starts no more children while they are being listed.
  kill(postmaster_, SIGSTOP);
  wait_until([&] { return state_of("/proc/" + std::to_string(postmaster_)).first == 'T'; });
  std::vector<std::filesystem::path> children;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    if (std::isdigit(entry.path().filename().string()[0]) == 0 || state_of(entry).second != postmaster_) continue;
    children.push_back(entry);
    kill(std::stoi(entry.path().filename()), SIGKILL);
  }
  for (const auto& child : children) wait_until([&] { return state_of(child).first == 'Z'; });
  kill(postmaster_, SIGKILL);
  wait_for_process(std::exchange(postmaster_, -1));
}

std::string LoopbackServer::url(const std::string& database, const std::string& role) const {
  return fmt::format("postgresql://{}@{}/{}", role, address(), database);
}

void LoopbackServer::sql(const std::string& statement, const std::string& database) const {
  Connection(url(database, "postgres")).execute(statement);
}

std::string LoopbackServer::value(const std::string& query, const std::string& database) const {
  return first_value(url(database, "postgres"), query);
}

}  // namespace tuos::testing
