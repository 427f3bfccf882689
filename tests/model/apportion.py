"""Every way to spread purchases over sales in whole centavos that the rules allow."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from math import ceil, floor

from .exact import total
from .records import Party

Cells = dict[tuple[Party, Party], Fraction]  # by seller and buyer


def spreads(sales: dict[Party, Fraction], purchases: dict[Party, Fraction]) -> Iterator[Cells]:
    """Each cell is its exact value rounded up or down, and every row and column keeps its total."""
    whole = total(sales.values())
    assert whole == total(purchases.values()), "sales must equal purchases"
    columns = [splits(bought, [bought * sold / whole for sold in sales.values()]) for bought in purchases.values()]
    for choice in product(*columns):
        if [total(row) for row in zip(*choice)] == list(sales.values()):
            yield {(seller, buyer): amount
                   for buyer, column in zip(purchases, choice) for seller, amount in zip(sales, column)}


def splits(amount: Fraction, exact: list[Fraction]) -> list[tuple[Fraction, ...]]:
    neighbours = [{Fraction(floor(share * 100), 100), Fraction(ceil(share * 100), 100)} for share in exact]
    return [shares for shares in product(*neighbours) if total(shares) == amount]
