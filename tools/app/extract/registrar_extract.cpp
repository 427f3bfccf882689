#include "tools/app/extract/daily_stream.hpp"
#include "tools/app/extract/extracts.hpp"
#include "tools/app/extract/metered_day.hpp"

namespace tuos {
namespace {

/// A node while it has one owner and one class.
struct RegisteredNode {
  std::string node;
  Party owner;
  NodeKind kind = NodeKind::generator;
  std::optional<PriceTaker> price_taker;

  auto operator<=>(const RegisteredNode&) const = default;
};

struct MeteredTotals {
  void add(Date day, const ReadingCurve& reading) {
    days = {std::min(days.from, day), day};
    for_each_slot(reading.slots, [&](int slot) {
      const Energy flow = reading.flow[slot];
      (flow.positive() ? injected : withdrawn) += flow.positive() ? flow : -flow;
    });
    read += reading.slots.count();
    estimated += (reading.slots & reading.estimated).count();
    missing += (~reading.slots).count();
  }

  DateRange days{eternity, dawn};
  Energy injected;
  Energy withdrawn;
  std::size_t read = 0;
  std::size_t estimated = 0;
  std::size_t missing = 0;
};

class RegistrarStream : public RowStream {
 public:
  RegistrarStream(const LogView& view, const Viewer& viewer, DateRange days)
      : view_(view), viewer_(viewer), range_(days) {
    for (const Date day : days_to_read(view, days)) periods_.insert(Period::containing(day));
  }

  std::vector<TableColumn> columns() const override {
    return {{"period"},
            {"from"},
            {"to"},
            {"node"},
            {"account"},
            {"member"},
            {"kind"},
            {"price_taker"},
            {"injected_mwh", Cells::decimal},
            {"withdrawn_mwh", Cells::decimal},
            {"intervals", Cells::count},
            {"estimated", Cells::count},
            {"missing", Cells::count}};
  }

  bool next(const RowVisitor& visit) override {
    if (totals_.empty()) {
      if (periods_.empty()) return false;
      add_up(periods_.extract(periods_.begin()).value());
      return true;
    }
    const auto entry = totals_.extract(totals_.begin());
    const RegisteredNode& at = entry.key();
    const MeteredTotals& sum = entry.mapped();
    const auto if_read = [&](Energy mwh) { return sum.read == 0 ? "" : mwh.text(); };
    give_row(visit, Period::containing(sum.days.from).text(), sum.days.from.text(), sum.days.to.text(), at.node,
             at.owner.account, at.owner.member, name_of(at.kind), at.price_taker ? name_of(*at.price_taker) : "",
             if_read(sum.injected), if_read(sum.withdrawn), std::to_string(sum.read), std::to_string(sum.estimated),
             std::to_string(sum.missing));
    read_ += sum.read;
    missing_ += sum.missing;
    return true;
  }

  std::vector<Message> warnings() const override {
    if (read_ == 0) return {"there are no readings on these days"};
    if (missing_ == 0) return {};
    return {fmt::format("the totals lack {}; the column missing says where", counted(missing_, "reading"))};
  }

 private:
  void add_up(Period period) {
    for (const Date day : period.days()) {
      if (!range_.contains(day)) continue;
      const MeteredDay metered(view_, viewer_, day);
      for (const NodeDay* at : metered.nodes) {
        const Node& node = at->node;
        totals_[{node.id, view_.reference().parties.holder(node.account, day), node.kind, node.price_taker}].add(
            day, *at->reading);
      }
    }
  }

  LogView view_;
  const Viewer& viewer_;
  DateRange range_;
  std::set<Period> periods_;                        ///< Those still to be added up.
  std::map<RegisteredNode, MeteredTotals> totals_;  ///< The rows still to be given of the period in hand.
  std::size_t read_ = 0;
  std::size_t missing_ = 0;
};

}  // namespace

Extract extract_registrar(const LogView& view, const Viewer& viewer, DateRange days) {
  return std::make_unique<RegistrarStream>(view, viewer, days);
}

}  // namespace tuos
