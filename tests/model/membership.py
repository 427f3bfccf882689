"""Whether a member is suspended, is deregistered or has left (WESM Rules 2.6 to 2.8)."""

from datetime import date

from .records import Departure, Event, Notice, Return


class Membership:
    """What these events, in order of time, leave standing."""

    def __init__(self, events: list[Event], member: str) -> None:
        self.suspension: Notice | None = None
        self.deregistration: Notice | None = None
        self.leaves: date | None = None
        for event in events:
            if event.subject == member:
                self.apply(event)

    def apply(self, event: Event) -> None:
        match event:
            case Notice(kind="suspension"):
                self.suspension = event
            case Notice(kind="revocation"):
                self.suspension = None
            case Notice(kind="deregistration"):
                self.deregistration = event
            case Departure():
                self.leaves = event.day
            case Return():
                if self.deregistration:
                    self.suspension = None
                self.deregistration, self.leaves = None, None

    def has_left(self, day: date) -> bool:
        return self.leaves is not None and self.leaves <= day
