#include "tools/io/stated/stated_allocation.hpp"

#include <map>

#include "tools/io/documents/allocation_tables.hpp"
#include "tools/io/stated/table_file.hpp"

namespace tuos {

void add_stated_pairs(const std::string& path, std::vector<StatedPair>& pairs) {
  std::vector<std::string> names{"member", "account", "withholding_agent", "tax_holiday", "non_vatable", "zero_rated"};
  const int first_amount = static_cast<int>(names.size());
  std::ranges::move(allocation_amount_names(), std::back_inserter(names));
  ByParty<std::size_t> known;
  for (std::size_t i = 0; i < pairs.size(); ++i) known[pairs[i].counterparty] = i;
  Problems problems;
  read_columns(path, {names.begin(), names.end()}, problems, [&](Row& row) {
    const Party party{std::string(row.id("account")), std::string(row.optional_id("member"))};
    const auto [place, is_new] = known.try_emplace(party, pairs.size());
    StatedPair& pair = is_new ? pairs.emplace_back(StatedPair{party}) : pairs[place->second];
    pair.tags = {.withholding_agent = row.yes("withholding_agent"),
                 .tax_holiday = row.yes("tax_holiday"),
                 .non_vatable = row.yes("non_vatable"),
                 .zero_rated = row.yes("zero_rated")};
    int column = first_amount;
    for (Trade* side : {&pair.trades.sales, &pair.trades.purchases}) {
      for (Money* part : {&side->vatable, &side->zero_rated, &side->ecozone, &side->vat, &side->withholding_tax})
        *part += row.number(column++, largest_amount);
    }
  });
  problems.refuse_if_any("the allocation cannot be read", "try again, or ask for it again");
}

}  // namespace tuos
