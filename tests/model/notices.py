"""Which notices are due, and which issued ones are unmet (WESM Rules 3.14.11, 3.15.4 to 3.15.11)."""

from collections.abc import Iterator
from datetime import datetime, time
from fractions import Fraction

from .clock import DAY, months_after, working_days_after
from .debts import debts_of, overdue
from .exact import ZERO, total
from .market import Market
from .prudential import actual_exposure, cover, finals, maximum_exposure, shortfall, valid_securities
from .records import Notice


class Standing:
    """One member at one moment."""

    def __init__(self, market: Market, member: str, at: datetime) -> None:
        self.market, self.member, self.at = market, member, at
        self.issued = [notice for notice in market.records.notices if notice.member == member]
        self.assessed = [int(period[:4]) + 1 for period in finals(market) if period.endswith("-09")]
        self.exempt = member in market.records.exempt
        years = {at.year, at.year + 1} if at.year + 1 in self.assessed else {at.year}
        self.required = ZERO if self.exempt else max(maximum_exposure(market, member, year) for year in years)

    def provided(self) -> Fraction:
        """All security posted and money paid so far. A drawdown only turns the one into the other."""
        records = self.market.records
        return (total(each.amount + each.moved for each in records.securities.values() if each.member == self.member)
                + total(each.amount for each in records.receipts.values() if each.member == self.member))

    def lacking(self, days_ahead: int = 0) -> Fraction:
        return max(self.required - cover(self.market, self.member, self.at.date() + days_ahead * DAY), ZERO)

    def lacking_after_expiry(self) -> Fraction:
        day = self.at.date()
        horizon = working_days_after(day, 10, self.market.holidays)
        return max((self.lacking((security.last - day).days + 1)
                    for security in valid_securities(self.market, self.member, day) if security.last < horizon),
                   default=ZERO)

    def outstanding(self, notice: Notice) -> Fraction:
        """What the member has still to do about a notice."""
        match notice.kind, notice.cause:
            case "margin-call", _:
                rest = max(notice.amount - (self.provided() - notice.provided), ZERO)
                return min(rest, shortfall(self.market, self.member, self.at.date()))
            case "default", "debt":
                return overdue(self.market, self.member, self.at)
            case "default" | "top-up", _:
                return self.lacking()
            case "replacement", _:
                return max(self.lacking(), self.lacking_after_expiry())
        return ZERO

    def unmet(self) -> list[Notice]:
        return [notice for notice in self.issued if notice not in self.market.records.met and self.outstanding(notice)]

    def notice(self, kind: str, amount: Fraction, cause: str = "") -> Notice:
        due = None
        if kind == "default":
            due = self.at + DAY
        elif kind == "suspension":
            due = self.at
        elif kind in ("margin-call", "top-up", "replacement"):
            due = datetime.combine(working_days_after(self.at.date(), 3, self.market.holidays), time.max)
        return Notice(self.member, kind, amount, due, cause, self.at, self.provided())

    def announcements(self) -> Iterator[Notice]:
        told = {(notice.kind, notice.cause) for notice in self.issued}
        for reference, (member, amount) in self.market.records.drawdowns.items():
            if member == self.member and ("drawdown", reference) not in told:
                yield self.notice("drawdown", amount, reference)
        for year in self.assessed:
            if not self.exempt and ("assessment", str(year)) not in told:
                yield self.notice("assessment", maximum_exposure(self.market, self.member, year), str(year))

    def demands(self) -> Iterator[Notice]:
        unmet = self.unmet()
        kinds = {notice.kind for notice in unmet}
        called = total(self.outstanding(notice) for notice in unmet if notice.kind == "margin-call")
        if (uncalled := shortfall(self.market, self.member, self.at.date()) - called) > 0:
            yield self.notice("margin-call", uncalled)
        if (late := overdue(self.market, self.member, self.at)) and "default" not in kinds:
            yield self.notice("default", late, "debt")
        if self.lacking() and "top-up" not in kinds:
            drawn = any(notice.kind == "drawdown" for notice in self.announcements())
            yield self.notice("top-up", self.lacking(), "drawdown" if drawn else "assessment")
        if self.lacking_after_expiry() and "replacement" not in kinds:
            yield self.notice("replacement", self.lacking_after_expiry())

    def sanctions(self) -> Iterator[Notice]:
        unmet = self.unmet()
        missed = {notice.cause for notice in unmet if notice.due and notice.due < self.at}
        since = self.market.records.suspended.get(self.member)
        if "assessment" in missed and all(notice.cause != "top-up" for notice in unmet):
            yield self.notice("default", self.lacking(), "top-up")
        if since is None:
            if missed - {"assessment"}:
                yield self.notice("suspension", actual_exposure(self.market, self.member))
        elif self.at.date() > months_after(since.date(), 1):
            if all(notice.kind != "deregistration" for notice in self.issued):
                yield self.notice("deregistration", ZERO)
        elif not unmet and not list(self.demands()):
            yield self.notice("revocation", ZERO)


def standings(market: Market, at: datetime) -> list[Standing]:
    return [Standing(market, member, at) for member in sorted(set(market.members.values()))]


def close_met(market: Market, at: datetime) -> None:
    """A notice that is once met stays met."""
    for each in standings(market, at) if market.records.notices else []:
        market.records.met |= set(each.issued) - set(each.unmet())


def still_unmet(market: Market, at: datetime) -> list[Notice]:
    return [notice for each in standings(market, at) for notice in each.unmet()]


def newly_due(market: Market, at: datetime) -> list[Notice]:
    return [notice for each in standings(market, at)
            for notice in (*each.announcements(), *each.demands(), *each.sanctions())]


def issue(market: Market, notice: Notice) -> None:
    market.records.notices.append(notice)
    if notice.kind == "suspension":  # 3.15.11.3
        market.records.suspended[notice.member] = notice.issued
        market.records.defaults[notice.member].append(notice.issued.date())
        for debt in debts_of(market, notice.member):
            debt.due = min(debt.due, notice.issued)
    elif notice.kind == "revocation":
        del market.records.suspended[notice.member]
