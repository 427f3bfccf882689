// Nodes share the price components that they have alike, which must never show.

#include "projections/day_fold.hpp"

#include <deque>
#include <random>

#include <gtest/gtest.h>

#include "events/series_events.hpp"
#include "settlement/price_board.hpp"

namespace tuos::testing {
namespace {

/// Submissions of prices that often agree between nodes, and a plain copy of what each node was last given.
class DrawnPrices {
 public:
  using Columns = std::array<Column, region_column + 1>;
  static constexpr Date day{20'629};

  explicit DrawnPrices(unsigned seed) : random_(seed) {
    for (unsigned i = 0; i <= seed % 6; ++i) submit();
  }

  std::vector<Event> events;
  std::map<Labels, Columns> latest;

 private:
  void submit() {
    const std::array stretches{all_slots(), slots_between(0, 11), slots_between(12, 23), slots_between(6, 17)};
    std::deque<std::pair<Labels, Columns>> given;
    std::vector<SeriesRow> rows;
    SlotSet slots;
    for (const char* node : {"A", "B", "C", "D", "E"}) {
      if (!rows.empty() && random_() % 5 == 0) continue;
      if (rows.empty() || random_() % 4 == 0) slots = stretches.at(random_() % stretches.size());
      auto& [labels, columns] = given.emplace_back(Labels{"final", node}, Columns{});
      for (const PriceColumn column : {smp_column, loss_column, congestion_column}) {
        columns[column].fill(static_cast<std::int64_t>(events.size() + (random_() % 4 == 0 ? 1 : 0)));
        Column& held = latest[labels][column];
        for_each_slot(slots, [&, &values = columns[column]](int slot) { held[slot] = values[slot]; });
      }
      rows.push_back({&labels, slots, columns});
    }
    events.push_back(series_event(*series_shape(EventType::prices), day, rows));
    events.back().position = std::ssize(events);
  }

  std::mt19937 random_;
};

TEST(FoldedPrices, EveryNodeHasTheComponentsThatItWasLastGiven) {
  int sharing = 0;
  for (unsigned seed = 1; seed <= 300; ++seed) {
    const DrawnPrices drawn(seed);
    const DayInputs inputs = fold_day(DrawnPrices::day, drawn.events, Reference());
    PriceBoard board(inputs);
    for (int slot = 0; slot < slots_per_day; ++slot) impose(board.edit("A"), slot, {99}, PriceFlag::ordered);
    copy_prices(board.edit("B"), all_slots(), board.at("C"));

    const ByName<PriceCurve>& folded = inputs.prices.at(Publication::final);
    for (const auto& [labels, columns] : drawn.latest) {
      const PriceCurve& curve = folded.at(labels[1]);
      sharing += labels[1] != "A" && curve.marginal.shares_with(folded.at("A").marginal) ? 1 : 0;
      for (int slot = 0; slot < slots_per_day; ++slot) {
        const std::int64_t marginal = columns[smp_column][slot];
        const std::int64_t congestion = columns[congestion_column][slot];
        ASSERT_EQ(std::tuple(curve.marginal[slot].units, curve.congestion[slot].units, curve.price[slot].units),
                  std::tuple(marginal, congestion, marginal + columns[loss_column][slot] + congestion))
            << "seed " << seed << ", node " << labels[1] << ", slot " << slot;
      }
    }
  }
  EXPECT_GT(sharing, 10);
}

}  // namespace
}  // namespace tuos::testing
