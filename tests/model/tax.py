"""VAT and withholding tax by pair of seller and buyer, and VAT on fees (the market's practice)."""

from collections import defaultdict
from datetime import date
from fractions import Fraction

from .apportion import Cells, spreads
from .exact import MONEY, ZERO, total
from .ledger import Ledger
from .market import OPERATOR, Lines, Market
from .records import NotModelled

TAGS = ("withholding_agent", "tax_holiday", "non_vatable", "zero_rated")
TAXES = ("vat", "withholding-tax", "market-fee-vat")


def tax_lines(market: Market, ledger: Ledger, day: date) -> Lines:
    """The rules leave open which cells are rounded up, so the lines must be the same whichever are."""
    first, *others = [pair_taxes(market, cells, day) for cells in spreads(*sides(ledger))]
    if any(lines != first for lines in others):
        raise NotModelled(f"the tax to {day} depends on which cells are rounded up; change a reading")
    return first | fee_taxes(market, ledger, day)


def sides(ledger: Ledger) -> tuple[dict[str, Fraction], dict[str, Fraction]]:
    """The size of each account's sales, and of its purchases."""
    net: dict[str, Fraction] = defaultdict(Fraction)
    for (account, _), amount in ledger.trading_lines().items():
        net[account] += amount
    sales, purchases = {}, {}
    for account, amount in sorted(net.items()):
        sold = round(total(hour for hour in ledger.hours[account].values() if hour > 0), MONEY)
        sold = max(sold, amount)  # a stray positive centavo is no purchase
        if sold:
            sales[account] = sold
        if sold != amount:
            purchases[account] = sold - amount
    return sales, purchases


def tags(market: Market, account: str, day: date) -> set[str]:
    history = market.tags[account]
    return history[max(start for start in history if start <= day)]


def pair_taxes(market: Market, cells: Cells, day: date) -> Lines:
    lines: Lines = defaultdict(Fraction)
    for (seller, buyer), amount in cells.items():
        if OPERATOR in (seller, buyer):
            continue
        of_seller, of_buyer = tags(market, seller, day), tags(market, buyer, day)
        vatable = "non_vatable" not in of_seller and "zero_rated" not in of_buyer
        withheld = "withholding_agent" in of_buyer and "tax_holiday" not in of_seller
        for charge, rate in [("vat", market.percent("vat_rate", day) if vatable else ZERO),
                             ("withholding-tax", -market.percent("withholding_rate", day) if withheld else ZERO)]:
            tax = round(amount * rate, MONEY)
            lines[seller, charge] += tax
            lines[buyer, charge] -= tax
    return lines


def fee_taxes(market: Market, ledger: Ledger, day: date) -> Lines:
    lines = {(account, "market-fee-vat"): round(fee * market.percent("vat_rate", day), MONEY)
             for (account, _), fee in ledger.fee_lines().items() if account != OPERATOR}
    return {**lines, (OPERATOR, "market-fee-vat"): -total(lines.values())}
