"""A linear programme that is built a row at a time, and solved by HiGHS."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from scipy.optimize import linprog  # type: ignore[import]
from scipy.sparse import csr_matrix  # type: ignore[import]

Terms = list[tuple[int, float]]  # Variables and their coefficients.
INFEASIBLE = 2


def scaled(terms: Terms, factor: float) -> Terms:
    return [(variable, factor * coefficient) for variable, coefficient in terms]


@dataclass(frozen=True)
class Solution:
    cost: float
    values: list[float]
    equation_prices: list[float]
    limit_prices: list[float]

    def value(self, terms: Terms) -> float:
        return sum(coefficient * self.values[variable] for variable, coefficient in terms)


class Programme:
    """Nothing may be added once it has been solved."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.bounds: list[tuple[float, float]] = []
        self.equations: list[tuple[Terms, float]] = []
        self.limits: list[tuple[Terms, float]] = []

    def variable(self, cost: float = 0, low: float = 0, high: float = math.inf) -> Terms:
        self.costs.append(cost)
        self.bounds.append((low, high))
        return [(len(self.costs) - 1, 1)]

    def equal(self, terms: Terms, value: float) -> int:
        self.equations.append((terms, value))
        return len(self.equations) - 1

    def at_most(self, terms: Terms, value: float) -> int:
        self.limits.append((terms, value))
        return len(self.limits) - 1

    def solve(self, equation: int = 0, more: float = 0) -> Solution | None:
        """The optimum with `more` on the right of one equation, or None if that is infeasible."""
        sides = [value for _, value in self.equations]
        sides[equation] += more
        limits, equations = self._matrices
        found = linprog(self.costs, limits, [value for _, value in self.limits], equations, sides, self.bounds,
                        method="highs", options={"presolve": False})
        if found.status == INFEASIBLE:
            return None
        if not found.success:
            raise ArithmeticError(f"HiGHS failed: {found.message}")
        return Solution(found.fun, found.x.tolist(), found.eqlin.marginals.tolist(), found.ineqlin.marginals.tolist())

    @cached_property
    def _matrices(self) -> list[Any]:
        matrices = []
        for rows in (self.limits, self.equations):
            cells = [(row, *term) for row, (terms, _) in enumerate(rows) for term in terms]
            numbers, variables, coefficients = zip(*cells)
            matrices.append(csr_matrix((coefficients, (numbers, variables)), shape=(len(rows), len(self.costs))))
        return matrices
