"""Carries out one command line against the model."""

from collections.abc import Callable
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

from . import billing, cash_commands, claims
from .clock import interval_ends, span
from .declarations import answer
from .exact import MONEY, PRICE, number, show, total
from .importer import import_path
from .intervals import snapshots, used_prices
from .market import RENTAL_MEMO, Claim, Lines, Market, Refused
from .notices import close_met
from .settle import settle
from .tables import Row

Options = dict[str, str]


def parse(words: list[str]) -> tuple[list[str], Options]:
    """Plain words, and options that each take one value, but for `--issue`."""
    plain, options = [], {}
    rest = iter(words)
    for word in rest:
        if word.startswith("--"):
            options[word[2:]] = "" if word == "--issue" else next(rest)
        else:
            plain.append(word)
    return plain, options


def run(market: Market, folder: Path, words: list[str]) -> list[Row]:
    """The command's output rows. Raises Refused where the engine must exit 1."""
    plain, options = parse(words)
    question = QUESTIONS.get(plain[0])
    if question:
        return question(market, plain[-1], options)
    if "at" not in options:
        raise ValueError("this command needs --at")
    at, rows = datetime.fromisoformat(options["at"]), []
    if plain[0] in cash_commands.COMMANDS:
        rows = cash_commands.run(market, plain, options, at)
    else:
        act(market, folder, plain, options, at)
    close_met(market, at)
    return rows


def line_rows(lines: Lines) -> list[Row]:
    return [{"account": account, "charge": charge.removesuffix(" memo"), "amount": show(amount, MONEY)}
            for (account, charge), amount in sorted(lines.items())]


def ask_settle(market: Market, period: str, options: Options) -> list[Row]:
    at = datetime.fromisoformat(options["at"]).date() if "at" in options else date.max
    only = date.fromisoformat(options["day"]) if "day" in options else None
    ledger = settle(market, period, at, only=only, rules=options.get("rules", ""))
    return line_rows(billing.combine(ledger.trading_lines(), ledger.memo_lines()))


def ask_statement(market: Market, name: str, _: Options) -> list[Row]:
    if name not in market.runs:
        raise Refused(f"there is no run {name}")
    lines = market.runs[name]
    totals = {
        (account, "total"): total(lines[key] for key in lines if key[0] == account and key[1] != RENTAL_MEMO)
        for account, _ in lines}
    return line_rows(billing.combine(lines, totals) if market.tags else lines)


def ask_prices(market: Market, day: str, options: Options) -> list[Row]:
    return [
        {"interval_end": f"{end:%Y-%m-%d %H:%M}", "node": name, "price": show(price.value, PRICE), "flag": price.flag}
        for end in interval_ends(date.fromisoformat(day))
        for name, price in sorted(used_prices(snapshots(market, end)).items())
        if options.get("node", name) == name]


QUESTIONS: dict[str, Callable[[Market, str, Options], list[Row]]] = {
    "settle": ask_settle, "statement": ask_statement, "prices": ask_prices}


def act(market: Market, folder: Path, plain: list[str], options: Options, moment: datetime) -> None:
    at, reason = moment.date(), options.get("reason", "")
    amount: Fraction | None = number(options["amount"], MONEY) if "amount" in options else None
    match plain:
        case ["import", name]:
            import_path(market, folder / name, moment, reason)
        case ["issue", "preliminary" | "final" as kind, period]:
            billing.issue(market, period, kind == "final", moment)
        case ["issue", "adjustment", period]:
            billing.adjust(market, period, options.get("dispute", ""), moment)
        case ["dispute", "open" | "resolve" as verb, name]:
            if (name in market.disputes) == (verb == "open"):
                raise Refused(f"cannot {verb} dispute {name}")
            market.disputes[name] = verb == "resolve"
            if verb == "open":
                market.records.disputed[name] = options["account"], options["period"]
            else:
                del market.records.disputed[name]
        case ["declaration", "confirm" | "nullify" as verb]:
            pair = options["seller"], options["buyer"]
            answer(market, verb == "confirm", pair, date.fromisoformat(options["day"]), at, reason)
        case ["claim", "file", name]:
            ends = span(datetime.fromisoformat(options["from"]), datetime.fromisoformat(options["to"]))
            cost = number(options["fuel"], MONEY) + number(options["om"], MONEY)
            claims.file_claim(market, name, Claim(options["node"], ends, cost, amount), options["kind"], at)
        case ["claim", "complete", name]:
            claims.complete(market, name, at)
        case ["claim", "approve" | "reject" as verb, name]:
            claims.decide(market, name, verb == "approve", amount, at)
        case ["must-run", "contest", node]:
            claims.contest_must_run(market, node, date.fromisoformat(options["day"]), at)
        case _:
            raise ValueError(f"unknown command: {' '.join(plain)}")
