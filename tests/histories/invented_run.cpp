#include "tests/histories/invented_run.hpp"

#include "tools/app/gate/unit_of_work.hpp"

namespace tuos::testing {
namespace {

/// Turns parts of the energy line into VAT, a fee and an amount that is held or released.
void split_bill(Statement& statement, Money net, RunKind kind) {
  const Money ordered{statement.member == "B" ? 12'345 : statement.member == "C" ? -12'345 : 0};
  for (const auto& [charge, part] :
       {std::pair(Charge::vat, Money{net.units / 9}),
        {Charge::market_fee, Money{-std::abs(net.units) / 50}},
        {kind == RunKind::final ? Charge::held : Charge::released, kind == RunKind::final ? ordered : -ordered}}) {
    statement.lines[charge].amount = part;
    statement.lines[Charge::energy].amount -= part;
  }
}

}  // namespace

void record_run(const Session& session, const Entry& entry, Bills bills) {
  UnitOfWork work(session, "");
  const Period period = entry.run.period;
  const LogView market = work.before.in(entry.run.market);
  Run run{.order = {.id = market.next_run(period, entry.run.kind, entry.at, market.runs(period)),
                    .calculation = current_calculation},
          .due = entry.time,
          .payout = entry.time.date() + 1};
  for (const auto& [member, net] : entry.bills) {
    run.statements.push_back({.account = member,
                              .member = member,
                              .lines = {{Charge::energy, {{}, net}}},
                              .in_mindanao = member >= entry.member && !entry.member.empty()});
    if (bills == Bills::with_options) split_bill(run.statements.back(), net, entry.run.kind);
  }
  for (Event& event : to_events(run)) work.append(event);
  work.commit();
}

}  // namespace tuos::testing
