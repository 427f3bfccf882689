#include "tools/app/extract/daily_stream.hpp"
#include "tools/app/extract/extracts.hpp"
#include "tools/app/extract/metered_day.hpp"

namespace tuos {
namespace {

class ReadingStream : public DailyStream {
 public:
  ReadingStream(const LogView& view, const Viewer& viewer, DateRange days)
      : DailyStream(view, days, "readings"), viewer_(viewer) {}

  std::vector<TableColumn> columns() const override {
    return {{"node"}, {"interval_end"}, {"mwh", Cells::decimal}, {"estimated"}};
  }

  std::vector<Message> warnings() const override {
    std::vector<Message> all = DailyStream::warnings();
    if (unread_ > 0)
      all.emplace_back(fmt::format("registered nodes lack {}, first {}", counted(unread_, "reading"), first_unread_));
    if (!first_unregistered_.empty())
      all.emplace_back("readings that belong to no registered node are left out, first " + first_unregistered_);
    return all;
  }

 private:
  std::vector<RowPiece> pieces_of(Date day) override {
    const MeteredDay& metered = metered_.emplace(view(), viewer_, day);
    if (first_unregistered_.empty() && !metered.unregistered.empty())
      first_unregistered_ = fmt::format("{} on {}", metered.unregistered.front(), day.text());
    std::vector<RowPiece> pieces;
    for (const NodeDay* at : metered.nodes) {
      if (at->reading->slots.none()) continue;
      pieces.emplace_back([this, at](const RowVisitor& visit) {
        for_each_slot(at->reading->slots, [&](int slot) {
          give_row(visit, at->node.id, interval_end(slot), at->reading->flow[slot].text(),
                   yes_no(at->reading->estimated[slot]));
        });
      });
    }
    if (!pieces.empty()) note_unread(metered);
    return pieces;
  }

  void note_unread(const MeteredDay& metered) {
    for (const NodeDay* at : metered.nodes) {
      const SlotSet lacking = at->node.unmetered ? SlotSet() : ~at->reading->slots;
      if (unread_ == 0 && lacking.any()) first_unread_ = at->node.id + " at " + interval_end(first_slot(lacking));
      unread_ += lacking.count();
    }
  }

  const Viewer& viewer_;
  std::optional<MeteredDay> metered_;
  std::size_t unread_ = 0;
  std::string first_unread_;
  std::string first_unregistered_;
};

}  // namespace

Extract extract_readings(const LogView& view, const Viewer& viewer, DateRange days) {
  return std::make_unique<ReadingStream>(view, viewer, days);
}

}  // namespace tuos
