"""Carries out one command line against the model."""

import re
from collections import defaultdict
from collections.abc import Callable
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

from . import billing, cash_commands, claims
from .certificates import certificate_rows
from .clock import interval_ends, span
from .declarations import answer
from .exact import MONEY, PRICE, number, show
from .importer import import_path
from .intervals import snapshots, used_prices
from .market import MEMOS, Market
from .records import Claim, Event, Lines, Refused
from .releases import held_rows
from .settle import Settlement
from .tables import Row
from .voiding import withdraw

Options = dict[str, str]

FLAGS = ("--issue", "--waive-interest", "--contingent", "--missing")
POSITION = re.compile(r"@([a-z-]+)(?::(\S+))?$")


def parse(words: list[str]) -> tuple[list[str], Options]:
    """Plain words, and options that each take one value, but for the flags."""
    plain, options = [], {}
    rest = iter(words)
    for word in rest:
        if word.startswith("--"):
            options[word[2:]] = "" if word in FLAGS else next(rest)
        else:
            plain.append(word)
    return plain, options


def run(market: Market, folder: Path, words: list[str]) -> list[Row]:
    """The command's output rows. Raises Refused where the engine must exit 1."""
    plain, options = parse([POSITION.sub(lambda m: str(market.log.latest(m[1], m[2])), word) for word in words])
    question = QUESTIONS.get(plain[0])
    if question:
        return question(market, plain[-1], options)
    if ("at" in options) == ("on" in options):
        raise ValueError("this command needs either --at or --on")
    at, size = datetime.fromisoformat(options.get("at") or options["on"]), len(market.log.events)
    try:
        match plain:
            case ["ledger", "held"]:
                return held_rows(market)
            case ["tax", "certificates", *period]:
                return certificate_rows(market, "".join(period), options)
        if plain[0] in cash_commands.COMMANDS:
            return cash_commands.run(market, plain, options, at)
        act(market, folder, plain, options, at)
    except Refused:
        market.log.roll_back(size)
        raise
    return []


def line_rows(lines: Lines, totals: bool = False) -> list[Row]:
    """Summed by account and charge, over the statements of an account's members."""
    sums: dict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for (party, charge), amount in lines.items():
        sums[party.account, charge] += amount
        if totals and charge not in MEMOS:
            sums[party.account, "total"] += amount
    return [{"account": account, "charge": charge.removesuffix(" memo"), "amount": show(amount, MONEY)}
            for (account, charge), amount in sorted(sums.items()) if amount]


def ask_settle(market: Market, period: str, options: Options) -> list[Row]:
    at = datetime.fromisoformat(options["at"]).date() if "at" in options else date.max
    only = date.fromisoformat(options["day"]) if "day" in options else None
    bill = Settlement(market, options.get("market", "energy"), at, rules=options.get("rules", "")).bill(period, only)
    return line_rows(billing.combine(bill.trading_lines(), bill.memo_lines()))


def ask_statement(market: Market, name: str, _: Options) -> list[Row]:
    return line_rows(market.run(name).lines, totals=market.taxed)


def ask_prices(market: Market, day: str, options: Options) -> list[Row]:
    return [
        {"interval_end": f"{end:%Y-%m-%d %H:%M}", "node": name, "price": show(price.value, PRICE), "flag": price.flag}
        for end in interval_ends(date.fromisoformat(day))
        for name, price in sorted(used_prices(snapshots(market, end)).items())
        if options.get("node", name) == name]


QUESTIONS: dict[str, Callable[[Market, str, Options], list[Row]]] = {
    "settle": ask_settle, "statement": ask_statement, "prices": ask_prices}


def act(market: Market, folder: Path, plain: list[str], options: Options, moment: datetime) -> None:
    at, reason, which = moment.date(), options.get("reason", ""), options.get("market", "energy")
    amount: Fraction | None = number(options["amount"], MONEY) if "amount" in options else None
    match plain:
        case ["import", name]:
            import_path(market, folder / name, moment, reason)
        case ["issue", "preliminary" | "final" as kind, period]:
            billing.issue(market, period, which, kind == "final", moment)
        case ["issue", "adjustment", period]:
            billing.adjust(market, period, which, options.get("dispute", ""), moment)
        case ["dispute", "open", name]:
            billing.open_dispute(market, name, options["account"], options["period"], moment)
        case ["dispute", "resolve", name]:
            billing.resolve_dispute(market, name, moment)
        case ["withdraw"] if "run" in options:
            withdraw(market, market.run(options["run"]), moment)
        case ["withdraw"]:
            withdraw(market, market.log.find(Event, int(options["event"])), moment)
        case ["declaration", "confirm" | "nullify" as verb]:
            pair = options["seller"], options["buyer"]
            answer(market, verb == "confirm", pair, date.fromisoformat(options["day"]), at, reason)
        case ["claim", "file", name]:
            ends = span(datetime.fromisoformat(options["from"]), datetime.fromisoformat(options["to"]))
            cost = number(options["fuel"], MONEY) + number(options["om"], MONEY)
            claims.file_claim(market, name, Claim(options["node"], ends, cost, amount), options["kind"], moment)
        case ["claim", "complete", name]:
            claims.complete(market, name, moment)
        case ["claim", "approve" | "reject" as verb, name]:
            rate = number(options["rate"], PRICE) if "rate" in options else None
            claims.decide(market, name, verb == "approve", moment, amount=amount, rate=rate,
                          instalments=int(options.get("instalments", "1")))
        case ["claim", "reopen", name]:
            claims.reopen(market, name, moment)
        case ["must-run", "contest", node]:
            claims.contest_must_run(market, node, date.fromisoformat(options["day"]), at)
        case _:
            raise ValueError(f"unknown command: {' '.join(plain)}")
