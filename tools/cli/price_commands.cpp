// Commands about the published prices.

#include "tools/app/prices/prices.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

template <Average average>
Report weighted_prices(const Arguments& given) {
  const Date day = *given.date("DATE");
  return average_prices(given.open(Access::read).view(), average, day);
}

Report final_prices(const Arguments& given) {
  const Date day = *given.date("DATE");
  return settlement_prices(given.open(Access::read).view(), day, given.text("--node"));
}

Report checked_prices(const Arguments& given) {
  const Date day = *given.date("DATE");
  return price_findings(given.open(Access::read).view(), day);
}

Report charted_prices(const Arguments& given) {
  const Period period = *given.period("PERIOD");
  return period_prices(given.open(Access::read).view(), period, given.text("--node"), given.text("--out"));
}

}  // namespace

std::vector<Command> price_commands() {
  const Option date{"DATE", "", "A trading day", Arity::required};
  const Option node{"--node", "ID", "Only this node"};
  return {
      {"prices", "Show and check the published prices", "tuos prices lwap 2026-06-25"},
      {"prices lwap",
       "Load-weighted prices by region and for the system",
       "tuos prices lwap 2026-06-25",
       {date},
       weighted_prices<Average::lwap>},
      {"prices gwap",
       "Generator-weighted prices by region and for the system",
       "tuos prices gwap 2026-06-25",
       {date},
       weighted_prices<Average::gwap>},
      {"prices final", "The prices that settlement uses", "tuos prices final 2026-06-25", {date, node}, final_prices},
      {"prices check",
       "Published figures against their formulas; exits 3 on a difference",
       "tuos prices check 2026-06-25",
       {date},
       checked_prices},
      {"prices chart",
       "A period's prices and flags, by hour and by day",
       "tuos prices chart 2026-06 --out charts",
       {{"PERIOD", "", "A billing period", Arity::required},
        node,
        {"--out", "DIR", "Write the chart there as PDF and HTML, with its figures"}},
       charted_prices},
  };
}

}  // namespace tuos
