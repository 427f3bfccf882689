"""Maximum exposure, trading limit, actual exposure and shortfall (WESM Rules 3.15.4, 3.15.9, 3.15.10)."""

from datetime import date, datetime
from fractions import Fraction
from functools import cached_property

from .books import Books
from .clock import DAY, period_days, working_days_after
from .exact import MONEY, ZERO, total
from .market import Market
from .membership import Membership
from .records import DisputeStep, LateReceipt, Notice, Ruling, Run, Security, SecurityMove
from .view import View

FACTOR = Fraction(35, 30)


def received(market: Market, notice: Notice) -> datetime:
    return max([notice.at, *(late.at for late in market.log.of(LateReceipt) if late.notice is notice)])


class Position:
    """One member at one moment."""

    def __init__(self, view: View, member: str) -> None:
        self.view, self.member, self.day = view, member, view.at.date()
        self.rulings = [ruling for ruling in view.of(Ruling) if ruling.subject == member]
        self.exempt = any(ruling.ruling == "exempt" for ruling in self.rulings)
        self.membership = Membership(view.events, member)
        self.needs_security = not self.exempt and not self.membership.has_left(self.day)
        self.notice_days = int(view.market.parameter("exposure_notice_days", self.day))
        self.finals = {run.period: run for run in view.of(Run) if run.kind == "F"}
        self.securities = {each.subject: each for each in view.of(Security) if each.member == member}
        self.moves = [move for move in view.of(SecurityMove) if move.subject == member]

    @cached_property
    def books(self) -> Books:
        return Books(self.view)

    def payable(self, period: str) -> Fraction:
        """On both markets' finals and adjustments, without their interest."""
        return -total(run.totals.get(self.member, ZERO) + run.charged(self.member, "interest")
                      for run in self.view.of(Run) if run.period == period and run.kind != "P")

    def eligible(self, period: str) -> bool:
        disputes = {step.name: step for step in self.view.of(DisputeStep)}.values()
        return self.payable(period) >= 0 and not any(
            (step.subject, self.member) == party for step in disputes if not step.resolved and step.run.period == period
            for party, _ in step.run.lines)

    def counted_periods(self, year: int) -> list[str]:
        """April to September of the year before. The latest earlier eligible period as long stands in for another."""
        counted = []
        for period in self.finals:
            if f"{year - 1}-04" <= period <= f"{year - 1}-09":
                counted += [other for other in sorted(self.finals) if other <= period
                            and len(period_days(other)) == len(period_days(period)) and self.eligible(other)][-1:]
        return counted

    def maximum_exposure(self, year: int) -> Fraction:
        """A member can ask at any time to be assessed on a projection (3.15.4.1), which lasts until an assessment."""
        amounts = [self.payable(period) for period in self.counted_periods(year)]
        september = self.finals.get(f"{year - 1}-09")
        for projection in [ruling for ruling in self.rulings if ruling.ruling == "project"][-1:]:
            if not amounts or september is None or september.at <= projection.at:
                amounts = [projection.amount]
        return round(total(amounts) / max(len(amounts), 1) * FACTOR, MONEY)

    def assessed_years(self) -> list[int]:
        return [year for year in (self.day.year, self.day.year + 1) if f"{year - 1}-09" in self.finals]

    def assessments(self, year: int) -> list[Notice]:
        return [notice for notice in self.view.of(Notice)
                if (notice.subject, notice.kind, notice.cause) == (self.member, "assessment", year)]

    def exposure_in_effect(self, year: int) -> Fraction:
        """3.15.4.2: a rise can wait for notice. A year's first assessment does not wait, and nor does a fall."""
        told = self.assessments(year) if self.notice_days else []
        in_effect = told[:1] + [notice for notice in told[1:]
                                if received(self.view.market, notice).date() + self.notice_days * DAY <= self.day]
        return min([self.maximum_exposure(year), *(notice.amount or ZERO for notice in in_effect[-1:])])

    @cached_property
    def required(self) -> Fraction:
        """The greater of this year's and any assessed next year's maximum exposure."""
        years = {self.day.year, *self.assessed_years()}
        return max(map(self.exposure_in_effect, years)) if self.needs_security else ZERO

    def value(self, name: str) -> Fraction:
        return self.securities[name].amount + total(move.change for move in self.moves if move.security == name)

    def valid(self, day: date) -> list[Security]:
        return [security for security in self.securities.values() if security.first <= day <= security.last]

    def cover(self, day: date) -> Fraction:
        """All valid security, which must reach the maximum exposure (3.15.4.3)."""
        return total(self.value(security.subject) for security in self.valid(day))

    def lacking(self, day: date | None = None) -> Fraction:
        return max(self.required - self.cover(day or self.day), ZERO)

    def lacking_after_expiry(self) -> Fraction:
        """3.15.5.1."""
        horizon = working_days_after(self.day, 10, self.view.market.holidays)
        return max((self.lacking(each.last + DAY) for each in self.valid(self.day) if each.last < horizon),
                   default=ZERO)

    def needlessly_drawn(self) -> Fraction:
        """What drawdowns that prove too large have left as a prepayment, and is not yet restored."""
        drawn = total(self.books.excess.get(move, ZERO) for move in self.moves if move.move == "draw")
        restored = total(move.amount for move in self.moves if move.move == "restore")
        return max(min(drawn - restored, self.books.prepaid[self.member]), ZERO)

    def top_up(self) -> Fraction:
        return max(self.lacking() - self.needlessly_drawn(), ZERO) if self.lacking() else ZERO

    def trading_limit(self) -> Fraction:
        return total(self.value(security.subject) for security in self.valid(self.day) if security.form != "other")

    def actual_exposure(self) -> Fraction:
        preliminary = total(debt.principal for debt in self.books.foreseen(self.member))
        return max(self.books.owes(self.member) + preliminary - self.books.prepaid[self.member], ZERO)

    def shortfall(self) -> Fraction:
        return ZERO if self.exempt else max(self.actual_exposure() - self.trading_limit(), ZERO)
