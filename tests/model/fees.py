"""The fees of the energy market (WESM Rules 2.10, 2.10.4)."""

from datetime import date
from fractions import Fraction

from .clock import DAY
from .exact import ZERO
from .ledger import Ledger
from .market import Market
from .snapshot import Snapshot


def rate(market: Market, name: str, day: date) -> Fraction:
    return Fraction(market.parameter(name, day))


def add_energy_fees(ledger: Ledger, market: Market, day: date, snapshot: Snapshot, intervals: int) -> None:
    """The market fee is on the injection of generator nodes, and the others are on every quantity's size."""
    on_injection = rate(market, "market_fee_per_mwh", day)
    on_size = rate(market, "administration_fee_per_mwh", day) + rate(market, "governance_fee_per_mwh", day)
    for name, node in snapshot.nodes.items():
        mwh = snapshot.quantities[name]
        injected = max(mwh, ZERO) if node.kind == "generator" else ZERO
        ledger.fees[node.account] += (on_injection * injected + on_size * abs(mwh)) * intervals


def add_daily_fees(ledger: Ledger, market: Market, day: date) -> None:
    nodes = market.nodes(day).values()
    for node in nodes:
        if not node.unmetered:
            ledger.fees[node.account] += rate(market, "metering_fee_per_day", day)
    for account in {node.account for node in nodes}:
        ledger.fees[account] += rate(market, "billing_fee_per_day", day)
    first = {market.account(name, day).member: name for name in sorted({node.account for node in nodes}, reverse=True)}
    known = {market.account(name, day - DAY).member for name, history in market.accounts.items() if min(history) < day}
    for member, account in first.items():
        if (day.month, day.day) == (1, 1) or member not in known:
            ledger.fees[account] += rate(market, "registration_fee", day)
