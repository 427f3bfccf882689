"""One debt and its default interest (WESM Rules 3.14.6, 3.14.12)."""

from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction

from .clock import DAY
from .exact import MONEY, ZERO
from .market import Market
from .records import Run

MARGIN = Fraction(3, 100)
FEES = ("market-fee", "market-fee-vat", "interest")


@dataclass(eq=False)
class Debt:
    market: Market
    member: str
    run: Run
    due: datetime
    principal: Fraction
    # Fees go first and VAT last. So these two, as billed, fix the parts of whatever principal is left.
    billed_vat: Fraction
    billed_trade: Fraction  # energy and VAT
    deferred: bool = False
    interest: Fraction = ZERO  # charged and unpaid
    accrued: Fraction = ZERO  # what had run on principal that was set off, and is not yet charged
    interest_paid: Fraction = ZERO
    charged_to: date | None = None  # the last day for which interest was charged
    late_until: datetime | None = None  # when a part of it last stopped being overdue

    @classmethod
    def billed(cls, market: Market, member: str, run: Run, due: datetime) -> "Debt":
        """A part in the member's favour comes off the energy."""
        amount = -run.totals[member]
        vat, fees = max(run.charged(member, "vat"), ZERO), max(run.charged(member, *FEES), ZERO)
        return cls(market, member, run, due, amount, vat, max(amount - fees, vat))

    @property
    def unpaid(self) -> Fraction:
        return self.principal + self.interest

    @property
    def fees(self) -> Fraction:
        return max(self.principal - self.billed_trade, ZERO)

    @property
    def vat(self) -> Fraction:
        return min(self.principal, self.billed_vat)

    @property
    def spared(self) -> Fraction:
        """The VAT that bears no interest and is not drawn. The day of the run's issue decides."""
        return self.vat if self.market.parameter("vat_in_default", self.run.at.date()) == "no" else ZERO

    @property
    def bearing(self) -> Fraction:
        """The principal that bears interest."""
        return self.principal - self.spared

    @property
    def interest_on_fees(self) -> Fraction:
        return round(self.interest * self.fees / self.bearing, MONEY) if self.fees else ZERO

    def interest_on(self, principal: Fraction, at: datetime) -> Fraction:
        """Both the due date and the day paid count. The rate is that of the day paid, plus 3 points."""
        if at <= self.due or not principal:
            return ZERO
        days = max((at.date() - (self.charged_to or self.due.date() - DAY)).days, 0)
        return round(principal * (self.market.percent("interest_rate", at.date()) + MARGIN) * days / 360, MONEY)

    def running(self, at: datetime) -> Fraction:
        return self.accrued + self.interest_on(self.bearing, at)

    def overdue(self, at: datetime) -> Fraction:
        """The sum that cures it."""
        return self.unpaid + self.running(at) if self.due < at else ZERO

    def charge(self, at: datetime) -> None:
        if at > self.due:
            self.interest, self.accrued = self.interest + self.running(at), ZERO
            self.charged_to, self.late_until = at.date(), at

    def cancel(self, limit: Fraction, at: datetime, charge_at_once: bool = False) -> Fraction:
        """Takes away principal that is not paid, and returns how much. The interest that had run on it stands."""
        part = min(limit, self.principal)
        if part:
            self.accrued += self.interest_on(min(part, self.bearing), at)
            self.principal -= part
            if at > self.due:
                self.late_until = at
            if charge_at_once or not self.principal:
                self.interest, self.accrued = self.interest + self.accrued, ZERO
        return part

    def cancel_interest(self, limit: Fraction) -> Fraction:
        part = min(limit, self.interest)
        self.interest -= part
        return part
