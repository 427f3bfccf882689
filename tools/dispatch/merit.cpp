#include <algorithm>

#include <fmt/core.h>

#include "tools/dispatch/result_check.hpp"

namespace tuos {
namespace {

/// What a participant holds, and what it is paid.
struct Holding {
  double fixed = 0;   ///< The part of its output that is not from its ladder.
  double energy = 0;  ///< The rest.
  double price = 0;
  ByReserve<double> reserves{};
  ByReserve<std::optional<double>> reserve_prices;  ///< A reserve with no price is taken as given.
  Range reach;                                      ///< Of its ramp rates.
  Range imposed;                                    ///< On its output.
};

constexpr double price_tolerance = 0.01;

/// With its energy given, a participant takes reserve blocks in order of margin until it has no room. Its gain is then
/// concave in its energy, so the best is found by narrowing in on it. Every MW moved is charged the tolerance. A
/// limit that the holding already passes is widened to take it in.
class Chooser {
 public:
  Chooser(const Unit& unit, const Holding& held) : unit_(unit), held_(held) {
    using enum ReserveCategory;
    const ByReserve<double>& reserves = held.reserves;
    top_ = std::max(unit.ceiling - held.fixed,
                    held.energy + reserves.of(regulation_up) + reserves.of(contingency) + reserves.of(dispatchable));
    reach_ = {std::min(std::max(held.reach.least, unit.energy.from), held.energy - reserves.of(regulation_down)),
              std::max(held.reach.most, held.energy + reserves.of(regulation_up))};
    for (const ReserveCategory category : all_reserves) add_blocks(category);
    std::ranges::stable_sort(blocks_, std::greater(), &Block::margin);
  }

  Holding best() const {
    double low = std::min(std::max(reach_.least, held_.imposed.least - held_.fixed), held_.energy);
    double high =
        std::max(std::min({unit_.energy.top(), top_, reach_.most, held_.imposed.most - held_.fixed}), held_.energy);
    Holding choice = held_;
    while (high - low > negligible) {
      const double third = (high - low) / 3;
      if (gain_at(low + third, choice) < gain_at(high - third, choice)) {
        low += third;
      } else {
        high -= third;
      }
    }
    const double staying = gain_at(held_.energy, choice);
    if (gain_at(low, choice) <= staying + negligible) gain_at(held_.energy, choice);
    return choice;
  }

 private:
  struct Block {
    ReserveCategory category;
    double mw = 0;
    double margin = 0;
  };

  void add_blocks(ReserveCategory category) {
    double kept = held_.reserves.of(category);
    const Ladder& ladder = unit_.reserves.of(category);
    const std::optional<double>& price = held_.reserve_prices.of(category);
    if (!price || ladder.empty()) {
      given_.of(category) = kept;
      if (category == ReserveCategory::regulation_down) reach_.least += kept;
      if (category == ReserveCategory::regulation_up) reach_.most -= kept;
      if (category != ReserveCategory::regulation_down) top_ -= kept;
      return;
    }
    for (const Ladder::Step& step : ladder.steps) {
      const double part = std::min(kept, step.mw);
      kept -= part;
      blocks_.push_back({category, part, *price - step.price + charge});
      blocks_.push_back({category, step.mw - part, *price - step.price - charge});
    }
  }

  double gain_at(double energy, Holding& choice) const {
    choice.energy = energy;
    choice.reserves = given_;
    double gain = held_.price * (energy - held_.energy) -
                  (unit_.energy.cost_at(energy) - unit_.energy.cost_at(held_.energy)) -
                  charge * std::abs(energy - held_.energy);
    double headroom = top_ - energy;
    double ramp_room = reach_.most - energy;
    double footroom = energy - reach_.least;
    for (const Block& block : blocks_) {
      if (block.margin <= 0) break;
      const bool up = block.category == ReserveCategory::regulation_up;
      double& room = block.category == ReserveCategory::regulation_down ? footroom : headroom;
      const double taken = std::max(std::min({block.mw, room, up ? ramp_room : unbounded}), 0.0);
      room -= taken;
      if (up) ramp_room -= taken;
      choice.reserves.of(block.category) += taken;
      gain += taken * block.margin;
    }
    return gain;
  }

  /// Half a last decimal more, so that no margin equals it.
  static constexpr double charge = price_tolerance + 0.00005;

  const Unit& unit_;
  const Holding& held_;
  double top_ = 0;
  Range reach_;
  ByReserve<double> given_{};
  std::vector<Block> blocks_;
};

}  // namespace

std::optional<DispatchFinding> check_merit(const IntervalMarket& market, std::size_t unit, const ClearedNode& node,
                                           const std::map<ReserveMarket, Price>& reserve_prices, double fixed,
                                           double tolerance_mw) {
  const Unit& offered = market.units[unit];
  if (offered.energy.empty() && std::ranges::all_of(offered.reserves, &Ladder::empty)) return std::nullopt;
  Holding held{.fixed = fixed,
               .energy = std::clamp(real(node.mw) - fixed, offered.energy.from, offered.energy.top()),
               .price = real(node.at.price),
               .reach = offered.reach(market.minutes)};
  const auto finding = [&](const std::string& detail) {
    return DispatchFinding{DispatchCheck::merit, market.interval, node.node,
                           fmt::format("it is scheduled at {} MW, {}", node.mw.text(), detail)};
  };
  if (std::abs(fixed + held.energy - real(node.mw)) > tolerance_mw) return finding("which is outside its offer");
  for (const Imposed& imposed : market.imposed) {
    if (imposed.on_path || imposed.index != unit) continue;
    held.imposed = {std::max(held.imposed.least, imposed.range.least), std::min(held.imposed.most, imposed.range.most)};
  }
  for (const ReserveCategory category : all_reserves) {
    held.reserves.of(category) = node.reserve_mw(category);
    const Price* price = find_in(reserve_prices, ReserveMarket{node.region, category});
    if (price != nullptr && node.reserves.of(category)) held.reserve_prices.of(category) = real(*price);
  }
  const Holding best = Chooser(offered, held).best();
  std::string reserves;
  for (const ReserveCategory category : all_reserves) {
    if (std::abs(best.reserves.of(category) - held.reserves.of(category)) > tolerance_mw)
      reserves += fmt::format(", and {} of {} for its {}", mw_text(best.reserves.of(category)), name_of(category),
                              mw_text(held.reserves.of(category)));
  }
  if (std::abs(best.energy - held.energy) <= tolerance_mw && reserves.empty()) return std::nullopt;
  return finding(fmt::format("but at a price of {} its offer asks for {}{}", node.at.price.text(),
                             mw_text(fixed + best.energy), reserves));
}

}  // namespace tuos
