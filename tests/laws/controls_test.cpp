// Dry runs and the second person, over the seeded histories. What a step did is read from the answers to questions, and
// not from its own effect.

#include "tests/laws/market_history.hpp"
#include "tests/laws/seeds.hpp"
#include "tests/support/office.hpp"

namespace tuos::testing {
namespace {

/// Centavos, by "MEMBER figure".
using Figures = std::map<std::string, std::int64_t>;

Records answer_rows(BackOffice& office, const Command& question, const LogView& view) {
  const Answer answer = office.ask(question, view);
  EXPECT_FALSE(answer.refusal) << question.text() << answer.refusal.value_or("").text();
  return parse_csv(answer.report.data.csv());
}

Figures without_zeros(Figures figures) {
  std::erase_if(figures, [](const auto& entry) { return entry.second == 0; });
  return figures;
}

/// Under the names that a dry run gives them.
Figures figures_at(BackOffice& office, const LogView& view, Moment at) {
  Figures figures;
  for (const Record& row : answer_rows(office, {"ledger balances", {}, at}, view)) {
    for (const auto& [column, name] :
         {std::pair("owes", "owes"), {"running_interest", "interest"}, {"prepaid", "prepaid"}, {"owed", "is_owed"}})
      figures[row.at("member") + " " + name] = row.at(column).empty() ? 0 : centavos(row.at(column));
  }
  for (const Record& row : answer_rows(office, {"security list", {}, at}, view))
    figures[row.at("member") + " security"] += centavos(row.at("value"));
  for (const Record& row : answer_rows(office, {"ledger written-off", {}, at}, view))
    figures[row.at("member") + " written_off"] += centavos(row.at("principal")) + centavos(row.at("interest"));
  for (const Payout& each : view.cash().payouts) figures[each.member + " paid_out"] += each.sent().units;
  for (const PayoutReturn& each : view.cash().returns) figures[each.member + " paid_out"] -= each.amount.units;
  for (const Refund& each : view.cash().refunds) figures[each.member + " paid_out"] += each.amount.units;
  for (const RefundReturn& each : view.cash().refund_returns) figures[each.member + " paid_out"] -= each.amount.units;
  for (const SecurityMove& each : view.cash().moves)
    figures[each.member + " paid_out"] += each.move == Move::refund ? each.amount.units : 0;
  return figures;
}

/// What an adjustment of each period with a final in `billed` would have come to.
void add_unbilled(const LogView& view, const LogView& billed, int sign, Figures& figures) {
  for (const RunHeader& header : billed.run_headers()) {
    const RunId& id = header.run.order.id;
    if (id.kind != RunKind::final) continue;
    const LogView market = view.in(id.market);
    for (const auto& [key, line] : market.billing(id.period).bill_of(market.settle(id.period.days())).lines)
      figures[key.member + " unbilled"] -= is_memo(key.charge) ? 0 : sign * line.amount.units;
  }
}

Figures shown_in(const Report& report) {
  Figures shown;
  for (const Report::Part& part : report.parts()) {
    if (!part.table || !part.text.text().starts_with("The change for each member")) continue;
    for (const Record& row : parse_csv(part.table->csv())) {
      for (const auto& [column, cell] : row) {
        if (column != "member" && column != "paid_in" && column != "preliminary" && !cell.empty() &&
            row.at("member") != "Total")
          shown[row.at("member") + " " + column] = centavos(cell);
      }
    }
  }
  return without_zeros(shown);
}

class ControlWatch {
 public:
  ControlWatch(MarketHistory& history, ByName<int>& seen) : history_(history), office_(history.office), seen_(seen) {}

  void require_two_persons() {
    office_.must(upload("parameter,value,from\napprovers,2,\n", history_.now));
    two_persons_ = true;
  }

  void see(const Command& command, const Answer& answer, const LogView& before) {
    check(command, answer, before);
    if (!two_persons_ || !history_.random.one_in(2)) return;
    const LogView earlier = office_.now();
    const Command sly = sly_step();
    check(sly, office_.run(sly), earlier);
  }

 private:
  void check(const Command& command, const Answer& answer, const LogView& before) {
    if (answer.recorded) check_dry_run(command, before);
    if (answer.refusal) {
      EXPECT_TRUE(office_.ask(command, before).refusal) << command.text();
    }
    if (answer.recorded && two_persons_) check_one_persons_step(command, before);
    if (answer.proposal != 0) follow_proposal(command, answer.proposal);
  }

  void check_dry_run(const Command& command, const LogView& before) {
    const Answer tried = office_.ask(command, before);
    ASSERT_FALSE(tried.refusal) << command.text();
    Figures difference = figures_at(office_, office_.now(), command.at);
    for (const auto& [name, amount] : figures_at(office_, before, command.at)) difference[name] -= amount;
    if (!command.file.starts_with("payment") && !command.operation.starts_with("issue")) {
      add_unbilled(office_.now(), before, 1, difference);
      add_unbilled(before, before, -1, difference);
    }
    const Figures shown = shown_in(tried.report);
    EXPECT_EQ(shown, without_zeros(difference)) << command.text();
    for (const auto& entry : shown) ++seen_["a dry run showed " + entry.first.substr(entry.first.find(' ') + 1)];
  }

  /// Ana cannot get round Ben. Now and then he approves, and she carries the step out by its number.
  void follow_proposal(const Command& command, Position number) {
    const std::vector<Input> which{{"proposal", number}};
    EXPECT_TRUE(office_.run({"approve", which, command.at}).refusal);
    EXPECT_FALSE(office_.run({"proposals carry-out", which, command.at}).recorded);
    ++seen_["proposed " +
            (command.file.empty() ? command.operation : "a file of " + command.file.substr(0, command.file.find(',')))];
    if (command.file.find("approvers") != std::string::npos) return;
    if (!command.operation.starts_with("issue") && history_.random.one_in(2)) return;
    EXPECT_TRUE(office_.run({"approve", which, command.at}, "ben").recorded) << command.text();
    const LogView before = office_.now();
    const Answer done = office_.run({"proposals carry-out", which, command.at});
    EXPECT_TRUE(done.recorded) << command.text() << done.refusal.value_or("").text();
    check_dry_run(command, before);
  }

  /// What holds for each step holds for any sequence of them. It must hold on later days too.
  void check_one_persons_step(const Command& command, const LogView& before) {
    if (command.file.starts_with("payment") || command.operation == "payment reverse" ||
        command.operation == "payout returned")
      return;
    SCOPED_TRACE(command.text());
    const LogView& after = office_.now();
    for (const int days : {0, 1, 12, 45, 500}) {
      const Moment at{command.at.microseconds + std::int64_t{days} * 86'400'000'000};
      Figures change = claims_at(after, at);
      for (const auto& [name, amount] : claims_at(before, at)) change[name] -= amount;
      for (const auto& [name, amount] : change) EXPECT_GE(amount, 0) << name << " at " << at.text();
    }
    for (const char* id : {operator_account, "G1"})
      EXPECT_EQ(value_in(after.reference().tax.details, id).value.how_to_pay,
                value_in(before.reference().tax.details, id).value.how_to_pay);
    ++seen_["a step by one person"];
  }

  /// All that one person must not lessen.
  Figures claims_at(const LogView& view, Moment at) {
    Figures claims;
    for (const auto& [name, amount] : figures_at(office_, view, at)) {
      const std::string member = name.substr(0, name.find(' '));
      if (name.ends_with(" owes") || name.ends_with(" interest")) claims[member + " debt"] += amount;
      if (name.ends_with(" interest")) claims[member + " due"] += amount;
      if (name.ends_with(" prepaid")) claims[member + " debt"] -= amount;
      if (name.ends_with(" paid_out")) claims[member + " money kept"] -= amount;
    }
    for (const Record& row : answer_rows(office_, {"ledger ageing", {}, at}, view)) {
      if (Moment::parse(row.at("due")).value_or(never) <= at)
        claims[row.at("member") + " due"] += centavos(row.at("unpaid"));
    }
    for (const auto& [id, held] : view.cash().securities)
      claims[id] = held.valid.contains(at.date()) ? view.cash().value_of(held).units : 0;
    return claims;
  }

  /// A step that is on no list, and may or may not have an effect that needs two persons.
  Command sly_step() {
    Random& random = history_.random;
    const Moment at = history_.now;
    const std::string near = (at.date() + static_cast<int>(random.between(-30, 30))).text();
    const std::string& member = careless_members.at(random.between(0, 3));
    const auto& runs = office_.books().runs;
    switch (random.between(0, 6)) {
      case 0:
        return upload(fmt::format("details_of,name,how_to_pay\n{},Name,Account {}\n",
                                  random.one_in(2) ? "G1" : operator_account, random.between(1, 2)),
                      at);
      case 1:
        return upload(fmt::format("security,member,form,amount,from,to\nS-{0},{0},cash,{1},2026-01-01,{2}\n", member,
                                  random.between(1, 1'500'000), random.one_in(2) ? near : ""),
                      at);
      case 2:
        return upload(
            fmt::format("holiday,name\n{},Proclaimed\n",
                        runs.empty() ? near : runs.at(random.between(0, std::ssize(runs) - 1)).due.date().text()),
            at);
      case 3:
        return upload(fmt::format("parameter,value,from\ninterest_rate,{},{}\n", random.between(0, 12), near), at);
      case 4:
        return upload(fmt::format("parameter,value,from\n{}\n",
                                  random.one_in(2) ? "least_bill,9000000," + near : "vat_in_default,no," + near),
                      at);
      case 5: return upload("parameter,value,from\napprovers,1,\n", at);
      default: break;
    }
    std::vector<Position> facts{1};
    for (const Event& each : office_.now().sparse_events()) {
      if (each.position > 60 && (each.type == "security" || each.type == "details" || each.type == "holiday"))
        facts.push_back(each.position);
    }
    return {"withdraw", {{"event", facts.at(random.between(0, std::ssize(facts) - 1))}, {"reason", "Decided"}}, at};
  }

  MarketHistory& history_;
  BackOffice& office_;
  ByName<int>& seen_;
  bool two_persons_ = false;
};

class Gate : public ::testing::TestWithParam<int> {};

TEST_P(Gate, ADryRunIsTrueAndOnePersonHasNoReservedEffect) {
  ByName<int> seen;
  const bool tried_all = try_seeds(40, GetParam(), 2, [&](int seed) {
    MarketHistory history(seed);
    ControlWatch watch(history, seen);
    const MarketHistory::Watcher watcher = std::bind_front(&ControlWatch::see, &watch);
    EXPECT_NO_THROW({
      history.run_until(Moment::of(MarketHistory::start().date() + seed % 50), watcher);
      watch.require_two_persons();
      history.run_until(never, watcher);
    });
    tell_failure(history.office, seed);
  });
  if (!tried_all) return;
  for (const char* each :
       {"a dry run showed owes", "a dry run showed interest", "a dry run showed prepaid", "a dry run showed is_owed",
        "a dry run showed security", "a dry run showed written_off", "a dry run showed paid_out",
        "a dry run showed unbilled", "proposed defer", "proposed payout", "proposed security draw", "proposed withdraw",
        "proposed a file of details_of", "proposed a file of security", "proposed a file of holiday",
        "proposed a file of parameter", "a step by one person"})
    EXPECT_GT(seen[each], 0) << each;
  for (const auto& [what, count] : seen) std::cout << what << ": " << count << '\n';
}

INSTANTIATE_TEST_SUITE_P(Seeds, Gate, ::testing::Range(0, 2));

}  // namespace
}  // namespace tuos::testing
