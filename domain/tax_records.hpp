#pragma once

#include <optional>

#include "domain/names.hpp"
#include "domain/period.hpp"
#include "domain/provenance.hpp"
#include "domain/units.hpp"

namespace tuos {

/// A member's own rates of withholding tax, from one day until the day of its next.
struct WithholdingRates {
  std::string member;
  std::optional<Percent> withholds;  ///< As a buyer.
  std::optional<Percent> withheld;   ///< As a seller.
  Date from = dawn;

  bool operator==(const WithholdingRates&) const = default;
};

/// A buyer's certificate of the tax that it withheld from a seller (BIR Form 2307).
struct Certificate {
  std::string id;
  Cycle cycle;
  std::string buyer;
  std::string seller;
  Money amount;

  bool operator==(const Certificate&) const = default;
};

/// What documents print of a member, or of the operator as their issuer. Any may be blank.
struct Details {
  std::string id;
  std::string name;
  std::string address;
  std::string tax_number;
  std::string signatory;
  std::string how_to_pay;

  bool operator==(const Details&) const = default;
};

/// What is on file for tax documents, by id. A later record replaces one with the same id. No amount depends on them.
struct TaxRecords {
  ByName<Recorded<Details>> details;
};

}  // namespace tuos
