#pragma once

#include "domain/moment.hpp"
#include "domain/period.hpp"
#include "tools/dev/generator/invented_market.hpp"

namespace tuos {

/// A line of `steps.sh`, without the program's name and its time.
struct OfficeStep {
  Moment at;
  std::string words;
};

/// Money through the operator's account. Money in is positive.
struct BankMovement {
  Moment booked;
  Money amount;
  std::string reference;
  std::string text;
};

/// Some of an invented office's history.
struct OfficeWork {
  ByName<std::string> files;
  std::vector<OfficeStep> steps;
  std::vector<BankMovement> movements;
  std::vector<Date> statement_days;  ///< Later steps need the bank's statement up to the end of each.
};

constexpr const char* invented_bank_account = "0000-1111-22";
constexpr Money invented_deposit{1'500'000'000};

/// The register, the lending rate, the bank accounts and the buyers' deposits, on the first day of a history.
OfficeWork opening_work(const InventedMarket& market, Period first);

/// Up to three periods of a history that began with `first`. The second releases what an order held in the first, and
/// the third is adjusted for a corrected tax tag. In each, some buyers get a default notice and then pay with
/// interest, and all give certificates.
///
/// The amounts come from taking the steps in a log of their own. Every debt is paid before the next bill falls due, so
/// that log needs nothing of earlier quarters but their corrections to the register.
OfficeWork quarter_of(const InventedMarket& market, Period first, const std::vector<Period>& periods);

}  // namespace tuos
