"""Takes a fact or an act out of force, as if it had never been entered."""

from datetime import datetime

from .acts import standing_receipt
from .market import Market
from .records import (ClaimStep, Deferral, DisputeStep, Event, Extension, Funds, LateReceipt, Notice, Payout,
                      PayoutReturn, Refused, Reversal, Run, Security, SecurityMove, Waiver, Voiding, WriteOff)


def withdraw(market: Market, event: Event, at: datetime) -> None:
    in_force = market.log.in_force
    for later in in_force[in_force.index(event) + 1:]:
        if is_built_on(later, event):
            raise Refused(f"a {later.TYPE} is built on this {event.TYPE}")
    if isinstance(event, Reversal) and standing_receipt(market, event.receipt.reference):
        raise Refused(f"{event.receipt.reference} has been used again")
    market.log.append(Voiding(at, event.subject, event))


def is_built_on(later: Event, event: Event) -> bool:
    match later:
        case Run(kind="A"):
            return isinstance(event, Run) and event.kind != "P" and event.pool == later.pool
        case Payout() | Funds() | Deferral() | Waiver() | WriteOff():
            return later.run is event
        case DisputeStep():
            return later.run is event or isinstance(event, DisputeStep) and event.name == later.name
        case ClaimStep():
            return isinstance(event, ClaimStep) and event.name == later.name
        case Reversal():
            return later.receipt is event
        case PayoutReturn():
            return later.payout is event
        case SecurityMove():
            return isinstance(event, Security) and event.subject == later.security
        case LateReceipt() | Extension():
            return later.notice is event
        case Notice():
            return isinstance(event, Notice) and later.cause is event
    return False
