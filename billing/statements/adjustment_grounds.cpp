#include "billing/statements/adjustment_grounds.hpp"

namespace tuos {

Grounds grounds_from_dispute(const Dispute& dispute, Cycle cycle, Date today, const Rulebook& rules) {
  const std::string& id = dispute.notice().dispute;
  const std::string step = name_of(dispute.latest().step);
  if (dispute.cycle() != cycle)
    throw Refusal("dispute {} is about {}, not {}", id, dispute.cycle().text(), cycle.text());
  const auto grounds = grounds_for_adjustment(dispute, rules);
  if (!grounds)
    throw Refusal("dispute {} is {}. An adjustment follows one that is upheld, resolved or ordered by a court.", id,
                  step);
  if (today < grounds->arose)
    throw Refusal("dispute {} was {} on {}, after the day of issue; check {}", id, step, grounds->arose.text(),
                  input("at"));
  return *grounds;
}

Grounds grounds_from_error(Date learned, Date today, const Rulebook& rules) {
  if (learned > today) throw Refusal("{} is after the day of issue", input("learned", learned.text()));
  return grounds_for_revision(learned, rules);
}

}  // namespace tuos
