// Runs the folders of tests/scenarios through the real program. Their README gives the format.

#include <filesystem>
#include <set>
#include <sstream>

#include "settlement/day_book.hpp"
#include "tests/support/office.hpp"
#include "tests/support/scenario_files.hpp"

namespace tuos::testing {
namespace {

std::vector<std::string> scenario_names() {
  std::set<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(source_path("tests/scenarios"))) {
    if (entry.is_directory()) names.insert(entry.path().filename());
  }
  return {names.begin(), names.end()};
}

bool is_tax(const Record& line) { return line.at("charge").ends_with("vat") || line.at("charge") == "withholding-tax"; }

class Scenario : public ::testing::TestWithParam<std::string>, public Office {
 protected:
  /// Each thread opens a connection, which costs more than these small markets do.
  Scenario() { environment.emplace_back("TUOS_THREADS=1"); }

  void expect_lines(const Records& expected, Records actual, const std::string& command) const {
    std::int64_t balance = 0;
    for (const Record& row : actual)
      balance += row.at("charge") == "total" || row.at("note") == "memo" ? 0 : centavos(row.at("amount"));
    EXPECT_EQ(balance, 0) << "the market does not balance";
    const bool taxed =
        std::any_of(expected.begin(), expected.end(), [](const Record& row) { return row.at("charge") == "total"; });
    std::erase_if(actual, [&](const Record& row) { return !taxed && is_tax(row); });
    EXPECT_TRUE(same_lines(by_line(actual), by_line(expected))) << command;
  }

  void expect(const std::string& file, const std::string& command, bool all) const {
    const std::string text = read(file);
    const Records expected = parse_csv(text);
    const Records actual = csv(command);
    if (text.starts_with("account,charge,amount")) return expect_lines(expected, actual, command);
    const std::vector<std::string> columns = split(split(text, '\n').front(), ',');
    const auto cut = [&](const Records& records) {
      std::multiset<std::string> rows;
      for (const Record& record : records) {
        std::string row;
        for (const std::string& column : columns) row += record.at(column) + ",";
        rows.insert(row);
      }
      return rows;
    };
    const auto rows = cut(actual);
    if (all) {
      EXPECT_EQ(rows, cut(expected)) << command;
    }
    for (const std::string& row : all ? std::multiset<std::string>{} : cut(expected))
      EXPECT_TRUE(rows.contains(row)) << command << " lacks " << row;
  }

  /// The refusal must hold each phrase that is quoted after the word `refused`.
  void expect_refusal(const std::string& heading, const std::string& command) const {
    const std::vector<std::string> parts = split(heading, '"');
    ASSERT_GE(parts.size(), 3U) << "the step names no cause";
    const std::string refusal = fails(command);
    for (std::size_t quoted = 1; quoted < parts.size(); quoted += 2) {
      EXPECT_NE(parts[quoted], "") << "the step names no cause";
      EXPECT_THAT(refusal, HasSubstr(parts[quoted]));
    }
  }

  /// Puts the position of the latest such event in place of each `@TYPE` or `@TYPE:SUBJECT`.
  std::string with_positions(std::string step) const {
    for (std::size_t at = step.find('@'); at != std::string::npos; at = step.find('@')) {
      const std::string word = step.substr(at + 1, step.find(' ', at) - at - 1);
      const std::vector<std::string> parts = split(word, ':');
      const std::string subject = parts.size() > 1 ? " AND subject = '" + parts[1] + "'" : "";
      step.replace(at, word.size() + 1,
                   value("SELECT max(position)::text FROM tuos.events WHERE type = '" + parts[0] + "'" + subject));
    }
    return step;
  }

  void take(const std::string& step) const {
    const std::size_t colon = step.find(" : ");
    const std::string command = colon == std::string::npos ? step : step.substr(colon + 3);
    const std::vector<std::string> words = split(step.substr(0, colon), ' ');
    if (colon == std::string::npos) {
      ok(command);
    } else if (words[0] == "refused") {
      expect_refusal(step.substr(0, colon), command);
    } else {
      expect(words.at(1), command, words[0] != "expect-some");
    }
  }

  /// Each line of the run must be the sum of its supporting data, and have a rule and a term in `explain`.
  void trace(const std::string& run) const {
    const Records statements = csv("statement export " + run + " --out out/" + run);
    for (const Record& statement : statements) {
      const std::string& account = statement.at("account");
      const std::string& files = statement.at("folder");
      const std::string whose =
          files.find('@') == std::string::npos ? "" : " --member " + files.substr(files.find('@') + 1);
      std::set<std::string> lines;
      for (const Record& line : parse_csv(read(files + "/statement.csv"))) lines.insert(line.at("charge"));
      lines.erase("total");
      std::set<std::string> explained;
      for (const Record& row : csv("explain " + run + " " + account + whose)) {
        EXPECT_THAT(row.at("working"), Not(HasSubstr("{")));
        if (row.at("level") == "line") explained.insert(row.at("charge"));
      }
      EXPECT_TRUE(std::includes(explained.begin(), explained.end(), lines.begin(), lines.end()))
          << run << " " << account;
      check_supporting_data(files);
    }
    // A member's own check must know every rule's formula.
    if (!statements.empty()) ok("statement check out/" + run);
  }

  void check_supporting_data(const std::string& account_folder) const {
    // Millionths of a peso are enough to see that no term is missing or wrong.
    const auto millionths = [](const std::string& amount) {
      return std::stoll(amount.substr(0, amount.find('.')) + amount.substr(amount.find('.') + 1, 6));
    };
    std::map<std::string, std::int64_t> unexplained;
    for (const auto& [name, text] : files_below(path(account_folder))) {
      if (!text.starts_with("interval_end,") && !text.starts_with("day,")) continue;
      const std::string charge = name_of(rule_named(name.substr(0, name.size() - 4))->charge);
      for (const Record& term : parse_csv(text)) unexplained[charge] -= millionths(term.at("amount"));
    }
    for (const Record& row : parse_csv(read(account_folder + "/reconciliation.csv"))) {
      if (!is_tax(row)) unexplained[row.at("charge")] += millionths(row.at("exact_sum"));
    }
    Centavos taxes;
    for (const Record& row : parse_csv(read(account_folder + "/allocation.csv"))) {
      taxes["vat"] += centavos(row.at("vat_on_sales")) + centavos(row.at("vat_on_purchases"));
      taxes["withholding-tax"] +=
          centavos(row.at("withholding_tax_on_sales")) + centavos(row.at("withholding_tax_on_purchases"));
    }
    for (const Record& row : parse_csv(read(account_folder + "/statement.csv")))
      taxes[row.at("charge")] -= centavos(row.at("amount"));
    EXPECT_EQ(std::pair(taxes["vat"], taxes["withholding-tax"]), std::pair(0L, 0L)) << account_folder;
    for (const auto& [charge, amount] : unexplained)
      EXPECT_LT(std::abs(amount), 5000) << account_folder << " " << charge;
  }
};

TEST_P(Scenario, GivesItsExpectedFiguresAndEveryAmountCanBeTraced) {
  copy_scenario(*this, GetParam());
  ok("init");
  std::string settled;
  for (const std::string& step : split(read("steps.txt"), '\n')) {
    SCOPED_TRACE(step);
    if (step.empty() || step[0] == '#') continue;
    take(with_positions(step));
    const std::size_t at = step.find(": settle ");
    if (at != std::string::npos && step.starts_with("expect")) settled = step.substr(at + 9, 7);
  }
  if (csv("runs").empty() && !settled.empty() && run("settle " + settled).status == 0)
    ok("issue preliminary " + settled + " --at 2028-01-03");
  if (const Records runs = csv("runs"); !runs.empty()) trace(runs.back().at("run"));
  ok("replay");
}

INSTANTIATE_TEST_SUITE_P(Folders, Scenario, ::testing::ValuesIn(scenario_names()), [](const auto& each) {
  std::string name = each.param;
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
});

TEST(SeparateModel, StillGivesTheExpectedFiles) {
  EXPECT_EQ(wait_for_process(start_process(
                {.command = {"python3", "-B", "-m", "tests.model", "--check"}, .folder = source_path("")})),
            0);
}

}  // namespace
}  // namespace tuos::testing
