"""The events in the order of entry. Positions are the model's own, so steps name events as `@TYPE:SUBJECT`."""

from typing import TypeVar

from .records import Event, Refused, Voiding

E = TypeVar("E", bound=Event)


class Log:
    def __init__(self) -> None:
        self.events: list[Event] = []
        self.in_force: list[Event] = []

    def append(self, event: Event) -> None:
        self.events.append(event)
        if isinstance(event, Voiding):
            self.in_force.remove(event.event)
        else:
            self.in_force.append(event)

    def roll_back(self, size: int) -> None:
        kept, self.events, self.in_force = self.events[:size], [], []
        for event in kept:
            self.append(event)

    def of(self, kind: type[E]) -> list[E]:
        """Those in force."""
        return [event for event in self.in_force if isinstance(event, kind)]

    def position(self, event: Event) -> int:
        return self.events.index(event) + 1

    def find(self, kind: type[E], position: int) -> E:
        for event in self.of(kind):
            if self.position(event) == position:
                return event
        raise Refused(f"no such event is in force at {position}")

    def latest(self, kind: str, subject: str | None) -> int:
        """The position of the latest event of a type, withdrawn or not."""
        for event in reversed(self.events):
            if event.TYPE == kind and subject in (None, event.subject):
                return self.position(event)
        raise ValueError(f"the log has no {kind} of {subject or 'any subject'}")
