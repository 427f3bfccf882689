#include <deque>

#include "tools/app/extract/daily_stream.hpp"
#include "tools/app/extract/extracts.hpp"

namespace tuos {
namespace {

/// Those whose lines add up to what each period is billed, in order of period, market and issue.
std::deque<RunId> standing_runs(const LogView& view, DateRange days) {
  std::map<Cycle, std::vector<RunId>> by_cycle;
  for (const RunHeader& header : view.run_headers()) {
    const RunId& id = header.run.order.id;
    if (!id.period.range().overlaps(days)) continue;
    std::vector<RunId>& standing = by_cycle[id.cycle()];
    std::erase_if(standing, [](const RunId& each) { return each.kind == RunKind::preliminary; });
    if (id.kind != RunKind::preliminary || standing.empty()) standing.push_back(id);
  }
  std::deque<RunId> all;
  for (const auto& entry : by_cycle) all.insert(all.end(), entry.second.begin(), entry.second.end());
  return all;
}

class LineStream : public RowStream {
 public:
  LineStream(const LogView& view, const Viewer& viewer, DateRange days)
      : view_(view), viewer_(viewer), runs_(standing_runs(view, days)) {
    if (runs_.empty()) {
      warnings_.emplace_back("no run is in force for a period with any of these days");
    } else if (const DateRange billed{runs_.front().period.first_day(), runs_.back().period.last_day()};
               billed.from < days.from || billed.to > days.to) {
      warnings_.emplace_back(fmt::format("a line is for its whole billing period, so these cover {} to {}",
                                         billed.from.text(), billed.to.text()));
    }
  }

  std::vector<TableColumn> columns() const override {
    return {{"period"},
            {"market"},
            {"run"},
            {"kind"},
            {"issued"},
            {"statement"},
            {"account"},
            {"member"},
            {"charge"},
            {"mwh", Cells::decimal},
            {"amount", Cells::decimal},
            {"memo"}};
  }

  bool next(const RowVisitor& visit) override {
    if (next_statement_ == run_.statements.size()) {
      if (runs_.empty()) return false;
      run_ = view_.run(view_.run_header(runs_.front()));
      runs_.pop_front();
      next_statement_ = 0;
      return true;
    }
    const Statement& statement = run_.statements[next_statement_++];
    if (!viewer_.sees(statement)) return true;
    const RunId& id = run_.order.id;
    for (const auto& [charge, line] : statement.lines) {
      give_row(visit, id.period.text(), name_of(id.market), id.text(), name_of(id.kind), run_.order.issued.text(),
               statement.number, statement.account, statement.member, name_of(charge), quantity_text(charge, line.mwh),
               line.amount.text(), yes_no(is_memo(charge)));
    }
    return true;
  }

  std::vector<Message> warnings() const override { return warnings_; }

 private:
  LogView view_;
  const Viewer& viewer_;
  std::deque<RunId> runs_;  ///< Those still to be read.
  Run run_;
  std::size_t next_statement_ = 0;
  std::vector<Message> warnings_;
};

}  // namespace

Extract extract_lines(const LogView& view, const Viewer& viewer, DateRange days) {
  return std::make_unique<LineStream>(view, viewer, days);
}

}  // namespace tuos
