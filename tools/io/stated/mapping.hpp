#pragma once

#include <optional>
#include <string>
#include <vector>

#include "domain/charge.hpp"

namespace tuos {

/// The columns of stated figures, by our own names for them.
enum class StatedField : std::uint8_t { account, charge, amount, node, interval_end, hour_end, day, time, mwh, price };
constexpr auto names_of(StatedField /*tag*/) {
  return name_list("account", "charge", "amount", "node", "interval_end", "hour_end", "day", "time", "mwh", "price");
}

/// What another layout calls our columns and charges, and which of its signs are the other way round.
class Mapping {
 public:
  struct Entry {
    std::string ours;
    std::string theirs;
    bool reversed = false;
    /// What `ours` names: a column; a charge; a charge's own `mwh` or `price`; or with neither, rows to pass over.
    std::optional<StatedField> field;
    std::optional<Charge> charge;

    bool operator==(const Entry&) const = default;
  };

  /// From texts like `amount=-Net amount`. A wrong one is a UsageError.
  static Mapping of(const std::vector<std::string>& texts);
  static Mapping read(const std::string& path);
  std::string csv() const;

  /// Null if it is not mapped.
  const Entry* column(StatedField field, std::optional<Charge> of = {}) const;
  bool nets_contracts() const;

  std::vector<Entry> entries;

 private:
  /// Returns what is wrong with the entry, or nothing.
  std::string add(const std::string& ours, const std::string& theirs, bool reversed);
};

}  // namespace tuos
