"""Energy, contracts and surplus under the five-minute rulebook."""

from fractions import Fraction

from .exact import ZERO, mean_price
from .ledger import Ledger, Site
from .market import RENTAL_MEMO
from .snapshot import Snapshot
from .surplus import share_surplus


def settle_interval(snapshot: Snapshot, surplus_method: str, memo_always: bool) -> Ledger:
    """WESM Rules 3.13.7 and 3.13.12."""
    ledger = Ledger()
    for name, mwh in snapshot.quantities.items():
        add_priced(ledger, snapshot, snapshot.nodes[name].account, "energy", name, mwh)
    for contract in snapshot.contracts:
        add_priced(ledger, snapshot, contract.seller, "contracts", contract.reference, -contract.mwh)
        add_priced(ledger, snapshot, contract.buyer, "contracts", contract.reference, contract.mwh)
        delivered = (snapshot.price(contract.buyer_node) if contract.buyer_node
                     else buyers_price(snapshot, contract.buyer) if memo_always else None)
        if delivered is not None:
            ledger.memos[contract.buyer, RENTAL_MEMO] += contract.mwh * (delivered - snapshot.price(contract.reference))
    ledger.add_all("administered-differential", snapshot.differential.items())
    ledger.add_all("surplus", share_surplus(snapshot, -ledger.balance(), surplus_method))
    return ledger


def add_priced(ledger: Ledger, snapshot: Snapshot, account: str, charge: str, node: str, mwh: Fraction) -> None:
    amount, price = snapshot.price(node) * mwh, snapshot.prices[node]
    ledger.add(account, charge, amount, site=Site(node, price.region, price, mwh))


def buyers_price(snapshot: Snapshot, buyer: str) -> Fraction | None:
    """The prices of its nodes, weighted by their withdrawal (WESM Rules 3.13.7.2)."""
    weighted = [(snapshot.price(name), max(-mwh, ZERO))
                for name, mwh in snapshot.quantities.items() if snapshot.nodes[name].account == buyer]
    return mean_price(weighted) if weighted else None
