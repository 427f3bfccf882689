#include "billing/comparison/comparison.hpp"

#include <algorithm>

namespace tuos {
namespace {

constexpr std::size_t worst_kept = 20;

bool is_within(Exact amount, Wide allowed) { return magnitude(amount.units) <= allowed; }

/// `allowed` is what the rounding of its stated amounts can come to.
Causes<Exact> causes_in(const StatedCell& cell, Charge charge, Wide allowed) {
  const auto& [our_mwh, ours] = cell.ours;
  const auto& [their_mwh, theirs] = cell.theirs;
  if (!has_quantity(charge) || (!cell.has_mwh && !cell.price)) return {.unexplained = ours - theirs};
  // What our quantity comes to at their price. If they give none, it is taken to be ours.
  Exact repriced = ours;
  if (cell.price) {
    repriced = *cell.price * our_mwh;
  } else if (!their_mwh.zero()) {
    repriced = {scale_half_even(cell.valued.units, our_mwh.units, their_mwh.units)};
    if (is_within(ours - repriced, scale_half_even(allowed, magnitude(our_mwh.units), magnitude(their_mwh.units))))
      repriced = ours;
  } else if (cell.rows > 0 && !theirs.zero()) {
    return our_mwh.zero() ? Causes<Exact>{.price = ours - cell.valued, .unexplained = cell.valued - theirs}
                          : Causes<Exact>{.quantity = ours, .price = -cell.valued, .unexplained = cell.valued - theirs};
  }
  if (is_within(repriced - theirs, allowed)) return {.price = ours - theirs};
  const Exact valued = is_within(cell.valued - theirs, allowed) ? theirs : cell.valued;
  return {.quantity = repriced - valued, .price = ours - repriced, .unexplained = valued - theirs};
}

Wide size_of(const ComparedCell& cell) { return magnitude(cell.causes.whole().units); }

void keep_worst(std::vector<ComparedCell>& cells) {
  std::ranges::stable_sort(cells, std::greater(), size_of);
  cells.resize(std::min(cells.size(), worst_kept));
}

/// Rounds the parts so that they add up to `whole`. A centavo that is only their own rounding joins the larger.
Causes<Money> rounded_to(Money whole, const Causes<Exact>& exact) {
  Causes<Money> causes{round_to_centavo(exact.quantity), round_to_centavo(exact.price)};
  const Money rest = whole - causes.whole();
  Money& larger = magnitude(causes.quantity.units) > magnitude(causes.price.units) ? causes.quantity : causes.price;
  (magnitude(rest.units) == 1 && !larger.zero() && round_to_centavo(exact.unexplained).zero() ? larger
                                                                                              : causes.unexplained) +=
      rest;
  return causes;
}

}  // namespace

void Comparison::add(const StatedFigures& stated, const Lines& ours) {
  std::map<std::pair<std::string, Charge>, Line> headed;
  for (const auto& [key, line] : ours) headed[{key.account, stated.heading_of(key.charge)}] += line;
  for (const auto& [account, charges] : stated.lines) {
    for (const auto& [charge, theirs] : charges) {
      const bool memo = charge == Charge::line_rental && ours.contains({{account, ""}, Charge::line_rental_memo});
      add_line(stated, theirs, value_in(headed, std::pair(account, charge)),
               {.account = account, .charge = memo ? Charge::line_rental_memo : charge});
    }
  }
}

void Comparison::add_line(const StatedFigures& stated, const StatedLine& theirs, const Line& ours, ComparedLine line) {
  Causes<Exact> sum;
  Exact stated_sum;
  std::vector<ComparedCell> cells;
  std::map<Date, Exact> days;
  const auto compare = [&](const StatedCell& cell) {
    stated_sum += cell.theirs.amount;
    const Wide allowed = theirs.last_place * cell.rows / 2;
    if (is_within(cell.ours.amount - cell.theirs.amount, theirs.has_detail() ? allowed : 0)) return;
    const Causes<Exact> causes = causes_in(cell, line.charge, allowed);
    sum = {sum.quantity + causes.quantity, sum.price + causes.price, sum.unexplained + causes.unexplained};
    if (cell.time.span == StatedTime::Span::whole) return;
    days[cell.time.end.day] += causes.whole();
    cells.push_back({line.account, line.charge, stated.node_name(cell.node), cell, causes});
    if (cells.size() == 50 * worst_kept) keep_worst(cells);
  };
  if (theirs.has_detail()) {
    std::ranges::for_each(theirs.cells, compare);
    for (const auto& entry : theirs.unstated) compare(entry.second);
  } else {
    StatedCell whole = theirs.cells.empty() ? StatedCell{} : theirs.cells.front();
    if (theirs.total && theirs.cells.empty()) whole = {.has_mwh = false, .theirs = {{}, exactly(*theirs.total)}};
    whole.ours = {ours.mwh, exactly(ours.amount)};
    compare(whole);
  }
  line.ours = ours.amount;
  line.theirs = theirs.total.value_or(round_to_centavo(stated_sum));
  line.causes = rounded_to(line.ours - line.theirs, sum);
  // Rows that each agree once rounded need not add up to our line. A total that is stated beside them must.
  const Money unexplained = theirs.total ? line.causes.unexplained : round_to_centavo(sum.unexplained);
  // How the last centavos of the surplus are shared is our assumption, and a rate does not break ties.
  const Money allowed =
      std::max(tolerance_, Money{line.charge == Charge::surplus || (is_own_ && is_shared(line.charge)) ? 2 : 0});
  for (const Money part : {line.causes.quantity, line.causes.price, unexplained})
    line.differs |= magnitude(part.units) > allowed.units;
  if (line.differs) {
    for (const auto& [day, amount] : days) by_day[day] += is_memo(line.charge) ? Exact{} : amount;
    worst.insert(worst.end(), cells.begin(), cells.end());
    keep_worst(worst);
  }
  lines.push_back(std::move(line));
}

}  // namespace tuos
