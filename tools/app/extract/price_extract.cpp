#include "tools/app/extract/daily_stream.hpp"
#include "tools/app/extract/extracts.hpp"

namespace tuos {
namespace {

class PriceStream : public DailyStream {
 public:
  PriceStream(const LogView& view, DateRange days, bool outranked)
      : DailyStream(view, days, "prices"), outranked_(outranked) {}

  std::vector<TableColumn> columns() const override {
    return {{"TIME_INTERVAL"},
            {"REGION_NAME"},
            {"RESOURCE_NAME"},
            {"LMP", Cells::decimal},
            {"SCHED_MW", Cells::decimal},
            {"PRICING_FLAG"},
            {"LMP_SMP", Cells::decimal},
            {"LMP_LOSS", Cells::decimal},
            {"LMP_CONGESTION", Cells::decimal},
            {"PUBLICATION"}};
  }

 private:
  std::vector<RowPiece> pieces_of(Date day) override {
    inputs_ = {};
    inputs_ = some_inputs(view(), day, {EventType::prices});
    std::set<std::string_view> nodes;
    for (const auto& published : inputs_.prices) {
      for (const auto& entry : published.second) nodes.insert(entry.first);
    }
    std::vector<RowPiece> pieces;
    for (const std::string_view node : nodes)
      pieces.emplace_back([this, node](const RowVisitor& visit) { give_node(node, visit); });
    return pieces;
  }

  void give_node(std::string_view node, const RowVisitor& visit) const {
    std::vector<std::pair<Publication, const PriceCurve*>> curves;
    for (const auto& [publication, published] : inputs_.prices) {
      if (const PriceCurve* curve = find_in(published, node)) curves.emplace_back(publication, curve);
    }
    for (int slot = 0; slot < slots_per_day; ++slot) {
      for (const auto& [publication, curve] : curves) {
        if (!curve->slots[slot]) continue;
        // Settlement takes a node's region from its best publication.
        const Region region = (outranked_ ? curve : curves.front().second)->region;
        give_row(visit, interval_end(slot), name_of(region), node, curve->price[slot].text(),
                 curve->schedule[slot].text(), name_of(curve->flag[slot]), curve->marginal[slot].text(),
                 curve->loss[slot].text(), curve->congestion[slot].text(), name_of(publication));
        if (!outranked_) break;
      }
    }
  }

  bool outranked_;
  DayInputs inputs_;
};

}  // namespace

Extract extract_prices(const LogView& view, DateRange days, bool outranked) {
  return std::make_unique<PriceStream>(view, days, outranked);
}

}  // namespace tuos
