#include "tools/app/extract/daily_stream.hpp"
#include "tools/app/extract/extracts.hpp"

namespace tuos {
namespace {

class ContractStream : public DailyStream {
 public:
  ContractStream(const LogView& view, const Viewer& viewer, DateRange days)
      : DailyStream(view, days, "contract quantities"), viewer_(viewer) {}

  std::vector<TableColumn> columns() const override {
    return {{"seller"},      {"buyer"},     {"reference_node"}, {"interval_end"}, {"mwh", Cells::decimal},
            {"seller_node"}, {"buyer_node"}};
  }

 private:
  std::vector<RowPiece> pieces_of(Date day) override {
    using enum EventType;
    inputs_ = {};
    inputs_ = some_inputs(view(), day, {contract, declaration, confirmation, nullification},
                          [this](const Event& each) { return viewer_.sees(each); });
    std::vector<RowPiece> pieces;
    for (const auto& pair : inputs_.contracts) {
      for (const auto& leg : pair.second) {
        pieces.emplace_back([this, &pair, &leg](const RowVisitor& visit) {
          for_each_slot(leg.second.slots, [&](int slot) {
            give_row(visit, pair.first.seller, pair.first.buyer, leg.first.reference, interval_end(slot),
                     leg.second.value[slot].text(), leg.first.seller, leg.first.buyer);
          });
        });
      }
    }
    return pieces;
  }

  const Viewer& viewer_;
  DayInputs inputs_;
};

}  // namespace

Extract extract_contracts(const LogView& view, const Viewer& viewer, DateRange days) {
  return std::make_unique<ContractStream>(view, viewer, days);
}

}  // namespace tuos
