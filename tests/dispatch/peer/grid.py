"""Which buses the lines join, and what the lines carry once one of them is lost."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy

from .market import Contingency, Interval, Line, Link, Market

UNMOVED = 1e-6  # A line that takes up less of the lost flow is not watched.


def islands(buses: list[str], lines: list[Line]) -> dict[str, str]:
    """For each bus, one bus that stands for all those that lines join it to."""
    heads = {bus: bus for bus in buses}
    for line in lines:
        kept, joined = heads[line.start], heads[line.end]
        heads = {bus: kept if head == joined else head for bus, head in heads.items()}
    return heads


def power_flow(buses: list[str], lines: list[Line], injections: dict[str, float]) -> dict[str, float]:
    """The DC flows of injections that balance in each island."""
    free = [bus for bus, head in islands(buses, lines).items() if bus != head]
    incidence = numpy.array([[(line.start == bus) - (line.end == bus) for bus in free] for line in lines])
    by_angle = incidence / numpy.array([[line.reactance] for line in lines])
    angles = numpy.linalg.solve(incidence.T @ by_angle, [injections.get(bus, 0) for bus in free])
    return {line.name: float(flow) for line, flow in zip(lines, by_angle @ angles)}


@dataclass(frozen=True)
class Aftermath:
    """The grid after a contingency."""

    contingency: Contingency
    lost: Line | Link
    lines: list[Line]
    watched: list[Line]

    def rating(self, line: Line) -> float:
        return line.limit * self.contingency.rating / 100


def aftermaths(market: Market, interval: Interval) -> Iterator[Aftermath]:
    """Leaves out a contingency whose line is out of service, or whose two ends no other lines join."""
    buses, before = list(market.regions), market.lines_in(interval)
    paths: list[Line | Link] = [*before, *market.links_in(interval)]
    for contingency in market.contingencies:
        lost = next((each for each in paths if each.name == contingency.lost), None)
        lines = [each for each in before if each is not lost]
        heads = islands(buses, lines)
        if lost and heads[lost.start] == heads[lost.end]:
            moved = power_flow(buses, lines, {lost.start: 1, lost.end: -1})
            yield Aftermath(contingency, lost, lines, [each for each in lines if abs(moved[each.name]) >= UNMOVED])
