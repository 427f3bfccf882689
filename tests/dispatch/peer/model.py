"""One interval as a linear programme in bus angles (Rules 3.6.1.3 and 3.6.1.4)."""

import math
from collections import defaultdict

from .grid import Aftermath, aftermaths, islands
from .linear import Programme, Solution, Terms, scaled
from .market import CURTAILMENT, RAISING, RESERVES, Interval, Line, Link, Market, Node, Offer, Violation
from .physics import loss, piece_at, pieces, reach

NUDGE = 0.001  # MW
RELAXATION = 0.01  # MW


class Model:
    """A loss lies on or above every chord, so power can be wasted. With `near`, each line keeps to the chord there.

    With `violations` it is the pricing re-run of 3.6.7, in which each of those constraints gives way a little more.
    """

    def __init__(self, market: Market, interval: Interval, last: dict[str, float],
                 near: dict[str, float] | None = None, violations: dict[Violation, float] | None = None) -> None:
        self.market, self.interval, self.programme = market, interval, Programme()
        self.ramp_rows: list[int] = []
        self._relaxed = violations or {}
        self._violations: Terms = []
        self._losses: dict[Line, Terms] = {}
        self._mw: dict[str, Terms] = {}  # Of nodes, lines and links.
        self._into: dict[str, Terms] = {bus: [] for bus in market.regions}
        self._held: dict[tuple[str, str], Terms] = defaultdict(list)
        for node in market.nodes:
            self._add_node(node, last.get(node.name))
        self._add_network(near)
        self._insecure: dict[Line, Terms] = {}
        for aftermath in aftermaths(market, interval):
            self._add_contingency(aftermath)
        for each in interval.overrides:
            if each.high is not None:
                self._soft(self._mw[each.subject], each.high, Violation("violation_constraint", each.name, 1))
            if each.low is not None:
                self._soft(scaled(self._mw[each.subject], -1), -each.low,
                           Violation("violation_constraint", each.name, -1))
        self.balances = {bus: self.programme.equal(terms, 0) for bus, terms in self._into.items()}
        self.requirements = {
            key: self.programme.equal(self._held[key] + self._give(Violation("violation_reserve", " ".join(key))), mw)
            for key, mw in interval.requirements.items()}

    def waste(self, solution: Solution) -> float:
        return sum(solution.value(lost) - loss(line, solution.value(self._mw[line.name]))
                   for line, lost in self._losses.items())

    def violated(self, solution: Solution) -> float:
        return solution.value(self._violations)

    def price_range(self, equation: int) -> tuple[float, float]:
        """The cost of a MW with a little less demand, and with a little more."""
        less, more = (self.programme.solve(equation, nudge) for nudge in (-NUDGE, NUDGE))
        return (less.equation_prices[equation] if less else -math.inf,
                more.equation_prices[equation] if more else math.inf)

    def _give(self, violation: Violation, most: float = math.inf) -> Terms:
        free = min(most, self._relaxed[violation] + RELAXATION) if violation in self._relaxed else 0
        paid = self.programme.variable(self.market.penalties[violation.parameter], 0, most - free)
        self._violations += paid
        return paid + self.programme.variable(0, free, free) if free else paid

    def _soft(self, terms: Terms, most: float, violation: Violation) -> int:
        return self.programme.at_most(terms + scaled(self._give(violation), -1), most)

    def _blocks(self, offer: Offer | None, sign: int = 1) -> Terms:
        """Each block is measured from its point nearest to zero, so that standing idle costs nothing."""
        terms: Terms = []
        for block in offer.blocks if offer else ():
            idle = min(max(0, block.low), block.high)
            terms += self.programme.variable(sign * block.price, block.low - idle, block.high - idle)
        return scaled(terms, sign)

    def _add_node(self, node: Node, last: float | None) -> None:
        energy, forecast = self.interval.offer(node, "energy"), self.interval.forecasts.get(node.name, 0)
        output = self._blocks(energy) + self._blocks(self.interval.offer(node, "bid"), -1)
        output += self.programme.variable(0, forecast, forecast)
        if forecast < 0:
            output += self._give(Violation("violation_load", node.name), -forecast)
        elif forecast > 0:
            output += scaled(self._give(Violation(CURTAILMENT[node.price_taker], node.name), forecast), -1)
        self._mw[node.name] = output
        self._into[node.bus] += output

        held: dict[str, Terms] = {reserve: [] for reserve in RESERVES}
        for reserve in RESERVES:
            key = (self.market.regions[node.bus], reserve)
            if key in self.interval.requirements:
                held[reserve] = self._blocks(self.interval.offer(node, reserve))
                self._held[key] += held[reserve]
        raising = [term for reserve in RAISING for term in held[reserve]]
        if energy:
            depth = held["Rd"] + scaled(output, -1)
            self.programme.at_most(output + raising, energy.top)
            self.programme.at_most(depth, -energy.start)
            if energy.ramps and last is not None:
                low, high = reach(energy, last)
                self.ramp_rows += [self._soft(output + held["Ru"], high, Violation("violation_ramp", node.name, 1)),
                                   self._soft(depth, -low, Violation("violation_ramp", node.name, -1))]
        elif raising:
            self.programme.at_most(output + raising, 0)

    def _flows(self, lines: list[Line]) -> dict[Line, Terms]:
        """On a new set of angles."""
        references = set(islands(list(self.market.regions), lines).values())
        angles = {bus: [] if bus in references else self.programme.variable(0, -math.inf)
                  for bus in self.market.regions}
        return {line: scaled(angles[line.start], 1 / line.reactance) + scaled(angles[line.end], -1 / line.reactance)
                for line in lines}

    def _add_contingency(self, aftermath: Aftermath) -> None:
        """The lines that are left carry away from each bus what the lines and the lost path did before."""
        after = self._flows(aftermath.lines)
        change: dict[str, Terms] = defaultdict(list)
        carried: list[tuple[Line | Link, Terms]] = [(aftermath.lost, scaled(self._mw[aftermath.lost.name], -1))]
        carried += [(line, flow + scaled(self._mw[line.name], -1)) for line, flow in after.items()]
        for path, more in carried:
            change[path.start] += more
            change[path.end] += scaled(more, -1)
        for bus, head in islands(list(self.market.regions), aftermath.lines).items():
            if bus != head:
                self.programme.equal(change[bus], 0)
        for line in aftermath.watched:
            if line not in self._insecure:
                self._insecure[line] = scaled(self._give(Violation("violation_contingency", line.name)), -1)
            for sign in (1, -1):
                self.programme.at_most(scaled(after[line], sign) + self._insecure[line], aftermath.rating(line))

    def _add_network(self, near: dict[str, float] | None) -> None:
        for line, flow in self._flows(self.market.lines_in(self.interval)).items():
            self._carry(line.name, line.start, line.end, flow)
            for sign in (1, -1):
                self._soft(scaled(flow, sign), line.limit, Violation("violation_line", line.name, sign))
            if line.resistance:
                self._add_loss(line, flow, near)
        for link in self.market.links_in(self.interval):
            self._carry(link.name, link.start, link.end, self.programme.variable(0, -link.reverse_limit, link.limit))

    def _carry(self, name: str, start: str, end: str, flow: Terms) -> None:
        self._mw[name] = flow
        self._into[start] += scaled(flow, -1)
        self._into[end] += flow

    def _add_loss(self, line: Line, flow: Terms, near: dict[str, float] | None) -> None:
        lost = self._losses[line] = self.programme.variable()
        for bus in (line.start, line.end):
            self._into[bus] += scaled(lost, -0.5)
        if near is None:
            for piece in pieces(line):
                self.programme.at_most(scaled(flow, piece.slope) + scaled(lost, -1), -piece.intercept)
        else:
            piece = piece_at(line, near[line.name])
            self.programme.equal(scaled(flow, piece.slope) + scaled(lost, -1), -piece.intercept)
            self.programme.equal(flow + scaled(self.programme.variable(0, piece.low, piece.high), -1), 0)
