"""What one settlement region looks like in one dispatch interval."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from .market import Contract, Node, Price
from .records import Refused


class Snapshot(NamedTuple):
    """It holds no time, so equal snapshots settle to equal amounts."""

    nodes: dict[str, Node]
    prices: dict[str, Price]
    quantities: dict[str, Fraction]
    contracts: list[Contract]
    differential: dict[str, Fraction]  # `administered-differential` by account

    def price(self, name: str) -> Fraction:
        if name not in self.prices:
            raise Refused(f"{name} has no price")
        return self.prices[name].value

    def customers(self) -> set[str]:
        return {name for name, node in self.nodes.items() if node.kind == "customer"}

    def withdrawals(self, names: Iterable[str]) -> dict[str, Fraction]:
        """By account, the size of the negative quantities among these nodes."""
        result: dict[str, Fraction] = defaultdict(Fraction)
        for name in names:
            if self.quantities[name] < 0:
                result[self.nodes[name].account] -= self.quantities[name]
        return result
