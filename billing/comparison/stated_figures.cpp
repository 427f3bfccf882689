#include "billing/comparison/stated_figures.hpp"

#include <algorithm>

namespace tuos {
namespace {

using Span = StatedTime::Span;

void absorb(StatedCell& cell, const StatedCell& more) {
  cell.rows += more.rows;
  cell.has_mwh = cell.has_mwh && more.has_mwh;
  if (cell.price != more.price) cell.price.reset();
  cell.theirs += more.theirs;
  cell.valued += more.valued;
}

StatedCell& cell_for(StatedLine& line, Interval interval, std::uint32_t node) {
  for (const auto& [span, any_node] : line.grains) {
    if (!any_node && node == 0) continue;
    const StatedCell like{.time = StatedTime::around(interval, span), .node = any_node ? 0 : node};
    const auto found = std::ranges::lower_bound(line.cells, like.key(), {}, &StatedCell::key);
    if (found != line.cells.end() && found->key() == like.key()) return *found;
  }
  const StatedTime time = StatedTime::around(interval, line.grains.begin()->first);
  return line.unstated.try_emplace(time, StatedCell{.time = time}).first->second;
}

}  // namespace

StatedTime StatedTime::around(Interval interval, Span span) {
  if (span == Span::hour) interval.slot += slots_per_hour - 1 - interval.slot % slots_per_hour;
  if (span == Span::day) interval.slot = slots_per_day - 1;
  return {span, span == Span::whole ? Interval{} : interval};
}

bool StatedLine::has_detail() const {
  return std::ranges::any_of(grains, [](const auto& grain) { return grain != std::pair(Span::whole, true); });
}

Charge StatedFigures::heading_of(Charge charge) const {
  if (charge == Charge::line_rental_memo) return Charge::line_rental;
  return charge == Charge::contracts && nets_contracts ? Charge::energy : charge;
}

StatedLine& StatedFigures::line(std::string_view account, Charge charge) {
  auto found = lines.find(account);
  if (found == lines.end()) found = lines.try_emplace(std::string(account)).first;
  return found->second[heading_of(charge)];
}

void StatedFigures::add(const StatedRow& row) {
  auto node = nodes_.find(row.node);
  if (node == nodes_.end()) {
    node = nodes_.emplace(row.node, node_names_.size()).first;
    node_names_.emplace_back(row.node);
  }
  StatedLine& stated = line(row.account, row.charge);
  // Only these two are a quantity times one price.
  const std::optional<Price> price = is_spot_energy(row.charge) ? row.price : std::nullopt;
  stated.cells.push_back({.time = row.time,
                          .node = node->second,
                          .rows = 1,
                          .has_mwh = row.mwh && has_quantity(row.charge),
                          .price = price,
                          .theirs = {row.mwh.value_or(Energy{}), row.amount},
                          .valued = price && row.mwh ? *price * *row.mwh : row.amount});
  stated.grains.emplace(row.time.span, node->second == 0);
  while (row.amount.units % stated.last_place != 0) stated.last_place /= 10;
  ++rows;
}

void StatedFigures::sort() {
  for (auto& [account, charges] : lines) {
    for (auto& [charge, stated] : charges) {
      std::ranges::sort(stated.cells, {}, &StatedCell::key);
      std::size_t kept = 0;
      for (const StatedCell& cell : stated.cells) {
        if (kept > 0 && stated.cells[kept - 1].key() == cell.key()) {
          absorb(stated.cells[kept - 1], cell);
        } else {
          stated.cells[kept++] = cell;
        }
      }
      stated.cells.resize(kept);
    }
  }
}

void StatedFigures::match(const SettledDay& day) {
  const std::lock_guard lock(mutex_);
  for (auto& [account, charges] : lines) {
    for (const Posting& posting : day.postings(account)) {
      const auto stated = charges.find(heading_of(posting.rule->charge));
      if (stated != charges.end() && stated->second.has_detail()) match(posting, day.market().day, stated->second);
    }
  }
}

void StatedFigures::match(const Posting& posting, Date day, StatedLine& line) const {
  const std::uint32_t node = value_in(nodes_, posting.node());
  for_each_slot(posting.slots, [&](int slot) {
    if (const Billed<Exact> term = posting.term(slot); !term.zero()) cell_for(line, {day, slot}, node).ours += term;
  });
}

}  // namespace tuos
