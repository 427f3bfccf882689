"""What a line loses, and how far a plant can move."""

import math
from dataclasses import dataclass

from .market import Line, Offer

MINUTES = 5


@dataclass(frozen=True)
class Piece:
    """Between two flows the loss is `slope` x flow + `intercept`."""

    low: float
    high: float
    slope: float
    intercept: float


def pieces(line: Line) -> list[Piece]:
    """The chords of the loss curve in both directions, from the most negative flow up."""
    forward: list[Piece] = []
    low = 0
    while low < line.limit:
        high = low + len(forward) + 1
        forward.append(Piece(low, high if high < line.limit else math.inf, line.resistance * (low + high) / 100,
                             -line.resistance * low * high / 100))
        low = high
    return [Piece(-each.high, -each.low, -each.slope, each.intercept) for each in reversed(forward)] + forward


def piece_at(line: Line, flow: float) -> Piece:
    return next(each for each in pieces(line) if flow <= each.high)


def loss(line: Line, flow: float) -> float:
    piece = piece_at(line, flow)
    return piece.slope * flow + piece.intercept


def reach(offer: Offer, last: float) -> tuple[float, float]:
    """The lowest and highest output after one interval. The outermost segments go on without end."""
    edges = [-math.inf, *(each.until for each in offer.ramps[:-1]), math.inf]
    segments = list(zip(edges, edges[1:], offer.ramps))
    high, left = last, float(MINUTES)
    for _, top, ramp in segments:
        spent = min(left, max(0, top - high) / ramp.up)
        high, left = high + spent * ramp.up, left - spent
    low, left = last, float(MINUTES)
    for bottom, _, ramp in reversed(segments):
        spent = min(left, max(0, low - bottom) / ramp.down)
        low, left = low - spent * ramp.down, left - spent
    return min(low, offer.top), max(high, offer.start)
