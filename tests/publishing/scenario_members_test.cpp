// The scenarios' statements, which a separate model vouches for, against what each member makes of the publication.
// TUOS_SCENARIOS names others to try.

#include <filesystem>
#include <ranges>

#include "tests/publishing/own_data.hpp"
#include "tests/support/scenario_files.hpp"

namespace tuos::testing {
namespace {

/// By scenario: the charges that a member may be told it cannot work out.
const std::map<std::string, std::set<std::string>> member_scenarios{
    {"administered-island", {}},    {"claim-kinds", {}},       {"declaration-hourly", {}},
    {"hold-keeps-its-tax", {}},     {"quantity-offtake", {}},  {"reserve-market", {}},
    {"reserve-recovery-zones", {}}, {"separate-mindanao", {}}, {"reprice-spared-and-voided", {"exemption"}}};

std::vector<std::string> member_scenario_names() {
  if (const char* asked = std::getenv("TUOS_SCENARIOS")) return split(asked, ' ');
  const auto names = std::views::keys(member_scenarios);
  return {names.begin(), names.end()};
}

class ScenarioMembers : public ::testing::TestWithParam<std::string>, public Office {
 protected:
  ScenarioMembers() {
    environment.emplace_back("TUOS_THREADS=1");
    copy_scenario(*this, GetParam());
    // What follows the last figures only sets up a refusal.
    const std::string script = read("steps.txt");
    for (const std::string& step : split(script.substr(0, script.find('\n', script.rfind("\nexpect") + 1)), '\n')) {
      if (step.starts_with("import ") || step.starts_with("claim ") || step.starts_with("issue ") ||
          step.starts_with("dispute "))
        steps.push_back(step);
      const std::size_t at = step.find(": settle ");
      if (at != std::string::npos && step.starts_with("expect")) periods.insert(step.substr(at + 9, 7));
    }
  }

  /// What was billed for each cycle, as `settle` names it.
  std::map<std::string, Records> billed() const {
    std::map<std::string, Records> all;
    for (const Record& each : csv("runs")) {
      const std::string& name = each.at("run");
      Records& lines = all[name.substr(0, 7) + (name[8] == 'R' ? " --market reserve" : "")];
      if (name.find('A') == std::string::npos) lines.clear();
      std::ranges::copy(csv("statement lines " + name), std::back_inserter(lines));
    }
    return all;
  }

  /// The account, its nodes, and those whose readings its quantities rest on. The System Operator has the schedules
  /// of every provider, and every transmission right.
  std::set<std::string> names_for(const Record& account, const std::string& file) const {
    std::set<std::string> names{account.at("account")};
    const bool has_all = account.at("category") == "system-operator" &&
                         (file.find(",reserve,") < file.find('\n') || file.starts_with("holder,"));
    const Records nodes = parse_csv(read("given/nodes.csv"));
    for (const char* column : {"account", "host", "offtake"}) {
      for (const Record& node : nodes) {
        if (has_all || names.contains(value_in(node, column))) names.insert(node.at("node"));
      }
    }
    return names;
  }

  void set_up(const Office& member, const Record& account) const {
    for (const auto& [name, text] : files_below(folder)) {
      if (name.starts_with("public/") || name.find('/') == std::string::npos) continue;
      // The regulator's orders and the lists of units are public documents, even where the publication lacks them.
      const bool is_common = text.starts_with("account,name") || text.starts_with("node,account,kind") ||
                             text.starts_with("order,") || text.starts_with("release,") ||
                             name.ends_with("must-run.csv") || name.ends_with("constrained-on.csv");
      const bool is_operators = text.starts_with("TIME_INTERVAL,REGION_NAME") || text.starts_with("link,") ||
                                text.find("ordered_price") != std::string::npos;
      const std::string own = is_common ? text : is_operators ? "" : rows_naming(text, names_for(account, text));
      if (!own.empty()) member.write(name, own);
    }
    member.ok("import \"" + path("public") + "\" --at 2026-01-01");
    // A step that is another's is refused, and changes nothing.
    for (const std::string& step : steps) {
      if (step.starts_with("import ") || step.starts_with("claim ")) member.run(step);
    }
  }

  std::vector<std::string> steps;
  std::set<std::string> periods;
};

TEST_P(ScenarioMembers, EachWorksOutItsLinesFromThePublication) {
  for (const std::string& step : steps) ok(step);
  const bool has_runs = !csv("runs").empty();
  for (const std::string& period : has_runs ? std::set<std::string>() : periods)
    run("issue preliminary " + period + " --at 2029-01-03");
  const std::map<std::string, Records> all = billed();
  ASSERT_FALSE(all.empty());
  for (const auto& entry : all) periods.insert(entry.first.substr(0, 7));
  for (const std::string& step : steps) {
    if (step.starts_with("claim file"))
      periods.insert(Period::containing(day(step.substr(step.find("--from") + 8, 10).c_str())).text());
  }
  for (const std::string& period : periods) run("publish " + period + " --out public --at 2029-01-04");

  std::set<std::string> but{"vat", "withholding-tax", "interest"};
  std::ranges::copy(value_in(member_scenarios, GetParam()), std::inserter(but, but.end()));
  std::set<std::string> done;
  for (const Record& account : parse_csv(read("given/accounts.csv"))) {
    const std::string& id = account.at("account");
    if (!done.insert(id).second) continue;
    Office member;
    member.environment.emplace_back("TUOS_THREADS=1");
    set_up(member, account);
    for (const auto& [cycle, rows] : all) {
      const Centavos theirs = lines_of(id, rows);
      if (theirs.empty()) continue;
      const Outcome own = member.run("settle " + cycle + " --own --account " + id + " --format csv --at 2029-01-05");
      EXPECT_TRUE(within_two_centavos(lines_of(id, parse_csv(own.out)), theirs, but)) << id << " " << cycle << "\n"
                                                                                      << own.err;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Folders, ScenarioMembers, ::testing::ValuesIn(member_scenario_names()), [](const auto& each) {
  std::string name = each.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

}  // namespace
}  // namespace tuos::testing
