// Seeded properties of whole histories, through the real program and against a separate model.

#include "tests/support/simple_market.hpp"

namespace tuos::testing {
namespace {

using Files = SimpleMarket::Files;

Centavos only(Centavos lines, std::initializer_list<const char*> charges) {
  std::erase_if(lines, [&](const auto& line) {
    return std::none_of(charges.begin(), charges.end(),
                        [&](const char* name) { return line.first.ends_with(std::string(" ") + name); });
  });
  return lines;
}

Centavos trading(const Centavos& lines) { return only(lines, {"energy", "contracts", "surplus"}); }
Centavos modelled(const Centavos& lines) { return only(lines, {"energy", "contracts", "surplus", "market-fee"}); }

Centavos combined(Centavos lines, const Centavos& more, int sign) {
  for (const auto& [line, amount] : more) lines[line] += sign * amount;
  std::erase_if(lines, [](const auto& line) { return line.second == 0; });
  return lines;
}

class Seeded : public ::testing::TestWithParam<int> {};

std::string shuffled(const SimpleMarket::File& file, int part, Random& random) {
  std::vector<std::string> rows;
  int number = 0;
  for (const auto& [key, value] : file.rows) {
    if (number++ % 2 == part) rows.push_back(key + "," + value + "\n");
  }
  for (std::size_t i = rows.size(); i > 1; --i)
    std::swap(rows[i - 1], rows[random.between(0, static_cast<std::int64_t>(i) - 1)]);
  return file.header + "\n" + joined(rows, "");
}

TEST_P(Seeded, OrderThreadsAndTimeZoneChangeNothingAndAPreviewIsWhatIsIssued) {
  SimpleMarket market(GetParam());
  Office plain;
  Office other;
  other.environment.insert(other.environment.end(), {"TZ=America/St_Johns", "PGTZ=Pacific/Apia", "LC_ALL=de_DE.UTF-8",
                                                     "PGDATESTYLE=SQL, DMY", "TUOS_THREADS=7"});
  std::string reversed;
  for (const auto& [name, file] : market.opening()) {
    plain.write("in/" + name, file.text());
    for (const int part : {0, 1}) {
      other.write(std::to_string(part) + name, shuffled(file, part, market.random));
      reversed = std::to_string(part) + name + " " + reversed;
    }
  }
  plain.ok("import in --threads 1");
  other.ok("import " + reversed);

  const std::string preview = plain.ok("settle 2026-06 --format csv --threads 1");
  EXPECT_EQ(other.ok("settle 2026-06 --format csv"), preview);
  for (const Office* office : {&plain, &other}) office->ok("issue final 2026-06 --at \"2026-07-13 23:30\"");
  const std::string issued = plain.ok("statement lines 2026-06-F --format csv");
  EXPECT_EQ(other.ok("statement lines 2026-06-F --format csv"), issued);
  EXPECT_EQ(other.csv("runs").at(0).at("issued"), "2026-07-13 23:30");

  const Centavos lines = by_line(parse_csv(issued));
  EXPECT_EQ(trading(lines), by_line(parse_csv(preview)));
  EXPECT_EQ(sum_of(trading(lines)), 0);
  EXPECT_EQ(sum_of(lines), 0);
  EXPECT_TRUE(same_lines(modelled(lines), SimpleMarket::settle(market.opening())));
}

/// Takes random steps in the real program, and keeps beside it what a plain reading of those steps says is in force.
class History {
 public:
  explicit History(int seed) : market_(seed) {
    // Each thread opens a connection, which costs more than these two days do.
    if (seed > 1) office_.environment.emplace_back("TUOS_THREADS=1");
    import(market_.opening());
  }

  void step() {
    today_ = today_ + static_cast<int>(market_.random.between(0, 2));
    switch (market_.random.between(0, 8)) {
      case 0: withdraw(); break;
      case 1: correct_and_undo(); break;
      case 2: rebuild(); break;
      case 3: dispute(); break;
      case 4:
      case 5: issue("--reason Correction"); break;
      default: import(market_.correction());
    }
  }

  void finish() {
    issue("--reason Last");
    issue("--reason Last");
    rebuild();
    office_.ok("replay");
    office_.ok("verify");
    for (const auto& [run, lines] : issued_) EXPECT_EQ(office_.ok("statement lines " + run), lines) << run;
    const Centavos final = modelled(office_.lines("statement lines 2026-06-F"));
    EXPECT_EQ(modelled(office_.lines("diff 2026-06-F")), combined(billed_, final, -1));
  }

 private:
  std::string at() const { return " --at " + today_.text(); }

  Files in_force() const {
    Files all;
    for (const auto& [batch, files] : batches_) {
      for (const auto& [name, file] : files) {
        all[name].header = file.header;
        for (const auto& [key, value] : file.rows) all[name].rows[key] = value;
      }
    }
    return all;
  }

  void import(const Files& files) {
    std::string names;
    for (const auto& [name, file] : files) {
      office_.write(name, file.text());
      names += name + " ";
    }
    if (batches_.empty()) office_.ok("init");
    const std::int64_t before = office_.head();
    office_.ok("import " + names + "--reason Because" + at());
    if (office_.head() > before) batches_[before + 1] = files;
    const std::int64_t after = office_.head();
    office_.ok("import " + names + at());
    EXPECT_EQ(office_.head(), after);
  }

  void withdraw() {
    if (batches_.size() == 1) return;
    const auto batch = std::next(batches_.begin(), market_.random.between(1, std::ssize(batches_) - 1));
    office_.ok(fmt::format("withdraw --batch {} --reason Mistake{}", batch->first, at()));
    batches_.erase(batch);
  }

  void correct_and_undo() {
    if (!final_) return;
    issue("--reason Before");
    const Centavos before = billed_;
    Files change = market_.correction();
    const Files old = in_force();
    import(change);
    issue("--reason Correction");
    for (auto& [name, file] : change) {
      for (auto& [key, value] : file.rows) value = old.at(name).rows.at(key);
    }
    import(change);
    issue("--reason Undo");
    EXPECT_EQ(billed_, before);
  }

  void dispute() {
    if (!final_) return;
    const std::string id = fmt::format("D{}", office_.head());
    const std::string account = office_.csv("statement lines 2026-06-F").at(0).at("account");
    office_.ok(fmt::format("dispute open {} --period 2026-06 --account {} --reason Wrong{}", id, account, at()));
    import(market_.correction());
    office_.ok(fmt::format("dispute resolve {} --reason Agreed{}", id, at()));
    issue("--dispute " + id);
  }

  void issue(const std::string& grounds) {
    const bool preliminary = !final_ && grounds != "--reason Last" && market_.random.one_in(2);
    const std::string command = final_        ? "issue adjustment 2026-06 " + grounds
                                : preliminary ? "issue preliminary 2026-06"
                                              : "issue final 2026-06";
    for (const Record& run : office_.csv(command + at())) {
      const Centavos lines = office_.lines("statement lines " + run.at("run"));
      issued_[run.at("run")] = office_.ok("statement lines " + run.at("run"));
      EXPECT_EQ(sum_of(lines), 0);
      EXPECT_EQ(sum_of(only(lines, {"interest"})), 0);
      if (!preliminary) billed_ = combined(billed_, modelled(lines), 1);
    }
    if (preliminary) return;
    final_ = true;
    EXPECT_EQ(trading(billed_), office_.lines("settle 2026-06"));
    EXPECT_TRUE(same_lines(billed_, SimpleMarket::settle(in_force())));
    const std::int64_t head = office_.head();
    office_.ok("issue adjustment 2026-06 --reason Again" + at());
    EXPECT_EQ(office_.head(), head);
  }

  void rebuild() {
    const auto views = [&] {
      std::vector<std::string> parts;
      for (const char* view : {"runs", "lines", "dispute_steps", "disputes"})
        parts.push_back(
            fmt::format("(SELECT coalesce(string_agg(v::text, ' ' ORDER BY v::text), '') FROM tuos_views.{} v)", view));
      return office_.value("SELECT " + joined(parts, " || "));
    };
    const std::string live = views();
    if (market_.random.one_in(2)) office_.sql("DROP SCHEMA tuos_views CASCADE");
    office_.ok("rebuild");
    EXPECT_EQ(views(), live);
  }

  SimpleMarket market_;
  Office office_;
  Date today_ = day("2026-06-27");
  std::map<std::int64_t, Files> batches_;
  bool final_ = false;
  Centavos billed_;
  std::map<std::string, std::string> issued_;
};

TEST_P(Seeded, ALongHistoryAlwaysBillsWhatAFreshSettlementGives) {
  History history(GetParam());
  for (int step = 0; step < 40 && !HasFailure(); ++step) history.step();
  history.finish();
}

INSTANTIATE_TEST_SUITE_P(Seeds, Seeded, ::testing::Range(1, 7));

}  // namespace
}  // namespace tuos::testing
