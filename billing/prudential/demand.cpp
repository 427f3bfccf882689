#include "billing/prudential/demand.hpp"

#include <algorithm>

namespace tuos {
namespace {

class OpenDemands {
 public:
  explicit OpenDemands(const Answers& answers) : answers_(answers) {}

  bool any() const { return !open_.empty(); }

  Money asked() const {
    Money total;
    for (const Demand* each : open_) total += each->rest;
    return total;
  }

  void meet(Money amount, Moment at) {
    for (Demand* each : open_) {
      const Money part = std::clamp(amount, Money{}, each->rest);
      amount -= part;
      each->rest -= part;
      if (each->rest < answers_.least(at)) each->rest = {};
      if (each->rest.zero()) each->met = at;
    }
    std::erase_if(open_, [](const Demand* each) { return !each->open(); });
  }

  void limit_to(Money lack, Moment at) { meet(asked() - lack, at); }

  void add(Demand& demand, Money lack) {
    limit_to(lack, demand.opened);
    demand.rest = std::min(demand.rest, lack - asked());
    if (demand.rest.positive()) return open_.push_back(&demand);
    demand.met = demand.dated;
  }

 private:
  const Answers& answers_;
  std::vector<Demand*> open_;
};

}  // namespace

Money follow_demands(std::vector<Demand>& demands, const Answers& answers, Moment at, Moment horizon) {
  std::set<Moment> changes = answers.changes;
  for (const auto& entry : answers.provided) changes.insert(entry.first);
  std::multimap<Moment, Demand*> made;
  std::set<Moment> times = changes;
  for (Demand& demand : demands) times.insert(made.emplace(demand.opened, &demand)->first);

  OpenDemands open(answers);
  for (const Moment time : times) {
    if (time > horizon) break;
    for (auto [each, end] = answers.provided.equal_range(time); each != end; ++each) open.meet(each->second, time);
    if (open.any() && changes.contains(time)) open.limit_to(answers.lack(time, time), time);
    for (auto [each, end] = made.equal_range(time); each != end; ++each)
      open.add(*each->second, answers.lack(each->second->dated, time));
  }
  const Money lack = answers.lack(at, horizon);
  open.limit_to(lack, at);
  const Money unasked = lack - open.asked();
  return unasked < answers.least(at) ? Money{} : unasked;
}

}  // namespace tuos
