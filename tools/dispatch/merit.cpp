#include "tools/dispatch/merit.hpp"

#include <algorithm>

namespace tuos {
namespace {

/// With its energy given, a participant takes reserve blocks in order of margin until it has no room. Its gain is then
/// concave in its energy, so the best is found by narrowing in on it. Every MW moved is charged the tolerance.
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

std::optional<Holding> better_holding(const Unit& unit, const Holding& held, double tolerance_mw) {
  const Holding best = Chooser(unit, held).best();
  const auto moves = [&](ReserveCategory each) {
    return std::abs(best.reserves.of(each) - held.reserves.of(each)) > tolerance_mw;
  };
  if (std::abs(best.energy - held.energy) <= tolerance_mw && std::ranges::none_of(all_reserves, moves))
    return std::nullopt;
  return best;
}

}  // namespace tuos
