#include "tools/app/extract/price_variations.hpp"

#include "settlement/average_prices.hpp"
#include "tools/app/extract/daily_stream.hpp"

namespace tuos {
namespace {

/// A region or the system in one interval, with what may explain its price.
struct AreaInterval {
  std::optional<Price> price;
  Power load;
  std::size_t congested_nodes = 0;
  std::set<PriceFlag> flags;
  bool is_provisional = false;
};

constexpr std::size_t system_area = all_names<Region>.size();
/// The regions, and then the system.
using AreaCurves = std::array<std::vector<AreaInterval>, system_area + 1>;

AreaCurves area_curves(const LogView& view, Date day) {
  const DayInputs inputs = some_inputs(view, day, {EventType::prices});
  const PriceBoard prices(inputs);
  AreaCurves areas;
  for (std::size_t area = 0; area < areas.size(); ++area) {
    const auto region = area == system_area ? std::nullopt : std::optional(static_cast<Region>(area));
    for (const std::optional<Price>& price : average_price(Average::lwap, prices, region))
      areas[area].push_back({price});
  }
  const ByName<PriceCurve>& finals = value_in(inputs.prices, Publication::final);
  for (const auto& entry : prices.curves()) {
    const PriceCurve& at = *entry.second;
    const PriceCurve* settled = find_in(finals, entry.first);
    for_each_slot(at.slots, [&](int slot) {
      const Power load = std::max(-at.schedule[slot], Power{});
      areas[system_area][slot].load += load;
      AreaInterval& region = areas[static_cast<std::size_t>(at.region)][slot];
      region.load += load;
      if (!at.congestion[slot].zero()) ++region.congested_nodes;
      if (at.flag[slot] != PriceFlag::ok && at.flag[slot] != PriceFlag::none) region.flags.insert(at.flag[slot]);
      if (settled == nullptr || !settled->slots[slot]) region.is_provisional = true;
    });
  }
  return areas;
}

Wide size_of(Price price) { return price.negative() ? -Wide{price.units} : Wide{price.units}; }

class VariationStream : public DailyStream {
 public:
  VariationStream(const LogView& view, DateRange days) : DailyStream(view, days, "priced loads") {}

  std::vector<TableColumn> columns() const override {
    return {{"interval_end"},
            {"region"},
            {"compared_with"},
            {"price", Cells::decimal},
            {"other_price", Cells::decimal},
            {"change_percent", Cells::decimal},
            {"threshold_percent", Cells::decimal},
            {"load_mw", Cells::decimal},
            {"other_load_mw", Cells::decimal},
            {"congested_nodes", Cells::count},
            {"flags"},
            {"provisional"}};
  }

 private:
  std::vector<RowPiece> pieces_of(Date day) override {
    before_ = day_ == day - 1 ? std::move(areas_) : area_curves(view(), day - 1);
    areas_ = area_curves(view(), day);
    day_ = day;
    if (std::ranges::none_of(areas_[system_area], [](const AreaInterval& each) { return each.price.has_value(); }))
      return {};
    threshold_ = view().reference().rules.number<Percent>(Parameter::price_variation_percent, day);
    return {[this](const RowVisitor& visit) {
      for (int slot = 0; slot < slots_per_day; ++slot) {
        for (std::size_t area = 0; area < system_area; ++area) {
          compare(area, slot, "previous-interval", slot == 0 ? before_[area].back() : areas_[area][slot - 1], visit);
          compare(area, slot, "system", areas_[system_area][slot], visit);
        }
      }
    }};
  }

  void compare(std::size_t area, int slot, const char* with, const AreaInterval& other, const RowVisitor& visit) const {
    const AreaInterval& own = areas_[area][slot];
    if (!own.price || !other.price) return;
    const Price change = *own.price - *other.price;
    const Wide base = size_of(*other.price);
    if (size_of(change) * 100 * Percent::one <= base * threshold_.units) return;
    std::vector<std::string> flags;
    for (const PriceFlag flag : own.flags) flags.push_back(name_of(flag));
    give_row(visit, interval_end(slot), all_names<Region>[area], with, own.price->text(), other.price->text(),
             base == 0 ? "" : format_decimal(divide_half_even(Wide{change.units} * 10'000, base), 2), threshold_.text(),
             own.load.text(), other.load.text(), std::to_string(own.congested_nodes), joined(flags, " "),
             yes_no(own.is_provisional));
  }

  std::optional<Date> day_;
  AreaCurves areas_;
  AreaCurves before_;  ///< Of the day before.
  Percent threshold_;
};

}  // namespace

std::unique_ptr<RowStream> extract_price_variations(const LogView& view, DateRange days) {
  return std::make_unique<VariationStream>(view, days);
}

Table price_variations(const LogView& view, DateRange days) {
  return table_from(*extract_price_variations(view, days));
}

}  // namespace tuos
