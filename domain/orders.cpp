#include "domain/orders.hpp"

#include <algorithm>

namespace tuos {

ChargeHistory::ChargeHistory(const std::vector<Entry>& all) : by_id(all.size()) {
  for (const Entry each : all) {
    by_id.emplace(each->value.id, each);
    by_day[each->value.day].push_back(each);
  }
}

const Recorded<OtherCharge>* OtherCharges::find(const std::string& id) const {
  const Recorded<OtherCharge>* last = find_in(added_, id);
  if (last != nullptr) return last;
  for (auto [at, end] = (*history_)->by_id.equal_range(id); at != end; ++at) {
    const Position event = at->second->event;
    if (event <= up_to_ && !voided_.contains(event) && (last == nullptr || event > last->event)) last = at->second;
  }
  return last;
}

std::vector<ChargeHistory::Entry> OtherCharges::entries(std::string_view id) const {
  std::vector<ChargeHistory::Entry> found;
  for (auto [at, end] = (*history_)->by_id.equal_range(id); at != end; ++at) {
    if (at->second->event <= up_to_) found.push_back(at->second);
  }
  return found;
}

std::span<const ChargeHistory::Entry> OtherCharges::entries(Date day) const {
  const std::vector<ChargeHistory::Entry>& all = value_in((*history_)->by_day, day);
  return {all.begin(), std::ranges::upper_bound(all, up_to_, {}, &Recorded<OtherCharge>::event)};
}

std::vector<const Recorded<OtherCharge>*> OtherCharges::on(DateRange days) const {
  std::vector<const Recorded<OtherCharge>*> found;
  const auto& by_day = (*history_)->by_day;
  for (auto day = by_day.lower_bound(days.from); day != by_day.end() && day->first <= days.to; ++day) {
    std::ranges::copy_if(day->second, std::back_inserter(found),
                         [&](auto each) { return find(each->value.id) == each; });
  }
  for (const auto& entry : added_) {
    if (days.contains(entry.second.value.day)) found.push_back(&entry.second);
  }
  std::ranges::sort(found, [](const auto* a, const auto* b) { return a->value.id < b->value.id; });
  return found;
}

}  // namespace tuos
