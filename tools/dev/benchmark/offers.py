"""Offers that are revised through the API as the gate closes."""

import csv
import http.client
import re
import sys
import time
from concurrent.futures import ThreadPoolExecutor

from . import clients
from .bench import Bench, load
from .measure import Timing, in_turns
from .office import new_office

CLIENTS = 8
REVISIONS = 150  # By each client in each round.


def revise(port: int, token: str, node: str, first_price: int) -> None:
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
    for price in range(first_price, first_price + REVISIONS):
        day = f"2026-06-{27 + price % 3}"
        offer = ("node,product,first_interval_end,last_interval_end,mw,price\n"
                 f"{node},energy,{day} {price % 23:02}:05,{day} {price % 23 + 1:02}:00,10,{price}\n")
        receipt = clients.upload(connection, token, "offer.csv", offer.encode())
        if not re.search(r'"events": ?1\b', receipt):
            sys.exit(f"an offer was answered with {receipt}")


def offers(bench: Bench) -> None:
    with (bench.market / "nodes.csv").open() as file:
        plants = [row for row in csv.DictReader(file) if row["kind"] == "generator"]
    register, script = bench.work / "capacities.csv", bench.work / "insert.sql"
    register.write_text("node,account,kind,region,capacity_mw\n" +
                        "".join(",".join(row.values()) + ",10\n" for row in plants))
    script.write_text("INSERT INTO public.single VALUES (1, 'an offer')\n")
    with new_office(bench.work / "offered") as office:
        load(office, bench.market)
        office.tuos("import", register, "--at", "2026-06-26")
        office.sql("CREATE TABLE public.single (number bigint, said text)")
        senders = [(office.tuos("token", "create", row["node"], "--role", "member", "--member", row["account"])
                    .rows()[0]["token"], row["node"]) for row in plants]
        rounds = iter(range(bench.times))

        def inserts() -> Timing:
            said = office.tuos("with-db", "--", "pgbench", "-n", "-c", 1, "-T", 3, "-f", script).output
            return Timing(1 / float(re.findall(r"tps = ([0-9.]+)", said)[0]))

        with clients.serving(office, "--at", "2026-06-26 08:00", "--rate", "1000000") as port:
            def revisions() -> Timing:
                number, start = next(rounds), time.perf_counter()
                chosen = [senders[(number * CLIENTS + each) % len(senders)] for each in range(CLIENTS)]
                with ThreadPoolExecutor(CLIENTS) as pool:
                    list(pool.map(lambda each: revise(port, each[0], each[1], number * REVISIONS), chosen))
                return Timing((time.perf_counter() - start) / (CLIENTS * REVISIONS))

            ours, theirs = in_turns(bench.times, revisions, inserts)
    bench.results.ratio(f"Offer revisions by {CLIENTS} clients, to one pgbench client's inserts", 1 / ours.seconds,
                        1 / theirs.seconds, "a second")
