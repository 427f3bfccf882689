#include "tests/support/office.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/stat.h>

#include <atomic>
#include <filesystem>
#include <iomanip>
#include <set>
#include <sstream>

#include <postgresql/libpq-fe.h>

#include "events/log_writer.hpp"
#include "events/postgres/migrations.hpp"
#include "events/postgres/postgres_log.hpp"
#include "tools/io/cluster/private_cluster.hpp"
#include "tools/io/readers/csv_reader.hpp"

namespace tuos::testing {
namespace {

namespace fs = std::filesystem;

/// One cluster serves all the tests of a process, each with a database of its own.
class SharedCluster {
 public:
  SharedCluster() : folder_(scratch_folder()), cluster(std::make_unique<PrivateCluster>(folder_, true)) {
    // Otherwise a worker would visit each finished test's database every minute.
    Connection superuser(cluster->connection_string("postgres", "postgres"));
    superuser.execute("ALTER SYSTEM SET autovacuum = off");
    superuser.execute("SELECT pg_reload_conf()");
  }
  SharedCluster(const SharedCluster&) = delete;
  SharedCluster& operator=(const SharedCluster&) = delete;
  ~SharedCluster() {
    cluster.reset();
    std::error_code ignored;
    fs::remove_all(folder_, ignored);
  }

 private:
  std::string folder_;

 public:
  std::unique_ptr<PrivateCluster> cluster;
};

const PrivateCluster& cluster() {
  static const SharedCluster shared;
  return *shared.cluster;
}

std::string unique(const char* prefix) {
  static std::atomic<int> count = 0;
  return prefix + std::to_string(++count);
}

}  // namespace

std::string first_value(const std::string& target, const std::string& query) {
  const std::unique_ptr<PGconn, void (*)(PGconn*)> connection(PQconnectdb(target.c_str()), PQfinish);
  const std::unique_ptr<PGresult, void (*)(PGresult*)> rows(PQexec(connection.get(), query.c_str()), PQclear);
  if (PQntuples(rows.get()) == 0) throw std::runtime_error(query + " gave no row. " + PQerrorMessage(connection.get()));
  return PQgetvalue(rows.get(), 0, 0);
}

std::string scratch_folder() {
  std::string path = fs::temp_directory_path() / "tuos-test-XXXXXX";
  if (mkdtemp(path.data()) == nullptr) throw std::runtime_error("cannot make " + path);
  return path;
}

std::string free_port() {
  const File probe(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0), "a socket");
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto* const generic = reinterpret_cast<sockaddr*>(&address);
  if (bind(probe.descriptor(), generic, size) != 0 || getsockname(probe.descriptor(), generic, &size) != 0)
    throw std::runtime_error("no port is free");
  return std::to_string(ntohs(address.sin_port));
}

Records parse_csv(const std::string& text) {
  CsvReader csv(stream_of(text));
  Records records;
  if (!csv.next()) return records;
  const std::vector<std::string> header(csv.cells().begin(), csv.cells().end());
  while (csv.next()) {
    Record& record = records.emplace_back();
    for (std::size_t i = 0; i < std::min(header.size(), csv.cells().size()); ++i) record[header[i]] = csv.cells()[i];
  }
  return records;
}

std::int64_t centavos(const std::string& amount) {
  if (amount.size() < 4 || amount[amount.size() - 3] != '.') throw std::runtime_error("not an amount: " + amount);
  return std::stoll(amount.substr(0, amount.size() - 3) + amount.substr(amount.size() - 2));
}

Centavos by_line(const Records& records) {
  Centavos lines;
  for (const Record& record : records) {
    if (record.at("charge") != "total")
      lines[record.at("account") + " " + record.at("charge")] += centavos(record.at("amount"));
  }
  std::erase_if(lines, [](const auto& line) { return line.second == 0; });
  return lines;
}

std::int64_t sum_of(const Centavos& lines) {
  std::int64_t sum = 0;
  for (const auto& line : lines) sum += line.second;
  return sum;
}

::testing::AssertionResult same_lines(const Centavos& actual, const Centavos& expected) {
  Centavos excess = actual;
  for (const auto& [line, amount] : expected) excess[line] -= amount;
  std::string wrong;
  for (const auto& [line, amount] : excess) {
    if (std::abs(amount) <= (line.ends_with(" surplus") ? 2 : 0)) continue;
    wrong += fmt::format("\n  {} is off by {} centavos from {}", line, amount,
                         expected.contains(line) ? expected.at(line) : 0);
  }
  return wrong.empty() ? ::testing::AssertionSuccess() : ::testing::AssertionFailure() << wrong;
}

Date day(const char* text) { return Date::parse(text).value(); }
Moment moment(const char* text) { return Moment::parse(text).value(); }

std::string source_path(const std::string& relative) { return TUOS_SOURCE "/" + relative; }

std::string shared_path(const std::string& relative) {
  const char* shared = std::getenv("TUOS_SHARED");
  return shared == nullptr || *shared == '\0' ? "" : (fs::absolute(shared) / relative).string();
}

std::map<std::string, std::string> files_below(const std::string& folder) {
  std::map<std::string, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(folder)) {
    if (entry.is_regular_file()) files[entry.path().lexically_relative(folder)] = read_file(entry.path());
  }
  return files;
}

Office::Office() : folder(scratch_folder()), database_(unique("test")) {
  Connection(cluster().connection_string("postgres", "postgres"))
      .execute("CREATE DATABASE " + database_ + " OWNER tuos");
  environment = {"TUOS_DB=" + url()};
  if (const char* asked = std::getenv("TUOS_KEEP_AFTER"))
    environment.push_back(std::string("TUOS_KEEP_AFTER=") + asked);
}

Office::~Office() {
  std::error_code ignored;
  fs::remove_all(folder, ignored);
}

void Office::write(const std::string& name, const std::string& text) const {
  make_folder(fs::path(path(name)).parent_path());
  write_file(path(name), text);
}

std::string Office::url(const std::string& role) const { return cluster().connection_string(database_, role); }

std::string Office::data_folder() { return cluster().host(); }

void Office::sql(const std::string& statements) const { Connection(url("postgres")).execute(statements); }

void Office::tamper(const std::string& statements) const {
  sql("ALTER TABLE tuos.events DISABLE TRIGGER ALL; " + statements + "; ALTER TABLE tuos.events ENABLE TRIGGER ALL");
}

void Office::forge(const Office& forged, Position up_to, const std::function<void(Event&)>& change) const {
  const PostgresLog theirs(forged.url());
  migrate(*theirs.connect(), migration_files());
  LogWriter writer(theirs, {});
  for (Event& event : PostgresLog(url()).read({.up_to = up_to})) {
    change(event);
    writer.restore(event);
  }
  writer.commit();
}

std::string Office::value(const std::string& query, const std::string& role) const {
  return first_value(url(role), query);
}

Office::Running Office::start(const std::string& command) const {
  Launch launch{.command = {program}, .environment = environment, .folder = folder, .user = user};
  std::istringstream words(command);
  for (std::string word; words >> std::quoted(word);) launch.command.push_back(word);
  const std::string output = path(unique(".output"));
  const File out(output + ".out", O_WRONLY | O_CREAT);
  const File err(output + ".err", O_WRONLY | O_CREAT);
  launch.descriptors = {{1, out.descriptor()}, {2, err.descriptor()}};
  return {start_process(launch), output};
}

Outcome Office::finish(const Running& running) {
  const int status = wait_for_process(running.process);
  return {status, read_file(running.output + ".out"), read_file(running.output + ".err")};
}

std::string Office::ok(const std::string& command) const {
  const Outcome outcome = run(command);
  if (outcome.status != 0) {
    throw std::runtime_error(
        fmt::format("`tuos {}` ended with {}:\n{}{}", command, outcome.status, outcome.out, outcome.err));
  }
  return outcome.out;
}

std::string Office::fails(const std::string& command, int status) const {
  const std::int64_t before = head();
  const Outcome outcome = run(command);
  EXPECT_EQ(outcome.status, status) << "tuos " << command << "\n" << outcome.out << outcome.err;
  EXPECT_EQ(head(), before) << "tuos " << command;
  return outcome.out + outcome.err;
}

std::int64_t Office::head() const {
  if (!watcher_) watcher_.emplace(url());
  return watcher_->query("SELECT coalesce(max(position), 0) FROM tuos.events").integer(0, 0);
}

void Office::import_one_day() const {
  ok("import \"" + source_path("tests/fixtures/one-day/given") + "\" --at 2026-06-26");
}

void Office::bill_one_day() const {
  import_one_day();
  ok("issue preliminary 2026-06 --at 2026-07-02");
  ok("issue final 2026-06 --at 2026-07-13");
}

void Office::correct_camia(const std::string& mwh, const std::string& at) const {
  write("camia.csv", "node,interval_end,mwh\n02CAMIA_T1L1,2026-06-25 00:05," + mwh + "\n");
  ok("import camia.csv --reason \"Meter test\" --at " + at);
}

}  // namespace tuos::testing
