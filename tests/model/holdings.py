"""What a period's statements hold, and the sales and purchases that this leaves to be taxed."""

from collections import defaultdict
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from .records import Party

ByParty = dict[Party, Fraction]


class Part(NamedTuple):
    """One figure of one order's hold on one party."""

    order: str
    party: Party
    what: str  # `amount`; `sales`; or `charged`, for other charges that `payer` pays to the party
    payer: Party | None = None


Held = dict[Part, Fraction]  # with the signs of the line `held`


@dataclass(frozen=True)
class Holding:
    """A period's sales and its net pooled trading as they were settled, and all that is held of them."""

    period: str
    sales: ByParty = field(default_factory=dict)
    net: ByParty = field(default_factory=dict)
    held: Held = field(default_factory=dict)


def pooled(held: Held) -> ByParty:
    """What holds add to each party's pooled trading. Other charges are outside the pool."""
    sums: ByParty = defaultdict(Fraction)
    for part, amount in held.items():
        if part.what == "amount":
            sums[part.party] += amount
        elif part.payer:
            sums[part.party] -= amount
            sums[part.payer] += amount
    return sums


def sides(holding: Holding, unbilled: Held) -> tuple[ByParty, ByParty]:
    """The size of each party's sales and of its purchases. One that would be negative goes to the other side."""
    sales, purchases, moved = {}, {}, pooled(unbilled)
    for party in sorted({*holding.net, *moved}):
        net = holding.net.get(party, Fraction(0)) + moved[party]
        sold = holding.sales.get(party, Fraction(0)) + sum(
            amount for part, amount in unbilled.items() if (part.party, part.what) == (party, "sales"))
        sold = max(sold, net, Fraction(0))
        if sold:
            sales[party] = sold
        if sold != net:
            purchases[party] = sold - net
    return sales, purchases
