#pragma once

#include "projections/offer_book.hpp"
#include "projections/series_fold.hpp"
#include "tools/dispatch/interval_market.hpp"

namespace tuos {

/// What the model's inputs lack, in words, with the intervals that lack it.
class DispatchGaps {
 public:
  void note(const std::string& cause, Interval interval) { add(cause, {1, {interval, interval}}); }
  void add(const DispatchGaps& more) {
    for (const auto& [cause, when] : more.noted_) add(cause, when);
  }
  bool empty() const { return noted_.empty(); }
  /// The first few causes, and how many more there are.
  std::vector<std::string> lines(std::size_t most) const;

 private:
  struct When {
    std::size_t count = 0;
    IntervalRange span;
  };
  void add(const std::string& cause, const When& when);

  std::map<std::string, When> noted_;
};

/// An interval's inputs, and what is wrong with them.
struct MarketReading {
  IntervalMarket market;  ///< Not fit to be solved if there is a gap. Its units have no start.
  DispatchGaps gaps;
  DispatchGaps warnings;
};

/// The expected load, or that load `load_scenario_percent` lower or higher (Rules 3.7.4.2).
enum class LoadScenario : std::uint8_t { expected, low, high };
constexpr auto names_of(LoadScenario /*tag*/) { return name_list("expected", "low", "high"); }

/// The model's inputs on one trading day. Threads may share it.
class MarketReader {
 public:
  MarketReader(const LogView& view, Date day);

  /// Has a unit for each node even if there is no network.
  MarketReading at(int slot, LoadScenario scenario = LoadScenario::expected) const;
  /// Whether any node has a forecast then.
  bool is_forecast(int slot) const { return forecast_slots_[slot]; }
  bool has_forecast(const std::string& node, int slot) const { return value_in(forecasts_, Labels{node}).slots[slot]; }

 private:
  using Offers = std::map<std::pair<std::string, Product>, OfferInForce>;
  struct Site {
    Node node;
    std::optional<Account> account;
    std::optional<std::size_t> bus;
    const PlainSeries* forecast = nullptr;
    double capacity = 0;
    double curtailment = 0;
  };
  struct Topology {
    std::shared_ptr<const Network> network;
    std::shared_ptr<const ContingencyStudy> contingencies;
  };

  void build_networks();
  void scale_loads(LoadScenario scenario, IntervalMarket& market) const;
  Unit unit_at(const Site& site, const Offers& offers, MarketReading& reading) const;
  void add_reserves(const Site& site, const Offers& offers, const IntervalMarket& market, Unit& unit) const;
  void add_imposed(MarketReading& reading) const;
  double coefficient(Parameter parameter) const;

  LogView view_;
  Date day_;
  OfferBook offers_;
  SeriesSet forecasts_;
  SeriesSet requirements_;
  SlotSet forecast_slots_;
  ByName<std::size_t> bus_indexes_;
  std::vector<Bus> buses_;
  std::vector<Site> sites_;
  Curve<Topology> topologies_;
  std::vector<std::string> network_faults_;
  double lost_load_ = 0;
  /// Empty if anybody may provide reserve.
  std::optional<std::set<std::pair<std::string, ReserveCategory>>> providers_;
};

/// What each node is scheduled at in an interval by the best prices in the log.
ByName<Power> schedules_in_log(const LogView& view, Interval interval);

}  // namespace tuos
