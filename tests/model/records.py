"""The operator's records of money, security and notices, as plain values."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, datetime
from fractions import Fraction
from typing import NamedTuple

from .exact import ZERO


class NotModelled(Exception):
    """The rules, or this model, do not settle the figure. The scenario must avoid the case."""


@dataclass
class Debt:
    member: str
    run: str
    due: datetime
    principal: Fraction
    interest: Fraction = ZERO  # default interest that is charged and unpaid
    charged_to: date | None = None  # the last day for which it was charged


@dataclass
class Receipt:
    member: str
    amount: Fraction
    received: datetime
    left: Fraction  # a prepayment
    paid: list[tuple[Debt, Fraction]] = field(default_factory=list)


@dataclass
class Pool:
    """The money of one final or adjustment."""

    billed: dict[str, Fraction]  # by creditor
    owed: dict[str, Fraction]
    cash: Fraction = ZERO
    interest: Fraction = ZERO  # default interest that is collected and not yet paid out
    advanced: Fraction = ZERO


@dataclass
class Security:
    member: str
    form: str
    amount: Fraction
    first: date
    last: date
    moved: Fraction = ZERO  # interest, less drawdowns and refunds


class Notice(NamedTuple):
    member: str
    kind: str
    amount: Fraction
    due: datetime | None  # 23:59:59.999999 for the end of a day
    cause: str = ""
    issued: datetime = datetime.max
    provided: Fraction = ZERO  # all that the member had paid or posted by then


@dataclass
class Records:
    clock: datetime = datetime.min
    due: dict[str, datetime] = field(default_factory=dict)  # by run
    debts: list[Debt] = field(default_factory=list)
    receipts: dict[str, Receipt] = field(default_factory=dict)
    pools: dict[str, Pool] = field(default_factory=dict)
    securities: dict[str, Security] = field(default_factory=dict)
    drawdowns: dict[str, tuple[str, Fraction]] = field(default_factory=dict)  # reference -> (member, amount)
    exempt: set[str] = field(default_factory=set)
    # member -> (amount for each period, the periods that had a final by then)
    projections: dict[str, tuple[Fraction, list[str]]] = field(default_factory=dict)
    disputed: dict[str, tuple[str, str]] = field(default_factory=dict)  # open dispute -> (account, period)
    defaults: dict[str, list[date]] = field(default_factory=lambda: defaultdict(list))
    notices: list[Notice] = field(default_factory=list)
    met: set[Notice] = field(default_factory=set)
    suspended: dict[str, datetime] = field(default_factory=dict)

    def advance(self, at: datetime) -> None:
        if at < self.clock:
            raise NotModelled(f"money moves at {at}, before the record of {self.clock}")
        self.clock = at
