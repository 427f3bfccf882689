"""Exact numbers: parsing, half-even rounding, sharing out and printing."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from math import floor, trunc
from typing import TypeVar

Name = TypeVar("Name", bound=str | tuple[str, str])

ZERO = Fraction(0)
MONEY, PRICE, MW, MWH = 2, 4, 4, 9  # decimal places


@cache
def number(text: str, places: int) -> Fraction:
    """A decimal cell, rounded to its unit's places. A blank cell is zero."""
    return round(Fraction(text or "0"), places)


def total(values: Iterable[Fraction]) -> Fraction:
    return sum(values, ZERO)


def show(value: Fraction, places: int) -> str:
    whole, part = divmod(abs(round(value * 10**places)), 10**places)
    return f"{'-' if value < 0 else ''}{whole}.{part:0{places}d}"


def mean_price(weighted: list[tuple[Fraction, Fraction]]) -> Fraction:
    """The mean of (price, weight) pairs as a published price; the simple mean where every weight is zero."""
    weight = total(w for _, w in weighted)
    if weight == 0:
        return round(total(p for p, _ in weighted) / len(weighted), PRICE)
    return round(total(p * w for p, w in weighted) / weight, PRICE)


def pro_rata(amount: Fraction, weights: Mapping[Name, Fraction]) -> dict[Name, Fraction]:
    """Exact shares for the names with a positive weight; empty if there is none."""
    positive = {name: weight for name, weight in weights.items() if weight > 0}
    whole = total(positive.values())
    return {name: amount * weight / whole for name, weight in positive.items()}


def largest_remainder(amount: Fraction, weights: Mapping[Name, Fraction], places: int) -> dict[Name, Fraction]:
    """Rounded shares that keep the total, ties by name. A negative amount is shared as its size is."""
    unit = Fraction(-1 if amount < 0 else 1, 10**places)
    exact = pro_rata(amount / unit, weights)
    units = {name: floor(share) for name, share in exact.items()}
    spare = int(amount / unit) - sum(units.values())
    for name in sorted(exact, key=lambda n: (units[n] - exact[n], n))[:spare]:
        units[name] += 1
    return {name: count * unit for name, count in units.items()}


def split_evenly(amount: Fraction, parts: int, places: int) -> list[Fraction]:
    """Equal parts truncated toward zero, the last taking the rest."""
    part = Fraction(trunc(amount / parts * 10**places), 10**places)
    return [part] * (parts - 1) + [amount - part * (parts - 1)]


def split_energy(mwh: Fraction, parts: int) -> list[Fraction]:
    return split_evenly(mwh, parts, MWH)
