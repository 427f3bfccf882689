// Members of a seeded month check their finals with nothing but the publication and their own data.

#include <filesystem>
#include <sstream>

#include "tests/publishing/own_data.hpp"
#include "tests/support/scenario_files.hpp"
#include "tests/support/served.hpp"

namespace tuos::testing {
namespace {

const std::vector<std::string> claim_steps{
    "claim file DAGITAB-1 --node 06DAGITAB_G01 --kind intervention --from \"2026-05-11 14:05\" --to \"2026-05-11 "
    "16:00\" "
    "--fuel 2301507.19 --om 20311.43 --at 2026-05-13",
    "claim complete DAGITAB-1 --at 2026-05-14", "claim approve DAGITAB-1 --reason \"costs verified\" --at 2026-05-20"};

/// A generated month with reserve, an intervention that exports to the rest, and a claim from the month before.
class SeededMonth : public ::testing::TestWithParam<int>, public Office {
 protected:
  SeededMonth() {
    const std::string seed = " --noisy --seed " + std::to_string(GetParam());
    ok("generate --out june" + seed);
    for (const char* each : {"2026-05-04", "2026-05-11"})
      ok(fmt::format("generate --out {0} --day {0}{1}", each, seed));
    files = files_below(folder);
    std::erase_if(files, [](const auto& file) {
      return file.first.find('/') == std::string::npos || !file.first.ends_with(".csv") ||
             (!file.first.starts_with("june") &&
              (file.first.ends_with("accounts.csv") || file.first.ends_with("parameters.csv")));
    });
    std::string nodes;
    for (const std::string& row : split(files.at("june/nodes.csv"), '\n'))
      nodes += row.empty() ? "" : row + (nodes.empty() ? ",from\n" : ",2026-05-26\n");
    files["june/nodes.csv"] = nodes;
    files["june/accounts.csv"] += "GRID,Grid Operator,system-operator,yes,no\n";
    add_market_files();
    for (const auto& [name, text] : files) write("in/" + name, text);
    ok("import in --at 2026-05-12");
    for (const std::string& step : claim_steps) ok(step);
    ok("issue final 2026-06 --at 2026-07-13");
    ok("publish 2026-05 --out public --at 2026-07-13");
    ok("publish 2026-06 --out public --at 2026-07-13");
    ok("statement export 2026-06-F --out final");
  }

  void add_market_files() {
    std::string prices = "TIME_INTERVAL,REGION_NAME,COMMODITY_TYPE,PRICE\n";
    std::string reserves = "node,reserve,interval_end,scheduled_mw,contracted_mw\n";
    std::string flows = "link,interval_end,mwh\n";
    for (int slot = 0; slot < slots_per_day; ++slot) {
      for (const char* date : {"2026-05-11", "2026-06-10", "2026-06-11"}) {
        const std::string end = Interval{day(date), slot}.text();
        flows += fmt::format("VISLUZ,{0},{1}.713\nVISMIN,{0},-1.207\n", end, slot % 5 + 1);
        prices += fmt::format("{},LUZON,Ru,{}.33\n", end, 1500 + 7 * slot + GetParam());
        reserves += fmt::format("01AMIHAN_G01,Ru,{0},{1}.3,5.1731\n01ULAP_G02,Ru,{0},9.7,0\n", end, 11 + slot % 7);
      }
    }
    files["market/reserve-prices.csv"] = prices;
    files["market/link-readings.csv"] = flows;
    files["market/links.csv"] =
        "link,from_region,to_region,from_node,to_node\nVISLUZ,VISAYAS,LUZON,06HIRAYA_L01,01BANAAG_L01\n"
        "VISMIN,VISAYAS,MINDANAO,06HIRAYA_L01,11PINAHAN_L01\n";
    files["market/interventions.csv"] =
        "intervention,area,first_interval_end,last_interval_end\n"
        "MI-1,VISAYAS,2026-05-11 14:05,2026-05-11 16:00\nMI-2,VISAYAS,2026-06-10 09:05,2026-06-11 03:00\n";
    files["own/reserves.csv"] = reserves;
    files["own/other.csv"] =
        "charge,account,day,amount,reason,counterparty\nX-1,ULAP,2026-06-03,81234.57,Damage,TALA\n";
  }

  /// Its own nodes, readings, contracts and claim. The System Operator has the reserve that it contracted.
  void set_up(const Office& member, const std::string& account) const {
    std::set<std::string> names{account};
    for (const Record& node : parse_csv(files.at("june/nodes.csv"))) {
      if (node.at("account") == account) names.insert(node.at("node"));
    }
    for (const auto& [name, text] : files) {
      if (name.starts_with("market/") || name.find("/prices/") != std::string::npos) continue;
      const bool is_providers = account == "GRID" && (name.ends_with("nodes.csv") || name == "own/reserves.csv");
      const std::string own = name.ends_with("accounts.csv")
                                  ? text
                                  : rows_naming(text, is_providers ? std::set<std::string>{"01AMIHAN_G01"} : names);
      if (!own.empty()) member.write("own/" + name, own);
    }
    member.ok("import own \"" + path("public") + "\" --at 2026-05-12");
    for (const std::string& step : account == "DAGITAB" ? claim_steps : std::vector<std::string>()) member.ok(step);
  }

  /// A statement of lines with one of them ten centavos off is found, and that line alone is named.
  void plant_errors(const Office& member, const std::string& account, const Centavos& lines,
                    std::set<std::string>& planted) const {
    for (const auto& wrong : lines) {
      if (!planted.insert(wrong.first).second) continue;
      std::string stated = "charge,amount\n";
      for (const auto& [charge, amount] : lines)
        stated += charge + "," + format_decimal(amount + (charge == wrong.first ? 10 : 0), 2) + "\n";
      member.write("stated.csv", stated);
      const Outcome found =
          member.run(fmt::format("reconcile 2026-06 stated.csv --own --account {} --allocation \"{}\" --format csv",
                                 account, path("final/" + account + "/allocation.csv")));
      EXPECT_EQ(found.status, 3) << account << " " << wrong.first << found.err;
      const Centavos named = by_line(parse_csv(found.out));
      ASSERT_EQ(named.size(), 1U) << account << " " << wrong.first << found.out;
      EXPECT_EQ(named.begin()->first, account + " " + wrong.first);
      EXPECT_LE(std::abs(named.begin()->second + 10), 2);
    }
  }

  /// Every cell that is a reading, a contract quantity or a line, without its sign and its last zeros.
  std::set<std::string> secrets() const {
    std::set<std::string> all;
    for (const auto& [name, text] : files) {
      if (name.find("/readings/") == std::string::npos && name.find("/contracts/") == std::string::npos) continue;
      for (const std::string& row : split(text, '\n')) {
        const std::vector<std::string> cells = split(row, ',');
        if (cells.size() > 2)
          all.insert(cells[cells.size() == 3 ? 1 : 3] + " " + bare(cells[cells.size() == 3 ? 2 : 4]));
      }
    }
    for (const Record& line : csv("statement lines 2026-06-F"))
      all.insert({bare(line.at("amount")), bare(line.at("mwh"))});
    all.insert("5.1731");
    std::erase_if(all, [](const std::string& each) { return each.size() - each.rfind(' ') < 7; });
    return all;
  }

  static std::string bare(std::string_view number) {
    if (number.starts_with('-')) number.remove_prefix(1);
    while (number.find('.') != std::string_view::npos && (number.ends_with('0') || number.ends_with('.')))
      number.remove_suffix(1);
    return std::string(number);
  }

  /// A reading or a contract counts as shown if it stands in a row of its interval.
  void expect_nothing_private() const {
    const std::set<std::string> hidden = secrets();
    ASSERT_GT(hidden.size(), 100'000U);
    std::size_t cells = 0;
    for (const auto& [name, text] : files_below(path("public"))) {
      EXPECT_THAT(text, Not(HasSubstr("DAGITAB-1"))) << name;
      if (name.ends_with("/prices.csv") && !name.ends_with("06-10/prices.csv")) continue;
      for (const std::string& row : split(text, '\n')) {
        const std::vector<std::string> all = split(row, ',');
        const std::string end = name.ends_with("shared-amounts.csv") && all.size() > 6 ? all[6] : all.front();
        for (const std::string& cell : all) {
          ++cells;
          EXPECT_FALSE(hidden.contains(bare(cell)) || hidden.contains(end + " " + bare(cell))) << name << ": " << row;
        }
      }
    }
    EXPECT_GT(cells, 200'000U);
  }

  std::map<std::string, std::string> files;
};

TEST_P(SeededMonth, EveryAccountWorksOutItsFinalAndFindsAnyErrorInIt) {
  const Records final = csv("statement lines 2026-06-F");
  std::set<std::string> planted;
  for (const Record& row : parse_csv(files.at("june/accounts.csv"))) {
    const std::string& account = row.at("account");
    const Office member;
    set_up(member, account);
    const Outcome own = member.run(fmt::format("settle 2026-06 --own --account {} --allocation \"{}\" --format csv",
                                               account, path("final/" + account)));
    const Centavos theirs = lines_of(account, final);
    EXPECT_TRUE(within_two_centavos(lines_of(account, parse_csv(own.out)), theirs, {})) << account << own.err;
    EXPECT_THAT(own.out, Not(HasSubstr("estimate")));
    EXPECT_THAT(own.err, HasSubstr("Left out: interest."));
    plant_errors(member, account, theirs, planted);
    if (account == "TALA") {
      EXPECT_THAT(member.ok("reconcile 2026-06 \"" + path("final/TALA") + "\" --own"),
                  HasSubstr("This covers the total, tax included"));
    }
  }
  EXPECT_THAT(planted, ::testing::IsSupersetOf({"energy", "contracts", "surplus", "reserve", "reserve-recovery",
                                                "administered-differential", "compensation", "compensation-recovery",
                                                "other", "market-fee", "market-fee-vat", "vat", "withholding-tax"}));
  expect_nothing_private();
}

/// TUOS_MONTHS asks for more.
int seeded_months() {
  const char* asked = std::getenv("TUOS_MONTHS");
  return asked == nullptr ? 1 : std::stoi(asked);
}

INSTANTIATE_TEST_SUITE_P(Seeds, SeededMonth, ::testing::Range(1, 1 + seeded_months()));

}  // namespace
}  // namespace tuos::testing
