#pragma once

#include <mutex>
#include <optional>

#include "settlement/settled_day.hpp"

namespace tuos {

/// The time that a stated row is for. Without a day it is the whole of what is compared.
struct StatedTime {
  enum class Span : std::uint8_t { interval, hour, day, whole };

  Span span = Span::whole;
  Interval end;  ///< Its last interval; of a day, only the day counts.

  static StatedTime around(Interval interval, Span span);
  auto operator<=>(const StatedTime&) const = default;
};

struct StatedRow {
  std::string_view account;
  Charge charge = Charge::energy;
  std::string_view node;  ///< May be empty. For a contract it is the reference node.
  StatedTime time;
  std::optional<Energy> mwh;
  std::optional<Price> price;
  Exact amount;
};

/// The stated rows of one line for one time and node, and our terms that fall within it.
struct StatedCell {
  StatedTime time;
  std::uint32_t node = 0;  ///< Zero for any.
  std::uint32_t rows = 0;
  bool has_mwh = true;
  std::optional<Price> price;  ///< If all its rows give the same.
  Billed<Exact> theirs;
  Exact valued;  ///< Each row's quantity at its price, or else its amount.
  Billed<Exact> ours;

  auto key() const { return std::tie(time, node); }
};

struct StatedLine {
  std::vector<StatedCell> cells;                       ///< In order of key, once they are sorted.
  std::map<StatedTime, StatedCell> unstated;           ///< For our terms that no stated row covers.
  std::optional<Money> total;                          ///< If it is stated beside the rows, and not just by them.
  Wide last_place = Exact::one / Money::one;           ///< The finest decimal place that any stated amount uses.
  std::set<std::pair<StatedTime::Span, bool>> grains;  ///< Of its cells, with whether they name no node.

  /// Whether its rows say more than a total does.
  bool has_detail() const;
};

/// What somebody else says that some accounts' lines are. Rows add up.
class StatedFigures {
 public:
  void add(const StatedRow& row);
  StatedLine& line(std::string_view account, Charge charge);
  /// The line under which ours of this charge are compared.
  Charge heading_of(Charge charge) const;
  /// Call this once, after the last row and before `match`.
  void sort();
  /// Adds each of the day's terms to the narrowest stated cell that covers it. Threads may call it at once.
  void match(const SettledDay& day);
  const std::string& node_name(std::uint32_t node) const { return node_names_.at(node); }

  ByName<std::map<Charge, StatedLine>> lines;  ///< By account.
  bool nets_contracts = false;                 ///< Whether the stated energy is net of contracts (Rules 3.13.7.1).
  bool complete = false;                       ///< Whether a charge that is not stated is stated to be nothing.
  std::size_t rows = 0;

 private:
  void match(const Posting& posting, Date day, StatedLine& line) const;

  ByName<std::uint32_t> nodes_{{"", 0}};
  std::vector<std::string> node_names_{""};
  std::mutex mutex_;
};

}  // namespace tuos
