"""Who receives the net settlement surplus (WESM Rules 3.13.12; the flow-back is assumed)."""

from collections import defaultdict
from fractions import Fraction

from .exact import pro_rata, total
from .records import OPERATOR
from .snapshot import Snapshot


def share_surplus(snapshot: Snapshot, surplus: Fraction, method: str) -> list[tuple[str, Fraction]]:
    """Exact shares by account. An account can appear once for each part."""
    if method != "components" or not snapshot.nodes or any(p.flag != "OK" for p in snapshot.prices.values()):
        return list(share_whole(snapshot, surplus, method).items())
    lowest_smp = min(price.smp for price in snapshot.prices.values())
    loss = {name: price.loss for name, price in snapshot.prices.items()}
    congestion = {name: price.congestion + price.smp - lowest_smp for name, price in snapshot.prices.items()}
    congestion_part = -total(congestion[name] * mwh for name, mwh in snapshot.quantities.items())
    shares: list[tuple[str, Fraction]] = []
    for part, component in (congestion_part, congestion), (surplus - congestion_part, loss):
        shares += (pro_rata(part, paid(snapshot, component)) or by_withdrawal(snapshot, part)).items()
    return shares


def share_whole(snapshot: Snapshot, surplus: Fraction, method: str) -> dict[str, Fraction]:
    return {OPERATOR: surplus} if method == "retain" else by_withdrawal(snapshot, surplus)


def by_withdrawal(snapshot: Snapshot, amount: Fraction) -> dict[str, Fraction]:
    return pro_rata(amount, snapshot.withdrawals(snapshot.nodes)) or {OPERATOR: amount}


def paid(snapshot: Snapshot, component: dict[str, Fraction]) -> dict[str, Fraction]:
    """What each account paid for a price component, measured from the interval's lowest."""
    lowest = min(component.values())
    result: dict[str, Fraction] = defaultdict(Fraction)
    for name, mwh in snapshot.quantities.items():
        result[snapshot.nodes[name].account] -= (component[name] - lowest) * mwh
    for contract in snapshot.contracts:
        amount = (component[contract.reference] - lowest) * contract.mwh
        result[contract.seller] += amount
        result[contract.buyer] -= amount
    return result
