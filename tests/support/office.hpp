#pragma once

#include <map>
#include <string>
#include <vector>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "domain/decimal.hpp"
#include "domain/interval.hpp"
#include "domain/names.hpp"
#include "events/event.hpp"
#include "events/postgres/connection.hpp"
#include "events/sha256.hpp"
#include "tools/io/system/files.hpp"
#include "tools/io/system/process.hpp"

namespace tuos::testing {

using ::testing::HasSubstr;
using ::testing::Not;

using Record = std::map<std::string, std::string>;
using Records = std::vector<Record>;
/// Centavos by "ACCOUNT charge".
using Centavos = std::map<std::string, std::int64_t>;

Records parse_csv(const std::string& text);
std::int64_t centavos(const std::string& amount);
/// Sums the column `amount` by account and charge, leaving out totals and zeros.
Centavos by_line(const Records& records);
std::int64_t sum_of(const Centavos& lines);
/// Surplus lines may differ by two centavos; all others must be equal.
::testing::AssertionResult same_lines(const Centavos& actual, const Centavos& expected);

Date day(const char* text);
Moment moment(const char* text);

/// A path in the source tree.
std::string source_path(const std::string& relative);
/// A path under TUOS_SHARED, or empty if that is not set.
std::string shared_path(const std::string& relative);
#define REQUIRE_SHARED_FILES() \
  if (shared_path("").empty()) GTEST_SKIP() << "TUOS_SHARED is not set; it must name the folder that holds data/"

/// The first column of the first row, read with none of the product's own code.
std::string first_value(const std::string& target, const std::string& query);

/// A new folder among the temporary files.
std::string scratch_folder();
/// A port of the loopback address that was free a moment ago.
std::string free_port();

/// Every file below a folder, by its relative path.
std::map<std::string, std::string> files_below(const std::string& folder);

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

/// A scratch folder and an empty database on the tests' own PostgreSQL, in which to use the real program.
class Office {
 public:
  Office();
  Office(const Office&) = delete;
  Office& operator=(const Office&) = delete;
  ~Office();

  std::string path(const std::string& name) const { return folder + "/" + name; }
  void write(const std::string& name, const std::string& text) const;
  std::string read(const std::string& name) const { return read_file(path(name)); }
  std::string url(const std::string& role = "tuos") const;
  /// Where the tests' PostgreSQL keeps its files.
  static std::string data_folder();
  /// Runs SQL as the superuser.
  void sql(const std::string& statements) const;
  /// The same with the log's guards lifted, as a dishonest administrator would.
  void tamper(const std::string& statements) const;
  /// Writes the log into another database, with any event changed and every hash made anew.
  void forge(const Office& forged, Position up_to, const std::function<void(Event&)>& change) const;
  /// The first column of the first row, which must be text.
  std::string value(const std::string& query, const std::string& role = "tuos") const;

  struct Running {
    pid_t process;
    std::string output;
  };
  /// The words are split at spaces, except within double quotes.
  Running start(const std::string& command) const;
  static Outcome finish(const Running& running);
  Outcome run(const std::string& command) const { return finish(start(command)); }
  /// The command must succeed. Returns its output.
  std::string ok(const std::string& command) const;
  Records csv(const std::string& command) const { return parse_csv(ok(command + " --format csv")); }
  Centavos lines(const std::string& command) const { return by_line(csv(command)); }
  /// The command must end with this status and leave the log as it was. Returns all that it printed.
  std::string fails(const std::string& command, int status = 1) const;
  std::int64_t head() const;

  /// Imports the invented day of tests/fixtures/one-day, which is in the period 2026-06.
  void import_one_day() const;
  /// The same, with its preliminary issued on 2 July and its final on 13 July.
  void bill_one_day() const;
  /// Imports one changed reading of that day: CAMIA took `mwh` in the interval that ends at 00:05.
  void correct_camia(const std::string& mwh, const std::string& at) const;

  std::string folder;
  std::vector<std::string> environment;
  std::string program = TUOS_PROGRAM;
  std::optional<SystemUser> user;

 private:
  std::string database_;
  mutable std::optional<Connection> watcher_;  ///< For `head`, which is asked so often that connecting would dominate.
};

}  // namespace tuos::testing
