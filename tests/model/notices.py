"""Which notices are due (WESM Rules 3.14.11, 3.15.4 to 3.15.11)."""

from collections.abc import Iterator
from fractions import Fraction

from .clock import DAY, months_after
from .demands import IN_WORKING_DAYS, demands, provisions, three_working_days
from .exact import ZERO, total
from .prudential import Position
from .records import Event, Notice, Overdue, Refused, SecurityMove
from .view import View, view_on


class Standing:
    """One member at one moment, with the notices that it has had."""

    def __init__(self, view: View, member: str) -> None:
        self.view, self.member, self.at = view, member, view.at
        self.position = Position(view, member)
        self.issued = [notice for notice in view.of(Notice) if notice.subject == member]
        self.demands = demands(view, member)
        self.unmet = [demand for demand in self.demands if demand.met is None]
        self.suspension = self.position.membership.suspension

    def notice(self, kind: str, amount: Fraction | None, cause: Overdue | int | Event | None = None) -> Notice:
        due = None
        if kind == "default":
            due = self.at + DAY
        elif kind == "suspension":
            due = self.at
        elif kind in IN_WORKING_DAYS:
            due = three_working_days(self.view.market, self.at)
        return Notice(self.at, self.member, kind, amount, due, cause)

    def asked(self, kind: str) -> Fraction:
        return total(demand.rest for demand in self.unmet if demand.notice.kind == kind)

    def newly_due(self) -> list[Notice]:
        if self.position.membership.deregistration:
            return []
        defaults = [] if self.suspension else list(self.defaults())
        return [*self.announcements(), *self.calls(), *defaults, *self.sanctions()]

    def announcements(self) -> Iterator[Notice]:
        told = {notice.cause: notice.amount for notice in self.issued if notice.kind in ("drawdown", "assessment")}
        for move in self.position.moves:
            if move.move == "draw" and move not in told:
                yield self.notice("drawdown", move.amount, move)
        for year in self.years_to_confirm() if self.position.needs_security else []:
            if told.get(year) != self.position.maximum_exposure(year):
                yield self.notice("assessment", self.position.maximum_exposure(year), year)

    def years_to_confirm(self) -> list[int]:
        """Where a rise waits for notice, the current year needs a first assessment to rise from."""
        position, year = self.position, self.at.year
        current = position.assessments(year) or position.notice_days and position.maximum_exposure(year)
        return sorted({*position.assessed_years(), *([year] if current else [])})

    def calls(self) -> Iterator[Notice]:
        if (uncalled := self.position.shortfall() - self.asked("margin-call")) > 0:
            yield self.notice("margin-call", uncalled)
        if self.asked("replacement"):
            return
        if expiring := self.position.lacking_after_expiry():
            yield self.notice("replacement", expiring)
        elif (lacking := self.position.top_up() - self.asked("top-up")) > 0:
            drawdown, caused = self.lack_from_drawdowns()
            caused -= total(each.rest for each in self.unmet if isinstance(each.notice.cause, SecurityMove))
            caused = min(max(caused, ZERO), lacking)
            if caused:
                yield self.notice("top-up", caused, drawdown)
            if lacking > caused:
                yield self.notice("top-up", lacking - caused)

    def lack_from_drawdowns(self) -> tuple[Event | None, Fraction]:
        """3.15.6.2: what drawdowns took of the security needed at their time, less what has been put up since."""
        latest, caused = None, ZERO
        provided = dict(provisions(self.view, self.member, "top-up"))
        for event in self.view.events:
            if isinstance(event, SecurityMove) and event.subject == self.member and event.move == "draw":
                needed = event.amount - self.position.books.excess[event]
                lacking = Position(view_on(self.view.market, event.at), self.member).top_up()
                latest, caused = event, caused + min(needed, lacking)
            caused = max(caused - provided.get(event, ZERO), ZERO)
        return latest, caused

    def defaults(self) -> Iterator[Notice]:
        noticed = [demand.notice.cause for demand in self.unmet if demand.notice.kind == "default"]
        debts = self.position.books.debts(self.member)
        for cause in dict.fromkeys(Overdue(debt.run, debt.due) for debt in debts):
            cure = total(debt.overdue(self.at) for debt in debts if (debt.run, debt.due) == cause)
            if cure and cause not in noticed:
                yield self.notice("default", cure, cause)
        for demand in self.unmet:
            if demand.was_missed(self.at) and brings_default(demand.notice) and demand.notice not in noticed:
                yield self.notice("default", demand.rest, demand.notice)

    def missed(self) -> list[Notice]:
        return [demand.notice for demand in self.unmet if demand.was_missed(self.at)]

    def sanctions(self) -> Iterator[Notice]:
        """Deregistration is never due by itself, nor is the revocation of what the operator decided on its own."""
        if self.suspension is None:
            for notice in [notice for notice in self.missed() if not brings_default(notice)][:1]:
                yield self.notice("suspension", self.position.actual_exposure(), notice)
        elif self.suspension.cause and self.is_revocable() and not [*self.unmet, *self.calls(), *self.defaults()]:
            yield self.notice("revocation", None, self.suspension)

    def is_revocable(self) -> bool:
        """3.15.8.2."""
        return self.suspension is not None and self.at.date() <= months_after(self.suspension.at.date(), 1)

    def decision(self, verb: str) -> Notice:
        """The operator's own `suspend`, `revoke` or `deregister`."""
        if verb == "suspend" and self.suspension is None:
            return self.notice("suspension", self.position.actual_exposure())
        if verb == "revoke" and self.is_revocable() or verb == "deregister" and self.suspension:
            return self.notice("revocation" if verb == "revoke" else "deregistration", None, self.suspension)
        raise Refused(f"cannot {verb} {self.member}")


def brings_default(missed: Notice) -> bool:
    """A top-up that no drawdown caused (3.15.4.1). Any other demand that is missed brings suspension."""
    return missed.kind == "top-up" and missed.cause is None
