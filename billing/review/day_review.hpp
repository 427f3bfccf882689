#pragma once

#include "settlement/settled_day.hpp"

namespace tuos {

/// What the review keeps of one settled day. It is small, so that a whole period's days can be held.
struct DayReview {
  explicit DayReview(const SettledDay& settled);

  struct Meter {
    std::string node;
    std::string account;
    std::optional<Region> region;
    Energy injected;  ///< Settlement quantities, both positive.
    Energy withdrawn;
    Energy metered;        ///< Net.
    Energy scheduled;      ///< Net.
    Energy schedule_size;  ///< Without signs.
    Energy off_schedule;   ///< Interval by interval, without signs.
    Exact amount;
    bool behind_another = false;  ///< Embedded or retail, and so perhaps never scheduled.
    std::size_t estimates = 0;
    Position estimate_event = 0;
    std::uint64_t shape = 0;  ///< Equal for equal readings. Zero if they vary too little to tell a copy.
    Position event = 0;       ///< Of the reading that is furthest from schedule.
  };

  struct Contract {
    ContractParties parties;
    ContractNodes nodes;
    std::string owner;  ///< Of the seller's node, if one is named.
    Energy mwh;
    std::uint64_t shape = 0;
    Position event = 0;
  };

  /// A node's prices.
  struct Priced {
    std::string node;
    Energy unowned;  ///< Its schedule without signs, if nobody owns it.
    std::size_t provisional = 0;
    std::uint64_t shape = 0;
    Position event = 0;
  };

  Date day;
  bool has_schedules = false;  ///< Price files may have none.
  std::vector<Meter> meters;
  std::vector<Contract> contracts;
  std::vector<Priced> prices;
  ByName<Energy> withdrawals;  ///< By account.
  Price typical_price;         ///< To put pesos to a quantity. Above zero.
};

}  // namespace tuos
