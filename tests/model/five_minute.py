"""Energy, contracts, surplus and reserves under the five-minute rulebook."""

from datetime import datetime

from .exact import ZERO
from .ledger import Ledger
from .market import RENTAL_MEMO, Market
from .records import Refused
from .snapshot import Snapshot
from .surplus import share_surplus


def settle_interval(snapshot: Snapshot, surplus_method: str) -> Ledger:
    """WESM Rules 3.13.7 and 3.13.12."""
    ledger = Ledger()
    for name, mwh in snapshot.quantities.items():
        ledger.add(snapshot.nodes[name].account, "energy", snapshot.price(name) * mwh)
    for contract in snapshot.contracts:
        reference = snapshot.price(contract.reference)
        ledger.add(contract.seller, "contracts", -reference * contract.mwh)
        ledger.add(contract.buyer, "contracts", reference * contract.mwh)
        if contract.buyer_node:
            rental = contract.mwh * (snapshot.price(contract.buyer_node) - reference)
            ledger.memos[contract.buyer, RENTAL_MEMO] += rental
    ledger.add_all("administered-differential", snapshot.differential.items())
    ledger.add_all("surplus", share_surplus(snapshot, -ledger.balance(), surplus_method))
    return ledger


def add_reserves(ledger: Ledger, market: Market, snapshot: Snapshot, end: datetime) -> None:
    """WESM Rules 3.13.8 and 3.13.9."""
    for (name, category), (scheduled, contracted) in market.reserves[end].items():
        if name not in snapshot.nodes:
            continue
        price = market.reserve_prices.get((snapshot.prices[name].region, category, end))
        if price is None:
            raise Refused(f"no {category} price for {name} at {end}")
        amount = price * max(scheduled - contracted, ZERO) / 12
        ledger.add(snapshot.nodes[name].account, "reserve", amount, end)
        ledger.add(market.system_operator(), "reserve-recovery", -amount, end)
