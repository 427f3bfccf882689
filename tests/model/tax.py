"""VAT and withholding tax by pair of seller and buyer, and VAT on fees (the market's practice)."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from itertools import product

from .apportion import spreads
from .bill import THE_OPERATOR, Bill
from .clock import period_days, period_end
from .exact import MONEY, total
from .holdings import Held, Holding, sides
from .market import Market, Pair
from .records import Lines, NotModelled, Party

TAGS = ("withholding_agent", "tax_holiday", "non_vatable", "zero_rated")
TAXES = ("vat", "withholding-tax", "market-fee-vat")
Pairs = list[tuple[Party, Party, Fraction]]  # seller, buyer and amount


def tax_lines(market: Market, bill: Bill, period: str) -> Lines:
    """The rules leave open which cells are rounded up, so the lines must be the same whichever are."""
    lines: Lines = defaultdict(Fraction)
    for taxed, sign, ways in allocations(bill, period):
        first, *others = [pair_taxes(market, pairs, taxed) for pairs in ways]
        if any(each != first for each in others):
            raise NotModelled(f"the tax of {period} depends on which cells are rounded up; change a reading")
        for key, tax in first.items():
            lines[key] += sign * tax
    return lines | fee_taxes(market, bill, period_end(period))


def allocations(bill: Bill, period: str) -> Iterator[tuple[str, int, list[Pairs]]]:
    """The period's own, and for a release the held period's after it less that before it. Each comes with the period
    whose tags and rates apply, and with every way to round its cells."""
    own = bill.holding(period)
    yield period, 1, [[*pairs, *bill.other_charges] for pairs in billed_pairs(own, own.held)]
    for holding, before, after in bill.released:
        yield holding.period, 1, billed_pairs(holding, after)
        yield holding.period, -1, billed_pairs(holding, before)


def billed_pairs(holding: Holding, unbilled: Held) -> list[Pairs]:
    charged = [(part.party, part.payer, amount) for part, amount in unbilled.items() if part.payer]
    return [[*((*pair, amount) for pair, amount in cells.items()), *charged]
            for cells in spreads(*sides(holding, unbilled))]


def tags(market: Market, party: Party, period: str) -> frozenset[str]:
    """Those of the member's last day with the account."""
    days = reversed(period_days(period))
    return market.account(party.account, next(day for day in days if market.party(party.account, day) == party)).tags


def taxed_pairs(market: Market, pairs: Pairs, period: str) -> Iterator[tuple[Party, Party, str, Fraction]]:
    """Seller, buyer, charge and the seller's amount. Each other charge is a pair in which the payer is the buyer."""
    day = period_end(period)
    for seller, buyer, amount in pairs:
        if THE_OPERATOR in (seller, buyer):
            continue
        of_seller, of_buyer = tags(market, seller, period), tags(market, buyer, period)
        if "non_vatable" not in of_seller and "zero_rated" not in of_buyer:
            yield seller, buyer, "vat", round(amount * market.percent("vat_rate", day), MONEY)
        if "withholding_agent" in of_buyer and "tax_holiday" not in of_seller:
            yield seller, buyer, "withholding-tax", -round(amount * withholding_rate(market, seller, buyer, day), MONEY)


def withholding_rate(market: Market, seller: Party, buyer: Party, day: date) -> Fraction:
    """The seller's own rate, else the buyer's, else the market's."""
    percent = own_rates(market, seller.member, day)[1] or own_rates(market, buyer.member, day)[0]
    return Fraction(percent) / 100 if percent else market.percent("withholding_rate", day)


def own_rates(market: Market, member: str, day: date) -> tuple[str, str]:
    starts = [start for start in market.withholding_rates[member] if start <= day]
    return market.withholding_rates[member][max(starts)] if starts else ("", "")


def pair_taxes(market: Market, pairs: Pairs, period: str) -> Lines:
    lines: Lines = defaultdict(Fraction)
    for seller, buyer, charge, tax in taxed_pairs(market, pairs, period):
        lines[seller, charge] += tax
        lines[buyer, charge] -= tax
    return lines


def withheld_by_pair(market: Market, bill: Bill, period: str) -> list[dict[Pair, Fraction]]:
    """By members, for each way to round the cells."""
    found = []
    options = [[(taxed, sign, pairs) for pairs in ways] for taxed, sign, ways in allocations(bill, period)]
    for choice in product(*options):
        sums: dict[Pair, Fraction] = defaultdict(Fraction)
        for taxed, sign, pairs in choice:
            for seller, buyer, charge, tax in taxed_pairs(market, pairs, taxed):
                if charge == "withholding-tax":
                    sums[seller.member, buyer.member] -= sign * tax
        found.append(sums)
    return found


def fee_taxes(market: Market, bill: Bill, day: date) -> Lines:
    lines = {(party, "market-fee-vat"): round(fee * market.percent("vat_rate", day), MONEY)
             for (party, _), fee in bill.fee_lines().items() if party != THE_OPERATOR}
    return {**lines, (THE_OPERATOR, "market-fee-vat"): -total(lines.values())}
