"""The measurements. Each part compares with the plain month of the same run."""

import shutil
import sys
from functools import partial
from pathlib import Path

from . import clients, peers
from .arrival import by_commands, by_uploads, correction
from .bank import bank
from .bench import JUNE, MEGABYTE, Bench, load, load_afresh
from .certificates import certificates
from .decade import decade
from .dispatch import dispatch
from .duckdb import DuckDb
from .extracts import extracts
from .measure import Timing, in_turns, median, run
from .offers import offers
from .office import Office, generate, new_office
from .publishing import publishing
from .retail import retail
from .sweep import sweep


def stored_megabytes(office: Office) -> float:
    return int(office.sql("SELECT pg_total_relation_size('tuos.events')").output) / MEGABYTE


def in_three_files(market: Path) -> Path:
    for kind in ("prices", "readings", "contracts"):
        days = sorted((market / kind).iterdir())
        with (market / kind / "month.csv").open("wb") as whole:
            for day in days:
                header, rows = day.read_bytes().split(b"\n", 1)
                whole.write(header + b"\n" if day == days[0] else b"")
                whole.write(rows if day == days[-1] else rows.removesuffix(b"EOF\r\n"))
                day.unlink()
    run(["sync"])
    return market


def duckdb(bench: Bench) -> None:
    peer, file = DuckDb(bench.work / "npm"), bench.work / "month.duckdb"
    market = in_three_files(generate(bench.work / "noisy", bench.size, "--noisy"))

    def their_load() -> Timing:
        file.unlink(missing_ok=True)
        return peer.sql(file, *peers.duckdb_load(market))

    imported, loaded = in_turns(bench.few_times, partial(load_afresh, bench.work, market), their_load)
    with new_office(bench.work / "beside") as office:
        load(office, market)
        shutil.rmtree(market)
        settled, joined = in_turns(bench.times, partial(office.tuos, "settle", JUNE),
                                   lambda: peer.sql(file, *peers.JOINS))
        size = stored_megabytes(office)
    lines = peers.require_same_sums("DuckDB", joined, settled)
    bench.results.ratio(f"`settle`, to DuckDB's joins ({lines:,} sums equal)", settled.seconds, joined.seconds)
    bench.results.ratio("`import`, to DuckDB's load", imported.seconds, loaded.seconds)
    bench.results.ratio("Size, to DuckDB's file", size, file.stat().st_size / MEGABYTE, "MB")
    bench.results.figure("Peak memory of `import`", f"{imported.megabytes:,.0f} MB")
    bench.results.figure("Peak memory of `settle`", f"{settled.megabytes:,.0f} MB")


def postgres(bench: Bench) -> None:
    with new_office(bench.work / "rows") as office:
        office.sql(*peers.postgres_load(bench.market))
        office.rest()
        joined = office.sql(peers.POSTGRES_SETTINGS, *peers.JOINS)
    settled, = in_turns(bench.times, bench.settle)
    lines = peers.require_same_sums("PostgreSQL", joined, settled)
    work = f"`settle`, to PostgreSQL's joins ({lines:,} sums equal)"
    bench.results.ratio(work, settled.seconds, joined.seconds)


def billing(bench: Bench) -> None:
    bench.against_settle("The floor: `verify` reads and hashes every event", bench.month, "verify")
    readings = min((bench.market / "readings").iterdir())
    with new_office(bench.work / "billed") as office:
        load(office, bench.market)
        office.tuos("settle", JUNE)
        settled, = in_turns(bench.times, bench.settle)
        final = office.tuos("issue", "final", JUNE, "--at", "2026-07-13")
        bench.results.ratio("`issue final`, to `settle`", final.seconds, settled.seconds)
        adjustments = []
        for number in range(bench.times):
            why = ("--reason", "Meter test", "--at", "2026-08-03")
            office.tuos("import", correction(readings, bench.work, f"-0.{number + 1}"), *why)
            adjustments.append(office.tuos("issue", "adjustment", JUNE, *why))
        bench.results.ratio("`issue adjustment`, to `settle`", median(adjustments).seconds, settled.seconds)
        bench.against_settle("`replay` of an adjustment", office, "replay", f"{JUNE}-A1")

        appends, one = [], bench.work / "one.csv"
        for number in range(100):
            one.write_text(f"payment,member,amount,received\nB-{number},OPERATOR,1,2026-07-14\n")
            appends.append(office.tuos("import", one))
        rate = len(appends) / sum(each.seconds for each in appends)
        bench.results.figure("Single payments, each a new process and a durable commit", f"{rate:.0f} a second")


def papers(bench: Bench) -> None:
    out, final = bench.work / "export", f"{JUNE}-F"
    with new_office(bench.work / "papers") as office:
        load(office, bench.market)
        office.tuos("issue", "final", JUNE, "--at", "2026-07-13")

        def export(*options: str) -> Timing:
            shutil.rmtree(out, ignore_errors=True)
            return office.tuos("statement", "export", final, "--out", out, *options)

        light, settled = in_turns(bench.times, partial(export, "--no-supporting-data"), bench.settle)
        bench.results.ratio("Export of all statements without supporting data, to `settle`", light.seconds,
                            settled.seconds)
        whole = export()
        written = sum(each.stat().st_size for each in out.rglob("*")) / MEGABYTE
        shutil.rmtree(out)
        bench.results.ratio(f"The same with it ({written:,.0f} MB), to `settle`", whole.seconds, settled.seconds)

        members = clients.sign_up(office, final, "", bench.times)
        with clients.serving(office) as port:

            def ask(member: clients.Client, address: str) -> Timing:
                answer = clients.ask(port, member.token, address.format(member.statement))
                if answer.status != 200:
                    sys.exit(f"{address} was answered with {answer.status}")
                return Timing(answer.seconds)

            for name, address in (("statement page", "/statement?{}"),
                                  ("explanation of one day", "/explain?{}&day=2026-06-10"),
                                  ("whole explanation", "/explain?{}"),
                                  ("zip of all files", "/statement/file?{}&name=all.zip")):
                turns = [in_turns(1, partial(ask, each, address), bench.settle) for each in members]
                first, settled = (median(column) for column in zip(*turns))
                bench.results.ratio(f"A member's first request for its {name}, to `settle`", first.seconds,
                                    settled.seconds)
            bench.results.ratio("That zip a second time, to `settle`", ask(members[-1], address).seconds,
                                settled.seconds)


def arrival(bench: Bench) -> None:
    for way, arrive in (("commands", by_commands), ("uploads to a server", by_uploads)):
        with new_office(bench.work / "arrived") as office:
            imports = [bench.import_afresh() for _ in range(2)]
            timings = arrive(office, bench.market, bench.work)
            office.rest()
            imports += [bench.import_afresh() for _ in range(2)]
            bench.results.ratio(f"The month as it arrives, in {len(timings)} {way}, to one import",
                                sum(each.seconds for each in timings), median(imports).seconds)
            if office.tuos("settle", JUNE).output != bench.settle().output:
                sys.exit("the month settles differently when it arrives in pieces")
            if arrive is by_uploads:
                bench.results.ratio("Its size, to that of one import", stored_megabytes(office),
                                    stored_megabytes(bench.month), unit="MB")
                bench.against_settle("Its `settle`", office, "settle", JUNE)


def year(bench: Bench) -> None:
    with new_office(bench.work / "year") as office:
        for number in range(2025 * 12 + 6, 2026 * 12 + 6):
            period, issued = (f"{each // 12}-{each % 12 + 1:02}" for each in (number, number + 1))
            market = generate(bench.work / "another", bench.size, "--period", period)
            load(office, market)
            shutil.rmtree(market)
            office.tuos("issue", "final", period, "--at", f"{issued}-13")
        office.rest()
        at = ("--at", "2026-07-14")
        bench.against_settle("In a log of twelve billed months: `settle`", office, "settle", JUNE)
        bench.against_settle("There, `status`", office, "status", *at)
        bench.against_settle("There, `prudential`", office, "prudential", *at)
        account = bench.settle().rows()[0]["account"]
        bench.against_settle("There, `explain` of one interval", office, "explain", f"{JUNE}-F", account,
                             "--interval", "2026-06-10 18:05")


def tenfold(bench: Bench) -> None:
    usual, = in_turns(bench.few_times, bench.import_afresh)
    market = generate(bench.work / "tenfold", bench.size, "--scale", 10)
    with new_office(bench.work / "large") as office:
        imported = load(office, market)
        shutil.rmtree(market)
        bench.results.ratio("Ten times the nodes and contracts: `import`, to `import`", imported.seconds,
                            usual.seconds)
        settled = bench.against_settle("Ten times: `settle`", office, "settle", JUNE)
        peak = max(imported.megabytes, settled.megabytes)
        bench.results.figure("Ten times: peak memory", f"{peak:,.0f} MB")


def site(bench: Bench) -> None:
    july = generate(bench.work / "july", bench.size, "--period", "2026-07")
    with new_office(bench.work / "served") as office:
        load(office, bench.market)
        office.tuos("issue", "final", JUNE, "--at", "2026-07-13")
        members = clients.sign_up(office, f"{JUNE}-F", "2026-06-10%2018:05", 50)
        with clients.serving(office) as port:
            alone = sorted(clients.ask(port, each.token, each.addresses[0]).seconds for each in members)
            importing = partial(office.tuos, "import", july, "--at", "2025-07-01")
            imported, answers = clients.browse_during(importing, port, members)
    shutil.rmtree(july)
    usual, = in_turns(bench.few_times, bench.import_afresh)
    loaded = sorted(each.seconds for each in answers)
    failed = sum(each.status != 200 for each in answers)
    bench.results.ratio(f"`import` while 50 clients ask for {len(answers)} pages ({failed} failed), to `import`",
                        imported.seconds, usual.seconds)
    for name, percent in (("median", 50), ("95th percentile", 95)):
        ours, idle = (1000 * each[len(each) * percent // 100] for each in (loaded, alone))
        bench.results.ratio(f"Their {name} wait, to that on an idle server", ours, idle, unit="ms")


PARTS = {part.__name__: part for part in (duckdb, postgres, billing, papers, arrival, offers, bank, dispatch, year,
                                          decade, certificates, sweep, tenfold, retail, site, extracts, publishing)}
