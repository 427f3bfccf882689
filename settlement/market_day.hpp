#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "domain/day_inputs.hpp"
#include "domain/holds.hpp"
#include "domain/reference.hpp"
#include "settlement/gap.hpp"
#include "settlement/price_board.hpp"

namespace tuos {

/// Where settlement quantities come from.
enum class Quantities : std::uint8_t { metered, schedule };
constexpr auto names_of(Quantities /*tag*/) { return name_list("metered", "schedule"); }

struct DayFormulas;

/// What the statements in force hold in a period.
using HeldIn = std::function<HeldPeriod(Cycle)>;

/// What settling any day needs beside that day's inputs.
struct Setup {
  const Reference& reference;
  const DayFormulas& formulas;
  Quantities quantities = Quantities::metered;
  /// Administered prices and claims look back at other days.
  std::function<DayInputs(Date)> inputs_of;
  /// If it is set, only these accounts' data need be there. All other nodes stand at their public schedules.
  const std::set<std::string>* own = nullptr;
  Market market = Market::energy;
  bool releases = true;  ///< False in a look back at what was held, which must not look further back.
  HeldIn held_in;
  bool notes_shares = false;  ///< Whether each day is to list its shared amounts, for a publication.
};

/// An account's index in `MarketDay::accounts`.
using AccountIndex = std::size_t;

/// 0, or 1 for Mindanao while it is settled separately (Rules 10.5).
using SettlementRegion = int;

/// How a price that was not published came about.
struct Derivation {
  std::string text;
  std::vector<Position> events;
};

inline constexpr Curve<Energy> no_energy{};

/// A node on one day, with its price and its settlement quantity.
struct NodeDay {
  Node node;  ///< Its region is that of its prices if the register gives none.
  AccountIndex account = 0;
  const PriceCurve* published = nullptr;  ///< For its schedule.
  const PriceCurve* prices = nullptr;
  const ReadingCurve* reading = nullptr;  ///< With no slots if it is not metered.
  SlotSet corrected;                      ///< Where the reading is a notified correction.
  SlotSet shared;                         ///< Where it is a part of a shared meter.
  /// The reading itself if nothing alters it, and otherwise one of the day's `worked_quantities`.
  std::span<const Energy, slots_per_day> quantity = no_energy;
  bool stands_in = false;                 ///< Whether it is no concern of the accounts that are settled on their own.
  bool injection_ignored = false;         ///< Whether a reading shows injection that counts as zero.
  std::vector<const NodeDay*> netted;     ///< The nodes whose quantities are taken from its own.
  std::map<int, Derivation> derivations;  ///< By slot.

  /// The reading, or the schedule where there is none.
  Energy flow(int slot) const {
    if (reading->slots[slot]) return reading->flow[slot];
    return node.unmetered ? Energy{} : energy_of_interval(published->schedule[slot]);
  }
};

/// The quantities that one seller declared to one buyer at one reference node.
struct ContractDay {
  AccountIndex seller = 0;
  AccountIndex buyer = 0;
  const ContractNodes* nodes = nullptr;
  const ContractCurve* declared = nullptr;
  const PriceCurve* prices = nullptr;  ///< At the reference node.
  SettlementRegion region = 0;
};

/// Energy that an administered area sent over one link in one interval (APDM 4.2.5.2).
struct Export {
  std::string link;
  int slot = 0;
  SettlementRegion region = 0;
  Energy quantity;
  bool estimated = false;
  Price generators_price;
  Price reference_price;
  Position event = 0;
};

/// Which prices a market day is to have. A look-back passes over administered intervals, and so never recurses.
enum class Pricing : std::uint8_t { final, before_administration };

/// A trading day with every name, price and quantity resolved: what the rules work on. Its parts point at each other,
/// so it stays put.
class MarketDay {
 public:
  MarketDay(DayInputs day_inputs, const Setup& given, Pricing pricing = Pricing::final);

  /// Adds the account if it is new, and notes a gap if it is not registered that day.
  AccountIndex index_of(const std::string& account, bool must_be_registered = true);
  /// The same for money of an earlier day. Under a member that no longer holds it, an account gets a further index.
  AccountIndex index_of_party(const Party& owner);
  /// Of the account as it is held on this day, if anything has asked for that.
  std::optional<AccountIndex> find_holder(std::string_view account) const;
  /// The account with the member that holds it that day, or with that former member.
  Party party(AccountIndex account) const;
  /// Null for a node that is not settled that day.
  const NodeDay* node(std::string_view id) const;
  /// The node's prices, with a gap noted for any of the slots that they lack.
  const PriceCurve& prices_for(const std::string& id, const SlotSet& slots);
  /// From the register, or else from its prices.
  std::optional<Region> region_of(std::string_view id) const;
  /// Whether a node lies in SYSTEM, a region or an island.
  bool lies_in(std::string_view id, const std::string& area) const;
  SettlementRegion settlement_region(std::optional<Region> region) const {
    return separate_mindanao && region == Region::mindanao ? 1 : 0;
  }
  /// Whether the account's data is to be complete.
  bool concerns(const std::string& account) const { return setup.own == nullptr || setup.own->contains(account); }
  /// Whether accounts are settled on their own with the operator's publication of the day and the market.
  bool is_published() const { return is_published_; }
  /// Claims, orders and releases need the whole market, or else its publication.
  bool knows_whole_market() const { return setup.own == nullptr || is_published(); }
  std::vector<Region> regions_in(SettlementRegion region) const;
  int settlement_regions() const { return separate_mindanao ? 2 : 1; }
  void note(Missing what, const std::string& subject, const SlotSet& slots) { gaps.note(what, subject, day, slots); }

  const DayInputs inputs;
  const Date day;
  const Setup setup;
  const bool separate_mindanao;
  const PriceBoard published;
  const Lazy<std::vector<std::string>> system_operators{[this] { return list_system_operators(); }};
  PriceBoard prices;  ///< What settlement uses.
  std::deque<std::string> accounts;
  ByParty<AccountIndex> former_holders;
  AccountIndex operator_index = 0;
  std::vector<NodeDay> nodes;  ///< In order of name.
  std::vector<ContractDay> contracts;
  std::deque<ReadingCurve> blended_readings;
  std::deque<Curve<Energy>> worked_quantities;
  std::deque<ReserveSchedule> blended_reserves;  ///< Those in which the published results fill gaps.
  std::set<std::pair<std::string, ReserveCategory>> published_reserves;
  std::size_t unsettled_reserves = 0;     ///< Published schedules that have no system operator to bear them.
  std::size_t unregistered_reserves = 0;  ///< Schedules of nodes that are no registered providers.
  std::deque<PriceCurve> blended_prices;
  ByName<Series<Price>> unordered_prices;  ///< Where an order replaced a node's price: what it had been.
  std::array<SlotSet, 3> under_cap;        ///< By region.
  std::vector<Export> exports;
  std::size_t estimated_link_flows = 0;
  Gaps gaps;
  /// Nodes with a schedule that belong to nobody, and so are not settled.
  std::vector<std::string> unregistered;

 private:
  std::vector<std::string> list_system_operators() const;
  void list_nodes();
  void mark_stand_ins();
  void list_contracts();
  void check_nodes();
  void check_pricing_errors();

  bool is_published_ =
      setup.own != nullptr && std::ranges::count(inputs.shared_amounts, setup.market, &SharedAmount::market) > 0;
  std::unordered_map<std::string, AccountIndex> indexes_;
  Lazy<ByName<std::set<std::string>>> islands_{[this] { return setup.reference.parties.islands(day); }};
};

}  // namespace tuos
