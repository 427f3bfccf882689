#include "settlement/withdrawal_shares.hpp"

namespace tuos {

namespace {

void note_withdrawal_shares(Charge charge, const SharedAmounts& amounts, const Withdrawals& withdrawals, Date day,
                            DayBook& book) {
  for_each_slot(amounts.slots, [&](int slot) {
    const int first = withdrawals.basis == ShareBasis::customer_withdrawal ? slot : slot - slots_per_hour + 1;
    NotedShare noted{.shared = {.charge = charge,
                                .item = amounts.item,
                                .basis = withdrawals.total[slot].zero() ? ShareBasis::nobody : withdrawals.basis,
                                .intervals = {{day, first}, {day, slot}},
                                .regions = withdrawals.regions},
                     .is_private = amounts.is_private};
    noted.shared.share(in_pesos(charge, amounts.amount[slot]), as_basis(withdrawals.total[slot]));
    if (withdrawals.narrow_down) withdrawals.narrow_down(slot, noted.shared);
    for (const auto& [account, own] : withdrawals.by_account) {
      if (own[slot].positive()) noted.sharers.push_back(account);
    }
    book.shares.push_back(std::move(noted));
  });
}

}  // namespace

void post_by_withdrawal(const Rule& rule, SharedAmounts amounts, const std::shared_ptr<const Withdrawals>& withdrawals,
                        const MarketDay& market, DayBook& book) {
  if (market.setup.notes_shares) note_withdrawal_shares(rule.charge, amounts, *withdrawals, market.day, book);
  const auto shared = std::make_shared<const SharedAmounts>(std::move(amounts));
  // The operator's basis is 1 of 1.
  const auto post = [&](AccountIndex account, const Curve<Energy>* own) {
    const auto bases = [withdrawals, own](int slot) {
      const Energy one{narrow(Energy::one)};
      return own == nullptr ? std::pair(one, one) : std::pair((*own)[slot], withdrawals->total[slot]);
    };
    SlotSet slots;
    for_each_slot(shared->slots, [&](int slot) {
      slots[slot] =
          !shared->amount[slot].zero() && (own == nullptr ? withdrawals->total[slot].zero() : (*own)[slot].positive());
    });
    book.post(
        rule, account, slots,
        [shared, bases](int slot) {
          const auto [basis, market_basis] = bases(slot);
          return Billed<Exact>{{}, {scale_half_even(shared->amount[slot].units, basis.units, market_basis.units)}};
        },
        [shared, bases, charge = rule.charge](int slot) {
          const auto [basis, market_basis] = bases(slot);
          const Working* given = find_in(shared->workings, slot);
          Working working = given != nullptr ? *given : Working{};
          working.values.insert(working.values.end(),
                                {in_pesos(charge, shared->amount[slot]).text(), basis.text(), market_basis.text()});
          return working;
        });
  };
  for (const auto& [account, own] : withdrawals->by_account) post(account, &own);
  post(market.operator_index, nullptr);
}

}  // namespace tuos
