"""Checks that a dispatch is physical, and works out from its schedules alone what it costs."""

from collections import defaultdict
from decimal import Decimal
from itertools import combinations

from .grid import aftermaths, islands, power_flow
from .market import CURTAILMENT, RAISING, RESERVES, Interval, Market, Node, Violation
from .physics import loss, reach
from .program import Difference, Dispatch

ROUNDING = 0.00005  # Of each figure that is printed.
SLACK = 0.001  # MW. It covers the rounding of a sum.


def require(holds: bool, otherwise: str) -> None:
    if not holds:
        raise Difference(otherwise)


def require_near(what: str, theirs: float, ours: float, tolerance: float) -> None:
    require(abs(theirs - ours) <= tolerance, f"{what} is {theirs:.4f}, and should be {ours:.4f} (+-{tolerance:.4f})")


class Audit:
    def __init__(self, market: Market, interval: Interval, last: dict[str, float], dispatch: Dispatch) -> None:
        self.market, self.interval, self.dispatch = market, interval, dispatch
        self.mw = dispatch.schedules() | dispatch.carried()
        self.held: dict[tuple[str, str], float] = defaultdict(float)
        self.held.update({(row["node"], row["reserve"]): float(row["mw"]) for row in dispatch.reserves if row["node"]})
        self.cost = self.violation_cost = 0.0
        self.cost_error = self.violation_error = 0.01  # What rounding can account for.
        self.violations: dict[Violation, float] = {}
        self.ties = self.outages = 0
        require(set(dispatch.schedules()) == {each.name for each in market.nodes}, "the nodes are not the market's")
        for node in market.nodes:
            self._node(node, last.get(node.name))
        self._requirements()
        self._network()
        self._loop_law()
        self._contingencies()
        self._ties()
        for each in interval.overrides:
            if each.low is not None:
                self._exceed(Violation("violation_constraint", each.name, -1), each.low - self.mw[each.subject])
            if each.high is not None:
                self._exceed(Violation("violation_constraint", each.name, 1), self.mw[each.subject] - each.high)
        for row in dispatch.nodes:
            require(Decimal(row["price"]) == sum(Decimal(row[part]) for part in ("smp", "loss", "congestion")),
                    f"the parts of the price of {row['node']} do not add up")
        require_near("`cost`, against the schedules,", dispatch.figure("cost"), self.cost, self.cost_error)
        require_near("`violation_cost`, against the schedules,", dispatch.figure("violation_cost"),
                     self.violation_cost, self.violation_error)

    def _exceed(self, violation: Violation, mw: float, roundings: int = 1) -> None:
        penalty = self.market.penalties[violation.parameter]
        self.violation_cost += penalty * max(0, mw)
        if abs(mw) > 1e-9 and mw > -SLACK:
            self.violation_error += penalty * ROUNDING * (roundings + 1)
        if mw > SLACK:
            self.violations[violation] = mw

    def _take(self, node: Node, product: str, mw: float) -> None:
        offer = self.interval.offer(node, product)
        low, high = (offer.start, offer.top) if offer else (0, 0)
        require(low - SLACK <= mw <= high + SLACK, f"{node.name} has {mw:.4f} MW of {product}, not {low} to {high}")
        if offer:
            self.cost += offer.amount(mw) * (-1 if product == "bid" else 1)
            self.cost_error += ROUNDING * max(abs(each.price) for each in offer.blocks)

    def _node(self, node: Node, last: float | None) -> None:
        mw, forecast = self.mw[node.name], self.interval.forecasts.get(node.name, 0)
        held = {reserve: self.held[node.name, reserve] for reserve in RESERVES}
        for reserve in RESERVES:
            self._take(node, reserve, held[reserve])
        raised = mw + sum(held[reserve] for reserve in RAISING)
        if node.kind == "customer":
            require(raised <= SLACK, f"{node.name} gives up more than it takes")
            self._take(node, "bid", max(0, forecast - mw))
            self._exceed(Violation("violation_load", node.name), mw - forecast)
        elif energy := self.interval.offer(node, "energy"):
            self._take(node, "energy", mw)
            require(raised <= energy.top + SLACK and mw - held["Rd"] >= energy.start - SLACK,
                    f"{node.name} has no room for its reserves")
            if energy.ramps and last is not None:
                low, high = reach(energy, last)
                self._exceed(Violation("violation_ramp", node.name, 1), mw + held["Ru"] - high, 6)
                self._exceed(Violation("violation_ramp", node.name, -1), low - mw + held["Rd"], 6)
        else:
            require(-SLACK <= mw <= forecast + SLACK, f"{node.name} has {mw} MW on a forecast of {forecast}")
            self._exceed(Violation(CURTAILMENT[node.price_taker], node.name), forecast - mw)

    def _requirements(self) -> None:
        for region in set(self.market.regions.values()):
            nodes = [each.name for each in self.market.nodes if self.market.regions[each.bus] == region]
            for reserve in RESERVES:
                held = [self.held[node, reserve] for node in nodes]
                short = self.interval.requirements.get((region, reserve), 0) - sum(held)
                require(short >= -SLACK, f"{region} holds {-short:.4f} MW too much {reserve}")
                self._exceed(Violation("violation_reserve", f"{region} {reserve}"), short, sum(map(bool, held)))

    def _network(self) -> None:
        into = dict.fromkeys(self.market.regions, 0.0)
        lost = {row["line"]: float(row["loss_mw"] or 0) for row in self.dispatch.flows}
        for node in self.market.nodes:
            into[node.bus] += self.mw[node.name]
        for name in self.interval.outages:
            require(not self.mw.get(name), f"{name} carries power in its outage")
        for line in self.market.lines_in(self.interval):
            flow = self.mw[line.name]
            require_near(f"the loss of {line.name} at {flow} MW", lost[line.name], loss(line, flow), 3 * ROUNDING)
            self._exceed(Violation("violation_line", line.name, 1 if flow > 0 else -1), abs(flow) - line.limit)
            into[line.start] -= flow + lost[line.name] / 2
            into[line.end] += flow - lost[line.name] / 2
        for link in self.market.links_in(self.interval):
            flow = self.mw[link.name]
            require(-link.reverse_limit <= flow <= link.limit, f"{link.name} is over its limit")
            into[link.start] -= flow
            into[link.end] += flow
        for bus, mw in into.items():
            require_near(f"the balance of {bus}", mw, 0, SLACK)
        require_near("`loss_mw`", self.dispatch.figure("loss_mw"), sum(lost.values()), SLACK)

    def _loop_law(self) -> None:
        lines = self.market.lines_in(self.interval)
        angles = dict.fromkeys(islands(list(self.market.regions), lines).values(), 0.0)
        while len(angles) < len(self.market.regions):
            for line in lines:
                drop = self.mw[line.name] * line.reactance
                if line.start in angles:
                    angles.setdefault(line.end, angles[line.start] - drop)
                elif line.end in angles:
                    angles[line.start] = angles[line.end] + drop
        for line in lines:
            require_near(f"flow x reactance of {line.name}", self.mw[line.name] * line.reactance,
                         angles[line.start] - angles[line.end], 4 * ROUNDING)

    def _contingencies(self) -> None:
        """Takes each listed line out, and solves the flows again. Only a declared violation may overload a line."""
        worst: dict[str, float] = {}
        flows: dict[str, float] = {}
        for aftermath in aftermaths(self.market, self.interval):
            injections: dict[str, float] = defaultdict(float)
            for path in (aftermath.lost, *aftermath.lines):
                injections[path.start] += self.mw[path.name]
                injections[path.end] -= self.mw[path.name]
            after = power_flow(list(self.market.regions), aftermath.lines, injections)
            self.outages += 1
            for line in aftermath.watched:
                flows[f"{line.name} after {aftermath.contingency.name}"] = after[line.name]
                over = abs(after[line.name]) - aftermath.rating(line)
                worst[line.name] = max(over, worst.get(line.name, over))
        declared: dict[str, float] = {}
        for row in self.dispatch.constraints:
            if row["kind"] == "binding-contingency":
                require_near(f"the flow of {row['name']}", float(row["mw"]), flows[row["name"]], SLACK)
            elif row["kind"] == "over-contingency":
                declared[row["name"].split()[0]] = float(row["mw"])
        for name, over in worst.items():
            require_near(f"the declared overload of {name}", declared.get(name, 0), max(0, over), SLACK)
            self._exceed(Violation("violation_contingency", name), over, 4)

    def _ties(self) -> None:
        """Blocks of one price at one bus are equally full, where nothing else holds their plants."""
        bound = {each.subject for each in self.interval.overrides} | {node for (node, _), mw in self.held.items() if mw}
        fills: dict[tuple[str, float], list[tuple[str, float]]] = defaultdict(list)
        for node in self.market.nodes:
            offer = self.interval.offer(node, "energy")
            if offer and node.kind == "generator" and not offer.ramps and node.name not in bound:
                for price in {each.price for each in offer.blocks}:
                    edges = [edge for each in offer.blocks if each.price == price for edge in (each.low, each.high)]
                    fill = (self.mw[node.name] - edges[0]) / (edges[-1] - edges[0])
                    fills[node.bus, price].append((node.name, min(1, max(0, fill))))
        for (_, price), plants in fills.items():
            for (one, fill), (other, its_fill) in combinations(plants, 2):
                require_near(f"the share taken of {one} at {price}, beside {other},", fill, its_fill, SLACK)
                self.ties += 0 < fill < 1
