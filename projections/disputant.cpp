#include "projections/disputant.hpp"

#include <ranges>

#include "events/in_force.hpp"

namespace tuos {

std::string disputant_of(const LogView& now, const DisputeStep& notice) {
  if (!notice.member.empty()) return notice.member;
  std::vector<std::string> billed;
  for (const auto* headers : {&now.run_headers(), &now.voided_runs()}) {
    for (const RunHeader& header : *headers) {
      // A notice that was filed on a preliminary is recorded against the final, if there is one by then.
      if (header.run.order.id.cycle() != notice.run.cycle()) continue;
      const Run run = now.run(header);
      for (const Statement* each : run.statements_of(notice.account)) {
        if (notice_id(*each, notice.reason) == notice.dispute) return each->member;
        if (run.order.id == notice.run) billed.push_back(each->member);
      }
    }
  }
  return billed.size() == 1 ? billed.front() : "";
}

std::string disputant_of(const LogView& now, const Event& step) {
  const std::string dispute = read_dispute_step(step).dispute;
  // The id of a voided dispute can be used again, so the step belongs to the last notice before it.
  const std::span<const Event> earlier = up_to(now.sparse_events(), step.position);
  for (const Event& event : std::views::reverse(earlier)) {
    if (type_of(event) != EventType::dispute_step) continue;
    const DisputeStep notice = read_dispute_step(event);
    if (notice.dispute == dispute && notice.step == Step::noticed) return disputant_of(now, notice);
  }
  return "";
}

}  // namespace tuos
