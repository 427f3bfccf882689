#include "settlement/rules.hpp"

namespace tuos {
namespace {

const Rule& other_rule = declare_rule({.charge = Charge::other,
                                       .name = "other",
                                       .clause = "WESM Rules 3.13.11.1",
                                       .formula = "{charged}",
                                       .labels = {"reference", "counterparty", "reason"},
                                       .figures = {"charged"},
                                       .timeless = true});

}  // namespace

void post_other_charges(MarketDay& market, DayBook& book) {
  for (const auto* recorded : market.setup.reference.orders.other_charges.on({market.day, market.day})) {
    const OtherCharge& charge = recorded->value;
    const auto post = [&](const std::string& account, const std::string& counterparty, Money amount) {
      book.post_once(other_rule, market.index_of(account), amount,
                     {{charge.id, counterparty, charge.reason, amount.text()}, {recorded->event}});
    };
    post(charge.account, charge.counterparty, charge.amount);
    post(charge.counterparty, charge.account, -charge.amount);
  }
}

}  // namespace tuos
