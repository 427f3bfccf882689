"""The facts and acts that the log holds, as plain values. Their consequences are never recorded."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from typing import ClassVar, NamedTuple

from .exact import ZERO, total

OPERATOR = "OPERATOR"


class Refused(Exception):
    """A rule forbids the command, which then changes nothing."""


class NotModelled(Exception):
    """The rules, or this model, do not settle the figure. The scenario must avoid the case."""


class Party(NamedTuple):
    """Whom a statement is for: an account, on the days that one member held it."""

    account: str
    member: str


Lines = dict[tuple[Party, str], Fraction]  # by party and charge


class Claim(NamedTuple):
    node: str
    ends: list[datetime]
    cost: Fraction
    limit: Fraction | None  # the amount asked for or approved
    decide_by: date | None = None
    approved: date | None = None
    rejected: bool = False


@dataclass(frozen=True, eq=False)
class Event:
    """Two events are never equal, however alike. The subject is a member unless the class says otherwise."""

    TYPE: ClassVar[str]
    at: datetime
    subject: str


@dataclass(frozen=True, eq=False)
class Voiding(Event):
    TYPE = "withdrawal"
    event: Event


@dataclass(frozen=True, eq=False)
class Parameter(Event):
    """The subject is its name."""

    TYPE = "parameter"
    start: date
    value: str


@dataclass(frozen=True, eq=False)
class Holiday(Event):
    """The subject is its date."""

    TYPE = "holiday"


@dataclass(frozen=True, eq=False)
class ClaimStep(Event):
    """The subject is the node."""

    TYPE = "claim-step"
    name: str
    claim: Claim  # as the step leaves it


@dataclass(frozen=True, eq=False)
class Run(Event):
    """The subject is its name."""

    TYPE = "run"
    lines: Lines
    totals: dict[str, Fraction]  # the net of each member's statements; positive is paid to it
    due: datetime  # as printed
    payout: date

    @property
    def period(self) -> str:
        return self.subject[:7]

    @property
    def kind(self) -> str:
        """`P`, `F` or `A`."""
        return self.subject[8:].removeprefix("R")[0]

    @property
    def market(self) -> str:
        return "reserve" if self.subject[8] == "R" else "energy"

    @property
    def pool(self) -> tuple[str, str]:
        """Each market of a period has its own runs and money."""
        return self.period, self.market

    def charged(self, member: str, *charges: str) -> Fraction:
        """What the member pays on these lines. It is negative if they are in its favour."""
        return -total(amount for (party, charge), amount in self.lines.items()
                      if party.member == member and charge in charges)


@dataclass(frozen=True, eq=False)
class DisputeStep(Event):
    """The subject is the account."""

    TYPE = "dispute-step"
    name: str
    run: Run
    resolved: bool


@dataclass(frozen=True, eq=False)
class Receipt(Event):
    """It counts from `at`, when the money came."""

    TYPE = "payment"
    reference: str
    amount: Fraction
    entered: datetime


@dataclass(frozen=True, eq=False)
class Reversal(Event):
    TYPE = "reversal"
    receipt: Receipt


@dataclass(frozen=True, eq=False)
class Transfer(Event):
    """An act that counts once for each reference."""

    reference: str
    amount: Fraction


@dataclass(frozen=True, eq=False)
class Refund(Transfer):
    TYPE = "refund"


@dataclass(frozen=True, eq=False)
class Funds(Transfer):
    """The subject is the run's name."""

    TYPE = "funds"
    run: Run


@dataclass(frozen=True, eq=False)
class Waiver(Transfer):
    TYPE = "waiver"
    run: Run


@dataclass(frozen=True, eq=False)
class WriteOff(Transfer):
    TYPE = "write-off"
    run: Run


@dataclass(frozen=True, eq=False)
class SecurityMove(Transfer):
    TYPE = "security-move"
    security: str
    move: str  # `interest`, `draw`, `restore` or `refund`
    contingent: bool = False  # a drawdown that may also take what is not yet due

    @property
    def change(self) -> Fraction:
        return self.amount if self.move in ("interest", "restore") else -self.amount


@dataclass(frozen=True, eq=False)
class Share(Event):
    """A member's part of one payout. As such it was held, and no step can name it."""

    TYPE = "held-share"
    run: Run
    batch: int  # the same for all parts of the payout
    principal: Fraction


@dataclass(frozen=True, eq=False)
class Payout(Share):
    """A share that was paid."""

    TYPE = "payout"
    interest: Fraction
    funds: Fraction
    applied: Fraction  # the part that paid the member's own debts, and did not go to the bank


@dataclass(frozen=True, eq=False)
class PayoutReturn(Event):
    TYPE = "payout-return"
    payout: Payout


@dataclass(frozen=True, eq=False)
class Hold(Event):
    TYPE = "hold"
    held: bool


@dataclass(frozen=True, eq=False)
class Deferral(Event):
    TYPE = "deferral"
    run: Run
    dues: tuple[datetime, ...]
    waives_interest: bool


@dataclass(frozen=True, eq=False)
class Security(Event):
    """The subject is its id. It replaces the terms of an earlier one from `at`, when it was imported."""

    TYPE = "security"
    member: str
    form: str
    amount: Fraction
    first: date
    last: date


@dataclass(frozen=True, eq=False)
class Ruling(Event):
    TYPE = "member-ruling"
    ruling: str  # `exempt` or `project`
    amount: Fraction = ZERO


@dataclass(frozen=True, eq=False)
class Departure(Event):
    TYPE = "member-ruling"
    day: date  # from which it has left


@dataclass(frozen=True, eq=False)
class Return(Event):
    TYPE = "member-ruling"


class Overdue(NamedTuple):
    """The debt that a default notice is about."""

    run: Run
    due: datetime


@dataclass(frozen=True, eq=False)
class Notice(Event):
    """Its cause is a debt, a year of assessment, a drawdown, the notice that it follows from, or nothing."""

    TYPE = "notice"
    kind: str
    amount: Fraction | None  # where a rule fixes it
    due: datetime | None  # as printed; 23:59:59.999999 for the end of a day
    cause: Overdue | int | Event | None = None


@dataclass(frozen=True, eq=False)
class LateReceipt(Event):
    TYPE = "late-receipt"
    notice: Notice


@dataclass(frozen=True, eq=False)
class Extension(Event):
    TYPE = "extension"
    notice: Notice
    to: datetime
