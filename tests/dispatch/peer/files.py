"""Writes a market as input files."""

import csv
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from pathlib import Path

from .market import Market

Row = tuple[object, ...]
SPELL = "first_interval_end,last_interval_end"


def offer_rows(market: Market) -> Iterator[Row]:
    for interval in market.intervals:
        for (node, product), offer in interval.offers.items():
            for block, ramp in zip_longest(offer.blocks, offer.ramps):
                yield (node, product, interval.label, interval.label, block.high, block.price,
                       offer.start if block is offer.blocks[0] and offer.start else None,
                       *((ramp.until, ramp.up, ramp.down) if ramp else (None, None, None)),
                       "Derated" if product == "energy" else None)


def write(market: Market, folder: Path) -> None:
    def table(name: str, header: str, rows: Iterable[Row]) -> None:
        path, body = folder / f"{name}.csv", list(rows)
        path.unlink(missing_ok=True)
        if body:
            with path.open("w", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows([header.split(","), *body])

    folder.mkdir(parents=True, exist_ok=True)
    day, intervals = market.intervals[0].end.date(), market.intervals
    nodes = {each.name for each in market.nodes}
    table("accounts", "account,name,category", [("GEN", "Plants", "generator"), ("LOAD", "Loads", "customer")])
    table("parameters", "parameter,value,from", ((*each, day) for each in market.penalties.items()))
    table("buses", "bus,region,from,to", ((*each, day, day) for each in market.regions.items()))
    table("lines", "line,from_bus,to_bus,reactance,limit_mw,resistance,from,to",
          ((each.name, each.start, each.end, each.reactance, each.limit, each.resistance or None, day, day)
           for each in market.lines))
    table("links", "link,from_bus,to_bus,limit_mw,reverse_limit_mw,from,to",
          ((each.name, each.start, each.end, each.limit,
            None if each.reverse_limit == each.limit else each.reverse_limit, day, day) for each in market.links))
    table("contingencies", "contingency,line,rating_percent,from,to",
          ((each.name, each.lost, None if each.rating == 100 else each.rating, day, day)
           for each in market.contingencies))
    table("nodes", "node,account,kind,region,capacity_mw,bus,price_taker,from,to",
          ((each.name, "LOAD" if each.kind == "customer" else "GEN", each.kind, market.regions[each.bus],
            each.capacity or None, each.bus, each.price_taker, day, day) for each in market.nodes))
    table("offers", f"node,product,{SPELL},mw,price,start_mw,ramp_mw,ramp_up,ramp_down,reason", offer_rows(market))
    table("forecasts", "node,interval_end,forecast_mw",
          ((node, each.label, mw or 0) for each in intervals for node, mw in each.forecasts.items()))
    table("requirements", "region,reserve,interval_end,requirement_mw",
          ((*key, each.label, mw) for each in intervals for key, mw in each.requirements.items()))
    table("outages", f"outage,line,{SPELL}",
          ((f"{line}T{each.end:%H%M}", line, each.label, each.label)
           for each in intervals for line in sorted(each.outages)))
    table("constraints", f"constraint,{SPELL},node,line,min_mw,max_mw",
          ((override.name, each.label, each.label,
            *((override.subject, None) if override.subject in nodes else (None, override.subject)),
            override.low, override.high) for each in intervals for override in each.overrides))
