#include "tools/dispatch/dispatch_gaps.hpp"

#include <fmt/core.h>

#include "domain/names.hpp"
#include "domain/text.hpp"

namespace tuos {

void DispatchGaps::add(const std::string& cause, const When& when) {
  When& held = noted_.try_emplace(cause, When{0, when.span}).first->second;
  held.count += when.count;
  held.span = {std::min(held.span.first, when.span.first), std::max(held.span.last, when.span.last)};
}

std::vector<std::string> DispatchGaps::lines(std::size_t most) const {
  std::vector<std::string> all;
  for (const auto& [cause, when] : noted_) {
    if (all.size() == most) break;
    all.push_back(fmt::format("{} ({}, {})", printable(cause), counted(when.count, "interval"), when.span.text()));
  }
  if (noted_.size() > most) all.push_back(fmt::format("and {} more", noted_.size() - most));
  return all;
}

}  // namespace tuos
