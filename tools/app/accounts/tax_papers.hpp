#pragma once

#include "projections/log_view.hpp"
#include "tools/io/documents/report.hpp"

// Working papers for tax returns.
namespace tuos {

enum class TaxPaper : std::uint8_t { vat, sales, purchases, withholding, form_2307 };
constexpr auto names_of(TaxPaper /*tag*/) { return name_list("vat", "sales", "purchases", "withholding", "2307"); }

/// A calendar month such as 2026-07, or a quarter such as 2026-Q3.
std::optional<DateRange> tax_days(std::string_view text);

struct TaxRequest {
  DateRange days;
  std::string member;  ///< Blank for all, with the operator.
  TaxPaper paper = TaxPaper::vat;
  std::string folder;  ///< If given, every paper is written there as CSV.
};

/// From the finals and adjustments that were issued on those days. It finds a difference if their tax lines are not
/// what the papers add up to.
Report tax_papers(const LogView& view, const TaxRequest& request);

}  // namespace tuos
