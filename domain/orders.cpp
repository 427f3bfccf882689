#include "domain/orders.hpp"

#include <algorithm>

namespace tuos {

void OtherCharges::reserve(std::size_t count) {
  all_.reserve(count);
  by_id_.reserve(count);
}

void OtherCharges::add(const Recorded<OtherCharge>& charge) {
  const auto [entry, first] = by_id_.try_emplace(charge.value.id, all_.size());
  const std::size_t index = entry->second;
  if (first) {
    all_.push_back(charge);
  } else {
    std::erase(by_day_[all_[index].value.day], index);
    all_[index] = charge;
  }
  by_day_[charge.value.day].push_back(index);
}

const Recorded<OtherCharge>* OtherCharges::find(const std::string& id) const {
  const std::size_t* index = find_in(by_id_, id);
  return index == nullptr ? nullptr : &all_[*index];
}

std::vector<const Recorded<OtherCharge>*> OtherCharges::on(DateRange days) const {
  std::vector<const Recorded<OtherCharge>*> found;
  for (auto day = by_day_.lower_bound(days.from); day != by_day_.end() && day->first <= days.to; ++day) {
    for (const std::size_t index : day->second) found.push_back(&all_[index]);
  }
  std::ranges::sort(found, [](const auto* a, const auto* b) { return a->value.id < b->value.id; });
  return found;
}

}  // namespace tuos
