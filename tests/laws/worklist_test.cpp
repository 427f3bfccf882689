// An operator who knows nothing but the worklist takes seeded markets through three months.

#include <filesystem>

#include "billing/cash/ledger.hpp"
#include "tests/laws/market_facts.hpp"
#include "tests/laws/seeds.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

struct Deadlines {
  Cycle cycle;
  const char* preliminary;
  const char* final;
  const char* payout;
};

/// Seven and eighteen days after the 25th, or fourteen for reserve, moved to a working day. Members pay on the 25th, or
/// the 28th for reserve, and are paid on the next working day. 31 August is a holiday.
constexpr std::array<Deadlines, 6> deadlines{
    {{{{2026, 6}}, "2026-07-02", "2026-07-13", "2026-07-28"},
     {{{2026, 7}}, "2026-08-03", "2026-08-12", "2026-08-26"},
     {{{2026, 8}}, "2026-09-01", "2026-09-14", "2026-09-28"},
     {{{2026, 6}, Market::reserve}, "2026-07-02", "2026-07-09", "2026-07-29"},
     {{{2026, 7}, Market::reserve}, "2026-08-03", "2026-08-10", "2026-09-01"},
     {{{2026, 8}, Market::reserve}, "2026-09-01", "2026-09-08", "2026-09-29"}}};

/// The market around an operator. What others do reaches the log by itself, and files wait until the worklist asks for
/// them.
class WorkedMarket {
 public:
  WorkedMarket(int seed, std::set<std::string>& kinds) : random_{static_cast<std::uint64_t>(seed)}, kinds_(kinds) {
    for (const Feature each : {Feature::reserve_market, Feature::tax_tags, Feature::change_of_member,
                               Feature::small_amounts, Feature::receipts_by_kind}) {
      if (random_.one_in(2)) features_.add(each);
    }
    facts_.emplace(random_, features_);
    now_ = moment("2026-05-04 09:00");
    for (const std::string& csv : {facts_->parameters(), facts_->accounts(false), facts_->nodes()})
      office.must(upload(csv, now_));
    office.must(upload(
        fmt::format("security,member,form,amount,from\nS-B1,B1,cash,{},2026-01-01\nS-P,P,cash,9000000,2026-01-01\n",
                    random_.between(1, 900'000)),
        now_));
    if (seed % 2 == 1) office.must(upload("parameter,value,from\napprovers,2,\n", now_));
    for (const Period period : traded_periods) {
      for (const std::string& csv : facts_->trading(period)) files_.emplace(Moment::of(trading_day(period) + 1), csv);
    }
  }

  ~WorkedMarket() { std::filesystem::remove_all(public_folder_); }

  void run_until(Date last) {
    for (Date today = day("2026-06-01"); today <= last && !::testing::Test::HasFailure(); ++today) {
      now_ = Moment::of(today, 8 * 3600);
      let_members_act(today);
      if (today.weekday() > 5 || today == day("2026-08-31")) continue;
      for (const int hour : {9, 16}) {
        now_ = Moment::of(today, hour * 3600);
        work_through_the_list();
      }
    }
  }

  void check_deadlines() {
    const Books& books = office.books();
    for (const Deadlines& each : deadlines) {
      if (each.cycle.market == Market::reserve && !features_.has(Feature::reserve_market)) continue;
      SCOPED_TRACE(each.cycle.text());
      const std::vector<Run> runs = office.now().runs(each.cycle);
      ASSERT_GE(runs.size(), 2U);
      EXPECT_LE(runs[0].order.issued.date(), day(each.preliminary));
      EXPECT_EQ(runs[1].order.id.kind, RunKind::final);
      EXPECT_LE(runs[1].order.issued.date(), day(each.final));
      const auto first = std::ranges::find(books.cash.payouts, runs[1].order.id, &Payout::run);
      ASSERT_NE(first, books.cash.payouts.end());
      EXPECT_EQ(first->at.date(), day(each.payout));
      EXPECT_THAT(
          office
              .ask({"issue adjustment",
                    {{"period", each.cycle.period.text()}, {"market", name_of(each.cycle.market)}, {"reason", "Trial"}},
                    now_},
                   office.now())
              .report.notice.text(),
          HasSubstr("Nothing to adjust"));
    }
    for (const RunHeader& header : office.now().run_headers()) EXPECT_EQ(header.run.order.override_reason, "");
    for (const auto& [id, dispute] : books.disputes) EXPECT_NE(dispute.latest().step, Step::noticed) << id;
    for (const auto& [id, claim] : books.reference.orders.claims)
      EXPECT_EQ(claim.latest().stage, ClaimStage::approved) << id;
    for (const auto& [member, due] : defaults_) {
      const auto is_its_notice = [&, &when = due](const Timed<Notice>& each) {
        return each.kind == NoticeKind::default_notice && each.at.date() == when.date();
      };
      EXPECT_TRUE(std::ranges::any_of(value_in(books.cash.notices, member), is_its_notice) ||
                  books.cash.standing(member, due) != nullptr)
          << member << " " << due.text();
    }
    EXPECT_EQ(office.now().source().read({.types = {"list-sent"}}).size(), lists_sent_by(books.cash));
  }

  std::vector<std::string> work_left() {
    std::vector<std::string> left;
    for (const Record& row : parse_csv(office.must({"todo", {}, now_}).report.data.csv())) {
      if (row.at("kind") != "notice" && row.at("kind") != "demand" && row.at("kind") != "suspension")
        left.push_back(row.at("kind") + " " + row.at("subject") + " " + row.at("what"));
    }
    return left;
  }

  BackOffice office;

 private:
  static std::size_t lists_sent_by(const CashRecords& cash) {
    std::set<Position> batches;
    for (const Timed<Payout>& each : cash.payouts) {
      if (each.sent().positive()) batches.insert(each.batch);
    }
    return batches.size();
  }

  void let_members_act(Date today) {
    pay_bills(today);
    for (const Period period : traded_periods) {
      const int age = today - period.last_day();
      if ((age != 10 && age != 25 && age != 40) || !random_.one_in(2) || office.now().runs(period).empty()) continue;
      office.must(upload(facts_->corrected_reading(period), now_));
      if (random_.one_in(2)) continue;
      office.must({"dispute open",
                   {{"dispute", fmt::format("D-{}-{}", period.text(), age)},
                    {"period", period.text()},
                    {"account", "G1"},
                    {"reason", "Meter"}},
                   now_});
    }
    if (today != day("2026-07-15")) return;
    const auto [first, last] = claimed_intervals();
    office.must({"claim file",
                 {{"claim", "C-1"},
                  {"node", "N-G2"},
                  {"kind", "constrained-on"},
                  {"from", first},
                  {"to", last},
                  {"fuel", "900000"},
                  {"om", "1"}},
                 now_});
  }

  /// Each goes by its own worklist. B1 and B2 are often late with a bill, and come round within some days.
  void pay_bills(Date today) {
    for (const std::string& member : office.books().members(today)) {
      Money amount;
      for (const Record& row : parse_csv(office.must({"todo", {{"member", member}}, now_}).report.data.csv())) {
        const bool is_due =
            row.at("kind") == "payment" && (row.at("due").empty() || row.at("due").starts_with(today.text()));
        const bool is_late = member.starts_with("B") && !random_.one_in(3);
        if ((is_due || row.at("kind") == "overdue") && !is_late) amount += Money{centavos(row.at("amount"))};
        // Its security, if it has any, is drawn on before a notice is needed.
        if (is_due && is_late && member == "B2" && !row.at("due").empty() && centavos(row.at("amount")) > 100'000)
          defaults_.emplace_back(member, Moment::parse(row.at("due")).value());
      }
      if (amount.zero() || today.weekday() > 5 || today == day("2026-08-31")) continue;
      std::erase_if(defaults_, [&](const auto& each) { return each.first == member && each.second.date() == today; });
      files_.emplace(now_, fmt::format("payment,member,amount,received\nB-{0}-{1},{0},{2},{3}\n", member, today.text(),
                                       amount.text(), now_.text()));
    }
    for (const Debt& debt : std::vector(Ledger(office.books(), {now_}).debts(operator_account))) {
      if (debt.due.date() == today)
        files_.emplace(now_, fmt::format("payment,member,amount,received\nOWN-{},OPERATOR,{},{}\n", debt.id.run.text(),
                                         debt.unpaid().text(), now_.text()));
    }
  }

  /// It takes the first item that it can do anything about, and then looks at the list again.
  void work_through_the_list() {
    for (int steps = 0; steps < 200; ++steps) {
      const Table list = office.must({"todo", {}, now_}).report.data;
      const Position before = office.now().position();
      for (std::size_t row = 0; row < list.rows().size() && office.now().position() == before; ++row) {
        kinds_.insert(list.rows()[row][list.index_of("kind")]);
        if (list.rows()[row][list.index_of("not_before")] <= now_.date().text())
          take(list.message_at(row, list.index_of("step"))->pieces().front());
      }
      if (office.now().position() == before) return;
    }
    ADD_FAILURE() << "the worklist does not end at " << now_.text();
  }

  void take(const Message::Piece& step) {
    Command command{name_of(step.operation.value()), step.inputs, now_};
    if (command.operation == "import") {
      while (!files_.empty() && files_.begin()->first <= now_)
        office.must(upload(files_.extract(files_.begin()).mapped(), now_));
      return;
    }
    for (Input& each : command.inputs) {
      if (!each.value.empty()) continue;
      each.value = each.name == "issue"    ? "true"
                   : each.name == "out"    ? public_folder_
                   : each.name == "amount" ? "1"
                                           : fmt::format("R-{}", office.now().position());
    }
    if (command.operation == "dispute decide")
      command.inputs.emplace_back("decision", random_.one_in(2) ? "uphold" : "reject");
    if (const Answer answer = office.run(command, command.operation == "approve" ? "ben" : "ana"); answer.refusal)
      ADD_FAILURE() << command.text() << "\n" << answer.refusal->text();
  }

  Random random_;
  std::set<std::string>& kinds_;
  Features features_;
  std::optional<MarketFacts> facts_;
  Moment now_;
  std::string public_folder_ = scratch_folder();
  std::multimap<Moment, std::string> files_;  ///< By when they arrive.
  std::vector<std::pair<std::string, Moment>> defaults_;
};

class Worked : public ::testing::TestWithParam<int> {};

TEST_P(Worked, ByTheWorklistAloneNoDeadlineIsMissed) {
  std::set<std::string> kinds;
  const bool tried_all = try_seeds(8, GetParam(), 2, [&](int seed) {
    WorkedMarket market(seed, kinds);
    EXPECT_NO_THROW({
      market.run_until(day("2026-11-13"));
      market.check_deadlines();
      EXPECT_THAT(market.work_left(), ::testing::IsEmpty());
    });
    tell_failure(market.office, seed);
  });
  if (!tried_all) return;
  EXPECT_THAT(
      kinds, ::testing::IsSupersetOf({"data", "run", "adjustment", "dispute", "claim", "payment", "overdue", "drawdown",
                                      "payout", "bank-list", "notice", "demand", "joining", "publication"}));
  EXPECT_EQ(kinds.contains("proposal"), GetParam() == 1);
}

INSTANTIATE_TEST_SUITE_P(Seeds, Worked, ::testing::Range(0, 2));

}  // namespace
}  // namespace tuos::testing
