"""Carries out the commands about money, security and notices, and lays out their rows."""

from datetime import date, datetime, time
from fractions import Fraction

from . import debts, notices, payouts, prudential, securities
from .clock import working_days_after
from .exact import MONEY, ZERO, number, show, total
from .market import OPERATOR, Market
from .records import NotModelled
from .tables import Row

COMMANDS = ("runs", "ledger", "payout", "prudential", "notices", "payment", "funds", "defer", "security", "member")
NOTICE_COLUMNS = ("member", "kind", "amount", "due")


def row(**cells: str | Fraction) -> Row:
    return {name: cell if isinstance(cell, str) else show(cell, MONEY) for name, cell in cells.items()}


def deadline(due: datetime | None) -> str:
    return "" if due is None else f"{due:%Y-%m-%d}" if due.time() == time.max else f"{due:%Y-%m-%d %H:%M}"


def run(market: Market, plain: list[str], options: dict[str, str], at: datetime) -> list[Row]:
    if not market.tags:
        raise NotModelled("money needs tax, so the Accounts file needs a tax column")
    members = sorted(set(market.members.values()))
    match plain:
        case ["runs"]:
            return [row(run=name, due=deadline(due), payout=str(working_days_after(due.date(), 1, market.holidays)))
                    for name, due in market.records.due.items()]
        case ["ledger", "balances"]:
            rows = [balance(market, member, at) for member in [*members, OPERATOR]]
            return [each for each in rows if set(each.values()) != {each["member"], "0.00"}]
        case ["ledger", "ageing"]:
            return [row(member=member, run=debt.run, due=deadline(debt.due), unpaid=debt.principal + debt.interest)
                    for member in members for debt in debts.debts_of(market, member)]
        case ["payout", name]:
            market.records.advance(at)
            return [row(member=each.member, owed=each.owed, paid=each.paid, interest=each.interest,
                        funds_repaid=each.funds_repaid, still_owed=each.owed - each.paid)
                    for each in payouts.pay_out(market, name)]
        case ["prudential"]:
            return [position(market, member, at.date()) for member in members]
        case ["notices"]:
            return list_notices(market, options, at)
    act(market, plain, options, at)
    return []


def balance(market: Market, member: str, at: datetime) -> Row:
    running = total(debts.running_interest(market, debt, at) for debt in debts.debts_of(market, member))
    return row(member=member, owes=debts.owes(market, member), running_interest=running,
               prepaid=debts.prepaid(market, member), owed=payouts.owed_to(market, member))


def position(market: Market, member: str, day: date) -> Row:
    exempt = member in market.records.exempt
    return row(member=member, maximum_exposure=prudential.maximum_exposure(market, member, day.year),
               trading_limit="" if exempt else prudential.trading_limit(market, member, day),
               actual_exposure=prudential.actual_exposure(market, member),
               shortfall=prudential.shortfall(market, member, day))


def list_notices(market: Market, options: dict[str, str], at: datetime) -> list[Row]:
    """No rule fixes the amount on a default notice or a revocation, so a list that holds one has no such column."""
    found = notices.newly_due(market, at) + ([] if "issue" in options else notices.still_unmet(market, at))
    found = [each for each in sorted(found, key=lambda each: (each.member, each.kind))
             if options.get("kind", each.kind) == each.kind and options.get("member", each.member) == each.member]
    for notice in found if "issue" in options else []:
        notices.issue(market, notice)
    if any(each.kind in ("default", "revocation", "deregistration") for each in found):
        return [row(member=each.member, kind=each.kind, due=deadline(each.due)) for each in found]
    return [row(member=each.member, kind=each.kind, amount=each.amount, due=deadline(each.due)) for each in found]


def act(market: Market, plain: list[str], options: dict[str, str], at: datetime) -> None:
    amount = number(options["amount"], MONEY) if "amount" in options else ZERO
    market.records.advance(at)
    match plain:
        case ["payment", "reverse", reference]:
            debts.reverse(market, reference)
        case ["funds", name]:
            payouts.advance_funds(market, name, amount)
        case ["defer", name]:
            first = date.fromisoformat(options["first-due"])
            debts.defer(market, name, options["member"], first, int(options.get("instalments", "1")))
        case ["security", "draw", name]:
            securities.draw(market, name, amount, options["reference"], at)
        case ["security", "refund", name]:
            securities.refund(market, name, amount, at)
        case ["security", "interest", name]:
            market.records.securities[name].moved += amount
        case ["member", "exempt", member]:
            market.records.exempt.add(member)
        case ["member", "project", member]:
            market.records.projections[member] = amount, prudential.finals(market)
        case _:
            raise ValueError(f"unknown command: {' '.join(plain)}")
