"""Lays out the rows that answer the questions about money, security and notices."""

from datetime import datetime, time
from fractions import Fraction

from .books import Books
from .exact import MONEY, show, total
from .market import Market
from .notices import Standing
from .payouts import Line
from .prudential import Position
from .records import OPERATOR, Notice, Run
from .tables import Row
from .view import View

# For the commands whose output can have no row.
HEADERS = {
    "notices": "member,kind,amount,due",
    "balances": "member,owes,running_interest,prepaid,owed",
    "ageing": "member,run,due,unpaid",
}


def row(**cells: str | Fraction) -> Row:
    return {name: cell if isinstance(cell, str) else show(cell, MONEY) for name, cell in cells.items()}


def deadline(due: datetime | None) -> str:
    return "" if due is None else f"{due:%Y-%m-%d}" if due.time() == time.max else f"{due:%Y-%m-%d %H:%M}"


def runs(market: Market) -> list[Row]:
    return [row(run=run.subject, due=deadline(run.due), payout=str(run.payout)) for run in market.log.of(Run)]


def balances(view: View) -> list[Row]:
    books = Books(view)
    rows = [row(member=member, owes=books.owes(member),
                running_interest=total(debt.running(view.at) for debt in books.debts(member)),
                prepaid=books.prepaid[member], owed=total(pool.owed()[member] for pool in books.pools.values()))
            for member in [*view.market.members(), OPERATOR]]
    return [each for each in rows if set(each.values()) != {each["member"], "0.00"}]


def ageing(view: View) -> list[Row]:
    books, rows = Books(view), []
    for member in [*view.market.members(), OPERATOR]:
        rows += [row(member=member, run=debt.run.subject, due=deadline(debt.due), unpaid=debt.unpaid)
                 for debt in books.debts(member) if debt.unpaid]
        rows += [row(member=member, run=pool.final.subject, due="", unpaid=pool.owed_back[member])
                 for pool in books.pools.values() if pool.owed_back[member]]
    return rows


def payout(lines: list[Line], with_applied: bool) -> list[Row]:
    return [row(member=each.member, owed=each.owed, paid=each.paid, interest=each.interest,
                funds_repaid=each.funds_repaid, still_owed=each.owed - each.paid)
            | (row(applied=each.applied) if with_applied else {}) for each in lines]


def prudential(view: View) -> list[Row]:
    return [row(member=each.member, maximum_exposure=each.maximum_exposure(view.at.year),
                trading_limit="" if each.exempt else each.trading_limit(),
                actual_exposure=each.actual_exposure(), shortfall=each.shortfall())
            for each in (Position(view, member) for member in view.market.members())]


def notices(view: View, options: dict[str, str]) -> list[Row]:
    """Lists them, or with `--issue` records the new ones. A list has amounts only if a rule fixes them all."""
    found: list[tuple[Notice, datetime | None]] = []
    for member in [options["member"]] if "member" in options else view.market.members():
        standing = Standing(view, member)
        found += [(notice, notice.due) for notice in standing.newly_due()]
        found += [(demand.notice, demand.deadline) for demand in standing.unmet if "issue" not in options]
    found = sorted((each for each in found if options.get("kind", each[0].kind) == each[0].kind),
                   key=lambda each: (each[0].subject, each[0].kind))
    for notice, _ in found if "issue" in options else []:
        view.market.log.append(notice)
    if any(notice.amount is None for notice, _ in found):
        return [row(member=notice.subject, kind=notice.kind, due=deadline(due)) for notice, due in found]
    return [row(member=notice.subject, kind=notice.kind, amount=notice.amount or Fraction(), due=deadline(due))
            for notice, due in found]
