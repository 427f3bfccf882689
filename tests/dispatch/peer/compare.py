"""Compares the dispatch of one interval with the model's optimum."""

from collections import Counter

from .audit import ROUNDING, SLACK, Audit, require, require_near
from .grid import islands
from .linear import Solution
from .market import PRICE_CAP, PRICE_FLOOR, Interval, Market
from .model import Model
from .physics import piece_at
from .program import Difference, Dispatch

PRICE_TOLERANCE = 0.001
WASTE = 1e-6  # MW
STEEPEST_RAMP = 4  # The ratio of two rates, by which the rounding of a last schedule can grow.


def optimum(model: Model) -> Solution:
    solution = model.programme.solve()
    if solution is None:
        raise Difference("the model has no feasible dispatch near the program's flows")
    return solution


def cost_tolerance(model: Model, solution: Solution) -> float:
    ramps = sum(abs(solution.limit_prices[row]) for row in model.ramp_rows)
    return 0.02 + 1e-8 * abs(solution.cost) + STEEPEST_RAMP * ROUNDING * ramps


def compare_prices(model: Model, dispatch: Dispatch, again: bool = False) -> Counter[str]:
    """A price lies between the cost of the last MW and that of the next, which are mostly the same."""
    buses = {each.name: each.bus for each in model.market.nodes}
    prices = {(buses[row["node"]], model.balances[buses[row["node"]]], float(row["price"])) for row in dispatch.nodes}
    for row in dispatch.reserves:
        if (key := (row["region"], row["reserve"])) in model.requirements:
            prices.add((" ".join(key), model.requirements[key], float(row["price"])))
    require(len(prices) == len(set(buses.values())) + len(model.requirements), "a price is missing, or there are two")
    counts = Counter[str]()
    for name, equation, price in sorted(prices):
        low, high = model.price_range(equation)
        if again and (low < PRICE_FLOOR or high > PRICE_CAP):
            continue
        if again and {"load-shed", "curtailed"} <= {row["kind"] for row in dispatch.constraints} and price < low:
            continue  # A system that sheds load is priced on its last MW, also where it curtails.
        require(low - PRICE_TOLERANCE <= price <= high + PRICE_TOLERANCE,
                f"the price of {name} is {price:.4f}, but the last MW costs {low:.4f} and the next {high:.4f}")
        if high - low <= PRICE_TOLERANCE:
            counts["re-run prices" if again else "unique prices" if name in model.balances else "reserve prices"] += 1
    return counts


def compare(market: Market, interval: Interval, last: dict[str, float], dispatch: Dispatch) -> Counter[str]:
    """Raises a Difference, or counts the kinds of case that the interval holds."""
    audit, counts = Audit(market, interval, last, dispatch), Counter[str]()
    total, flows = dispatch.figure("cost") + dispatch.figure("violation_cost"), dispatch.carried()
    lines = market.lines_in(interval)
    smooth = all(piece_at(each, flows[each.name] - 0.1) == piece_at(each, flows[each.name] + 0.1)
                 for each in lines if each.resistance)  # No flow is at a corner of its loss curve.
    model = Model(market, interval, last)
    solution, priced = optimum(model), True
    if model.waste(solution) > WASTE and total > solution.cost + cost_tolerance(model, solution):
        # Waste makes that optimum only a lower bound. The dispatch must still be the best on its own chords.
        counts["bounded from below"] = 1
        model = Model(market, interval, last, flows)
        solution = optimum(model)
        priced = smooth
    require_near("cost + violation_cost", total, solution.cost, cost_tolerance(model, solution))
    if audit.violations:
        require(dispatch.figure("violations") > 0, f"no violation is reported of {list(audit.violations)}")
    if model.violated(solution) < 1e-9:
        require(dispatch.figure("violations") == 0, "a violation is reported where none is needed")
        if priced:
            counts += compare_prices(model, dispatch)
    elif audit.violations and smooth and not counts["bounded from below"]:
        again = Model(market, interval, last, violations=audit.violations)
        rerun = again.programme.solve()  # There is none where no offer can answer the relaxation.
        if rerun and again.waste(rerun) < WASTE and again.violated(rerun) < 1e-9:
            counts += compare_prices(again, dispatch, again=True)
    pieces = len(set(islands(list(market.regions), lines).values()))
    counts.update({
        "intervals": 1,
        "with losses": dispatch.figure("loss_mw") > 0,
        "with binding lines": any(abs(flows[each.name]) > each.limit - SLACK for each in lines),
        "with binding ramps": any(abs(solution.limit_prices[row]) > PRICE_TOLERANCE for row in model.ramp_rows),
        "with reserves priced above zero": any(float(row["price"]) > 0 for row in dispatch.reserves),
        "with overriding constraints": bool(interval.overrides),
        "with islands": pieces > len(set(islands(list(market.regions), market.lines).values())),
        "with violations": bool(audit.violations),
        "outages studied": audit.outages,
        "outages passed over": len(market.contingencies) - audit.outages,
        "with binding contingencies": any(row["kind"] == "binding-contingency" for row in dispatch.constraints),
        "shared ties": audit.ties})
    counts.update({each.parameter for each in audit.violations})
    return counts
