"""What decided claims bill, and from whom it is recovered (APDM 4.2.3.2, 4.2.3.6)."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction

from .claims import Decision, claims, decisions
from .clock import next_period, period_of, trading_day
from .exact import MONEY, MWH, ZERO, largest_remainder, pro_rata, split_evenly, total
from .intervals import snapshots
from .ledger import Ledger, Site
from .market import Market
from .orders import in_area, orders
from .records import OPERATOR, Claim
from .snapshot import Snapshot


def add_compensation(ledger: Ledger, market: Market, period: str, at: date) -> None:
    """Each decision bills its amount less the one before it, from the period after its own."""
    for name, claim in claims(market).items():
        decided = decisions(market, name, at)
        for earlier, decision in zip([None, *decided], decided):
            periods = [next_period(period_of(decision.at.date()))]
            while len(periods) < decision.instalments:
                periods.append(next_period(periods[-1]))
            if period in periods:
                claimed = [next(s for s in snapshots(market, end) if claim.node in s.nodes) for end in claim.ends]
                change = awarded(market, decision, claimed) - (awarded(market, earlier, claimed) if earlier else ZERO)
                add_instalment(ledger, claim, claimed, split_evenly(change, len(periods), MONEY)[periods.index(period)])


def awarded(market: Market, decision: Decision, claimed: list[Snapshot]) -> Fraction:
    claim = decision.claim
    if claim.rejected:
        return ZERO
    if decision.rate is None:
        paid = total(price_paid(market, snapshot, claim.node, end) * snapshot.quantities[claim.node]
                     for end, snapshot in zip(claim.ends, claimed))
        amount = max(claim.cost - round(paid, MONEY), ZERO)
    else:
        amount = round(decision.rate * total(uncontracted(snapshot, claim.node) for snapshot in claimed), MONEY)
    return amount if claim.limit is None else min(claim.limit, amount)


def price_paid(market: Market, snapshot: Snapshot, node: str, end: datetime) -> Fraction:
    """An exempt account was paid the price without the order."""
    price = snapshot.prices[node]
    exempt = any(order.account == snapshot.nodes[node].account and order.covers(end)
                 and in_area(market, order, Site(node, price.region), trading_day(end))
                 for order in orders(market, "exempt"))
    return price.without_order if exempt and price.without_order is not None else snapshot.price(node)


def uncontracted(snapshot: Snapshot, name: str) -> Fraction:
    """The node's injection, less the contracts that count against it."""
    seller, left = snapshot.nodes[name].account, snapshot.quantities[name]
    own = {other: mwh for other, mwh in snapshot.quantities.items() if snapshot.nodes[other].account == seller}
    for contract in snapshot.contracts:
        if contract.seller == seller:
            named = contract.seller_node or (contract.reference if contract.reference in own else "")
            parts = {named: contract.mwh} if named else pro_rata(contract.mwh, own)
            left -= round(parts.get(name, ZERO), MWH)
    return max(left, ZERO)


def add_instalment(ledger: Ledger, claim: Claim, claimed: list[Snapshot], amount: Fraction) -> None:
    withdrawn: dict[str, Fraction] = defaultdict(Fraction)
    for snapshot in claimed:
        for account, mwh in snapshot.withdrawals(snapshot.customers()).items():
            withdrawn[account] += mwh
    site = Site(claim.node, claimed[0].prices[claim.node].region)
    ledger.add(claimed[0].nodes[claim.node].account, "compensation", amount, site=site)
    recovery = largest_remainder(-amount, withdrawn, MONEY) or {OPERATOR: -amount}
    ledger.add_all("compensation-recovery", recovery.items())
