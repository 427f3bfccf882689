// The register, the rulebook and the network.
#include "tools/app/dispatch/dispatch.hpp"
#include "tools/app/operations/subjects.hpp"
#include "tools/app/trading/meter_listing.hpp"
#include "tools/app/trading/register_changes.hpp"
#include "tools/app/trading/register_listing.hpp"

namespace tuos {
namespace {

template <Report (*list)(const Reference&, Date)>
Reply do_register(const Call& call) {
  return list(call.view().reference(), call.has("day") ? *call.date("day") : call.at().date());
}

Reply do_register_meters(const Call& call) {
  const Register& parties = call.view().reference().parties;
  if (call.has("history")) return list_meter_history(parties, call.viewer());
  return list_meters(parties, call.viewer(), call.has("day") ? *call.date("day") : call.at().date());
}

Reply do_network(const Call& call) { return list_network(call.view(), *call.date("day")); }

Reply do_transfer(const Call& call) {
  const DateRange days{*call.date("from"), call.date("until").value_or(eternity)};
  if (days.to < days.from) throw UsageError("{} is before {}", input("until"), input("from"));
  return transfer_node(call.session(), call.text("node"), call.text("to"), days, call.text("reason"));
}

}  // namespace

std::vector<Operation> register_operations() {
  constexpr Field on_day = usual::only_day.saying("As it stands on this day (today)");
  return {
      group("register", "Show the register, the rulebook or the network on a day, or transfer a node"),
      question("register accounts", "Accounts, their members and their tax tags", "", {on_day},
               do_register<list_accounts>),
      question("register nodes", "Nodes, their owners, meters and zones", "--day 2026-06-25", {on_day},
               do_register<list_nodes>),
      question("register meters", "The metering register: each meter's providers, site and agreed substitution",
               "--day 2026-06-25",
               {on_day, flag("history", "Every entry, with the days on which it holds").without("day")},
               do_register_meters)
          .titled("Metering register")
          .open_to(OpenTo::members_and_providers),
      question("register parameters", "The rulebook's values", "", {on_day}, do_register<list_parameters>),
      question("register network", "A day's buses, lines, outages, contingencies and constraints", "2026-06-25",
               {usual::date}, do_network)
          .formerly("clearing network"),
      step("register transfer", "Give a node another owner, and keep all else about it",
           R"(01TALA_L01 --to BANAAG --from 2026-06-26 --reason "Sold")",
           {argument("node", Takes::id, "The node"),
            option("to", Takes::account, "The new owner").called("ACCOUNT").required(),
            option("from", Takes::date, "Its first day").required(),
            option("until", Takes::date, "Its last day (none)"), usual::reason},
           do_transfer),
  };
}

}  // namespace tuos
