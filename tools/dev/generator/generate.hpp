#pragma once

#include "domain/period.hpp"
#include "tools/dev/generator/invented_market.hpp"
#include "tools/io/documents/report.hpp"

namespace tuos {

struct GenerateRequest {
  std::string folder;
  MarketSize size = MarketSize::small;
  std::uint64_t seed = 1;
  Period period{2026, 6};
  int scale = 1;
  unsigned threads = 1;
  std::string own;  ///< An account, to write only the nodes, readings and contracts that it would have; or empty.
  std::optional<Date> day;  ///< Only this day of the period.
  std::size_t meters = 0;   ///< Retail meters behind the customers' nodes. Needs `day`.
  bool noisy = false;       ///< No schedule or contract follows from another.
  bool network = false;     ///< With a network, offers and forecasts, from which its prices follow.
};

/// Writes a billing period of an invented market as input files. The same request always gives the same bytes.
Report generate_market(const GenerateRequest& request);

}  // namespace tuos
