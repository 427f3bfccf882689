#pragma once

#include <optional>
#include <vector>

#include "domain/run.hpp"

namespace tuos {

enum class Opened : std::uint8_t { debt, interest, credit, cash, funds, prepayment, withheld, owed_back, shortage };
constexpr auto names_of(Opened /*tag*/) {
  return name_list("debt", "interest", "credit", "cash", "funds", "prepayment", "withheld", "owed-back", "short");
}

struct OpeningItem {
  Opened kind = Opened::debt;
  std::string member;  ///< Empty for cash, funds and a shortage.
  Money amount;
  std::optional<Moment> due;        ///< Of a debt, if it is not the period's.
  std::optional<Date> interest_to;  ///< The last day for which default interest on a debt has been charged.
  std::string seller;               ///< From whom the member withheld tax.

  bool operator==(const OpeningItem&) const = default;
};

/// What another system's books held for one period and market when these took over. Prepayments have no period.
struct OpeningBalances {
  std::optional<Period> period;
  Moment as_of;
  std::vector<OpeningItem> items;
  Market market = Market::energy;

  std::optional<Cycle> cycle() const { return period ? std::optional(Cycle{*period, market}) : std::nullopt; }
  Money total(Opened kind) const {
    Money sum;
    for (const OpeningItem& each : items) sum += each.kind == kind ? each.amount : Money{};
    return sum;
  }
  bool operator==(const OpeningBalances&) const = default;
};

}  // namespace tuos
