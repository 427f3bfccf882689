// Commands about the regulator's orders and about tax.

#include "tools/app/billing/certificates.hpp"
#include "tools/app/billing/order_listing.hpp"
#include "tools/cli/command.hpp"

namespace tuos {
namespace {

Report orders(const Arguments& given) { return list_orders(given.open(Access::read).view().reference().orders); }

Report certificates(const Arguments& given) {
  const auto period = given.period("PERIOD");
  return list_certificates(given.open(Access::read).view(), period, given.text("--member"), given.has("--missing"));
}

}  // namespace

std::vector<Command> order_commands() {
  const std::string example = "tuos tax certificates 2026-06 --missing";
  return {{"orders", "The regulator's orders, and how much of each hold is released", "tuos orders", {}, orders},
          {"tax", "Tax that was withheld", example},
          {"tax certificates",
           "What each buyer withheld from each seller, against its certificates",
           example,
           {{"PERIOD", "", "Only this billing period"},
            {"--member", "ID", "Only where this member buys or sells"},
            {"--missing", "", "Only the pairs that are open", Arity::flag}},
           certificates}};
}

}  // namespace tuos
