"""Contract declarations (WESM Rules 3.13.1.1) and which contract quantities count."""

from collections import defaultdict
from datetime import date, datetime

from .clock import DAY, ending_at, interval_ends, trading_day
from .exact import MWH, number, split_energy
from .market import Contract, Declaration, Market, Pair
from .records import Refused
from .tables import Table


def upload_rows(table: Table) -> list[tuple[datetime, Contract]]:
    """Five-minute quantities, with the seller's account still blank. Columns go by position."""
    parts = 12 if table.resolution == "hourly" else 1
    rows = []
    for row in table.rows:
        seller_node, buyer, reference, time, mwh, buyer_node = [*row.values(), ""][:6]
        for end, part in zip(ending_at(datetime.fromisoformat(time), parts), split_energy(number(mwh, MWH), parts)):
            rows.append((end, Contract("", buyer, reference or seller_node, part, seller_node, buyer_node)))
    return rows


def check_upload(table: Table, at: date, reason: str) -> None:
    covered: dict[tuple[str, str, date], set[datetime]] = defaultdict(set)
    for end, contract in upload_rows(table):
        if contract.mwh < 0:
            raise Refused("a declared quantity is negative")
        covered[contract.seller_node, contract.buyer, trading_day(end)].add(end)
    for (_, _, day), ends in covered.items():
        if ends != set(interval_ends(day)):
            raise Refused(f"a declaration does not cover the whole of {day}")
        if at > day + DAY and not reason:
            raise Refused(f"a declaration for {day} is late and has no reason")


def declare(market: Market, table: Table) -> None:
    declared: dict[tuple[date, Pair], Declaration] = defaultdict(lambda: Declaration(defaultdict(list)))
    for end, contract in upload_rows(table):
        day = trading_day(end)
        seller = market.nodes(day)[contract.seller_node].account
        declared[day, (seller, contract.buyer)].contracts[end].append(contract._replace(seller=seller))
    for (day, pair), declaration in declared.items():
        market.declarations[day].setdefault(pair, []).append(declaration)


def answer(market: Market, confirm: bool, pair: Pair, day: date, at: date, reason: str) -> None:
    """The buyer confirms the pair's latest declaration of a day, or nullifies all of them so far."""
    declarations = market.declarations[day].get(pair)
    if not declarations:
        raise Refused("there is no declaration to answer")
    if at > day + 2 * DAY and not reason:
        raise Refused("the answer is late and has no reason")
    if confirm:
        declarations[-1].confirmed = True
    else:
        declarations.clear()


def contracts_in_force(market: Market, end: datetime) -> list[Contract]:
    """A pair's latest declaration that counts, else the rows that the operator loaded."""
    day = trading_day(end)
    by_pair = dict(market.contracts[end])
    for pair, declarations in market.declarations[day].items():
        terms = market.confirmation_required[pair]
        starts = [start for start in terms if start <= day]
        required = bool(starts) and terms[max(starts)]
        for declaration in declarations:
            if declaration.confirmed or not required:
                by_pair[pair] = declaration.contracts[end]
    return [contract for contracts in by_pair.values() for contract in contracts]
