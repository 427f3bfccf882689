"""Maximum exposure, trading limit, actual exposure and shortfall (WESM Rules 3.15.4, 3.15.9, 3.15.10)."""

from datetime import date
from fractions import Fraction
from functools import cached_property

from .books import Books
from .clock import DAY, period_days, working_days_after
from .exact import MONEY, ZERO, total
from .records import DisputeStep, Ruling, Run, Security, SecurityMove
from .view import View

FACTOR = Fraction(35, 30)


class Position:
    """One member at one moment."""

    def __init__(self, view: View, member: str) -> None:
        self.view, self.member, self.day = view, member, view.at.date()
        self.rulings = [ruling for ruling in view.of(Ruling) if ruling.subject == member]
        self.exempt = any(ruling.ruling == "exempt" for ruling in self.rulings)
        self.finals = {run.period: run for run in view.of(Run) if run.kind == "F"}
        self.securities = {each.subject: each for each in view.of(Security) if each.member == member}
        self.moves = [move for move in view.of(SecurityMove) if move.subject == member]

    @cached_property
    def books(self) -> Books:
        return Books(self.view)

    def payable(self, period: str) -> Fraction:
        """On both markets' finals and adjustments, without their interest."""
        return -total(run.totals.get(self.member, ZERO) - self.interest(run)
                      for run in self.view.of(Run) if run.period == period and run.kind != "P")

    def interest(self, run: Run) -> Fraction:
        return total(amount for (party, charge), amount in run.lines.items()
                     if charge == "interest" and party.member == self.member)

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

    @cached_property
    def required(self) -> Fraction:
        """The greater of this year's and any assessed next year's maximum exposure."""
        return ZERO if self.exempt else max(map(self.maximum_exposure, {self.day.year, *self.assessed_years()}))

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
        latest = {run.pool: run for run in self.view.of(Run) if run.pool not in self.books.pools}
        preliminary = total(max(-run.totals.get(self.member, ZERO), ZERO) for run in latest.values())
        return self.books.owes(self.member) + preliminary - self.books.prepaid[self.member]

    def shortfall(self) -> Fraction:
        return ZERO if self.exempt else max(self.actual_exposure() - self.trading_limit(), ZERO)
