#pragma once

#include <set>

#include "billing/tax/own_tax.hpp"
#include "projections/log_view.hpp"

namespace tuos {

struct OwnRequest {
  Period period;
  std::optional<Date> day;
  Quantities quantities = Quantities::metered;
  std::set<std::string> accounts;  ///< Empty for those that have readings.
  Date today;
  /// By account: its pairs in the period's final and any adjustments, from which its tax is worked out.
  struct Allocated {
    std::vector<StatedPair> pairs;
    int runs = 0;
  };
  ByName<Allocated> allocations;
  bool releases = true;  ///< False in a look back at what was held.
};

/// The accounts with readings. Failing those, the one that is party to every contract.
std::set<std::string> accounts_with_data(const LogView& now, Period period);

/// A period as some accounts can settle it from the public prices and their own data. Nothing in it is worked out from
/// a partial market. Days with nothing loaded, and last days that are not yet whole, are left out and named. Any other
/// gap is refused, as by `settle`.
class OwnPeriod {
 public:
  OwnPeriod(LogView view, const OwnRequest& request);

  /// It posts only to the own accounts.
  std::unique_ptr<const SettledDay> settle_day(Date day) const;
  /// Whether the line is marked as an estimate.
  bool is_estimate(const LineKey& key) const;
  /// The charges that need the whole market, and that neither the publication nor an estimate gives.
  std::vector<Charge> left_out() const;
  /// Whether the account's line of this charge is worked out, and is no estimate of a shared amount.
  bool works_out(const std::string& account, Charge charge) const;
  /// Such as "2026-06, for the 12 of its 31 days up to 2026-06-06".
  std::string scope() const;

  const LogView now;
  const Period period;
  const std::optional<Date> only_day;
  const Quantities quantities;
  const Date today;  ///< Until the period has ended, its last days count only when they are whole.
  std::set<std::string> accounts;
  PeriodResult settled;
  Lines lines;  ///< By account.
  std::vector<std::string> cautions;
  bool is_published = true;               ///< Whether the operator's publication of every day is loaded.
  bool is_whole = true;                   ///< Whether no day of the period is left out.
  std::vector<std::string> tax_findings;  ///< Where an allocation differs from what we make of it.

 private:
  struct OwnDay;
  void choose_days(std::vector<OwnDay>& days);
  void recall_holds();
  void close();
  void add_tax(const std::string& account, const OwnRequest::Allocated& allocated);

  std::set<std::string> estimated_energy_;
  bool estimates_surplus_ = true;
  bool releases_;
  std::map<Period, HeldPeriod> held_;      ///< What the period's releases rest on.
  std::map<Charge, std::string> unknown_;  ///< With why, although the publication is there.
  std::optional<SharedAmount> rounding_;
  std::set<std::string> taxed_;
};

}  // namespace tuos
