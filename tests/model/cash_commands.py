"""Carries out the commands about money, security and notices."""

from datetime import date, datetime, time

from . import acts, member_acts, payouts, reports, securities
from .exact import MONEY, number
from .market import Market
from .notices import Standing
from .records import (Departure, Funds, Hold, LateReceipt, Notice, NotModelled, Refund, Refused, Ruling, Run, Waiver,
                      WriteOff)
from .tables import Row
from .view import View, view_at, view_on

COMMANDS = ("runs", "ledger", "payout", "prudential", "notices", "payment", "funds", "defer", "security", "member",
            "waive", "write-off")


def run(market: Market, plain: list[str], options: dict[str, str], at: datetime) -> list[Row]:
    if not market.taxed:
        raise NotModelled("money needs tax, so the Accounts file needs a tax column")
    match plain:
        case ["runs"]:
            return reports.runs(market)
        case ["ledger", "balances"]:
            return reports.balances(ledger_view(market, options, at))
        case ["ledger", "ageing"]:
            return reports.ageing(ledger_view(market, options, at))
        case ["payout", name]:
            lines = payouts.pay_out(market, billed_run(market, name, at), at)
            return reports.payout(lines, with_applied=payouts.sets_off_all(market, at))
        case ["prudential"]:
            return reports.prudential(view_at(market, at))
        case ["notices"]:
            return reports.notices(view_at(market, at), options)
    act(market, plain, options, at)
    return []


def ledger_view(market: Market, options: dict[str, str], at: datetime) -> View:
    if "on" not in options:
        return view_at(market, at)
    return view_on(market, time_or_end_of_day(options["on"]))


def time_or_end_of_day(text: str) -> datetime:
    return datetime.fromisoformat(text) if ":" in text else datetime.combine(date.fromisoformat(text), time.max)


def billed_run(market: Market, name: str, at: datetime) -> Run:
    found = market.run(name)
    if found.kind == "P" or at < found.at:
        raise Refused(f"{name} is no final or adjustment by then")
    return found


def act(market: Market, plain: list[str], options: dict[str, str], at: datetime) -> None:
    amount, reference = number(options.get("amount", ""), MONEY), options.get("reference", "")
    match plain:
        case ["payment", "reverse", name]:
            acts.reverse(market, name, at)
        case ["payment", "refund", member]:
            acts.transfer(market, Refund(at, member, reference, amount))
        case ["payment", "returned", name]:
            payouts.record_return(market, name, at)
        case ["funds", name]:
            acts.transfer(market, Funds(at, name, reference, amount, billed_run(market, name, at)))
        case ["defer", name]:
            first, count = date.fromisoformat(options["first-due"]), int(options.get("instalments", "1"))
            acts.defer(market, billed_run(market, name, at), options["member"], first, count,
                       "waive-interest" in options, at)
        case ["waive", name]:
            acts.give_up(market, Waiver(at, options["member"], reference, amount, billed_run(market, name, at)))
        case ["write-off", name]:
            acts.give_up(market, WriteOff(at, options["member"], reference, amount, billed_run(market, name, at)))
        case ["security", "interest" | "draw" | "restore" | "refund" as verb, name]:
            securities.move(market, name, verb, reference, amount, at, "contingent" in options)
        case ["member", "hold" | "release" as verb, member]:
            market.log.append(Hold(at, member, verb == "hold"))
        case ["member", "exempt" | "project" as verb, member]:
            market.log.append(Ruling(at, member, verb, amount))
        case ["member", "suspend" | "revoke" | "deregister" as verb, member]:
            market.log.append(Standing(view_at(market, at), member).decision(verb))
        case ["member", "received", position]:
            notice = market.log.find(Notice, int(position))
            market.log.append(LateReceipt(at, notice.subject, notice))
        case ["member", "extend"]:
            notice = market.log.find(Notice, int(options["notice"]))
            member_acts.extend(market, notice, time_or_end_of_day(options["to"]), at)
        case ["member", "leave", member]:
            market.log.append(Departure(at, member, date.fromisoformat(options["from"])))
        case ["member", "return", member]:
            member_acts.register_again(market, member, at)
        case _:
            raise ValueError(f"unknown command: {' '.join(plain)}")
