"""The peers' work: load a row for each value, then only price x meter and price x contract, in exact decimals."""

import shlex
import sys
from collections import defaultdict
from decimal import ROUND_HALF_EVEN, Decimal, localcontext
from pathlib import Path

from .measure import Timing

PRICE, ENERGY = "DECIMAL(12,4)", "DECIMAL(15,6)"
TABLES = {
    "nodes": {"node": "TEXT", "account": "TEXT", "kind": "TEXT", "region": "TEXT"},
    "prices": {"interval_end": "TIMESTAMP", "region": "TEXT", "node": "TEXT", "flag": "TEXT", "price": PRICE,
               "schedule": PRICE, "marginal": PRICE, "loss": PRICE, "congestion": PRICE, "blank": "TEXT"},
    "readings": {"node": "TEXT", "interval_end": "TIMESTAMP", "mwh": ENERGY},
    "contracts": {"seller": "TEXT", "buyer": "TEXT", "node": "TEXT", "interval_end": "TIMESTAMP", "mwh": ENERGY},
}

# Each gives one text: a line of "account,charge,amount" for every part of a sum.
JOINS = [
    """SELECT string_agg(account || ',energy,' || amount, chr(10)) FROM (
         SELECT node, sum(price * mwh) AS amount FROM readings JOIN prices USING (node, interval_end) GROUP BY node
       ) AS sums JOIN nodes USING (node)""",
    """SELECT string_agg(buyer || ',contracts,' || amount || chr(10) || seller || ',contracts,' || -amount, chr(10))
       FROM (SELECT seller, buyer, sum(price * mwh) AS amount FROM contracts JOIN prices USING (node, interval_end)
             GROUP BY seller, buyer) AS sums""",
]
POSTGRES_SETTINGS = "SET work_mem = '2GB'; SET enable_mergejoin = off; SET enable_nestloop = off"


def files_of(table: str, market: Path) -> list[Path]:
    return [market / "nodes.csv"] if table == "nodes" else sorted((market / table).glob("*.csv"))


def tables_of(market: Path) -> dict[str, dict[str, str]]:
    """A small market's contracts have further columns."""
    with files_of("contracts", market)[0].open() as file:
        further = file.readline().strip().split(",")[len(TABLES["contracts"]):]
    return TABLES | {"contracts": TABLES["contracts"] | dict.fromkeys(further, "TEXT")}


def quoted(text: object) -> str:
    return "'" + str(text).replace("'", "''") + "'"


def duckdb_load(market: Path) -> list[str]:
    statements = []
    for table, columns in tables_of(market).items():
        select, options = "*", ""
        if table == "prices":
            columns = columns | {"interval_end": "TEXT"}
            select = ("* EXCLUDE (blank) REPLACE "
                      "(strptime(interval_end, ['%m/%d/%Y %I:%M:%S %p', '%m/%d/%Y']) AS interval_end)")
            options = ", ignore_errors = true"  # For the last line, EOF.
        files = ", ".join(map(quoted, files_of(table, market)))
        types = ", ".join(f"{quoted(name)}: {quoted(kind)}" for name, kind in columns.items())
        statements.append(f"CREATE TABLE {table} AS SELECT {select} FROM read_csv([{files}], header = true, "
                          f"auto_detect = false, columns = {{{types}}}{options})")
    return [*statements, "CHECKPOINT"]


def postgres_load(market: Path) -> list[str]:
    statements = ["SET DateStyle = 'ISO, MDY'"]
    for table, columns in tables_of(market).items():
        statements.append(f"CREATE TABLE {table} ({', '.join(f'{name} {kind}' for name, kind in columns.items())})")
        for file in files_of(table, market):
            rows = quoted(f"grep -v ^EOF {shlex.quote(str(file))}")
            statements.append(f"\\copy {table} FROM PROGRAM {rows} (FORMAT csv, HEADER)")
        statements.append(f"VACUUM ANALYZE {table}")
    return statements


def require_same_sums(peer: str, theirs: Timing, ours: Timing) -> int:
    """Every account's energy and contracts must agree to the centavo. Returns how many lines were compared."""
    sums: dict[tuple[str, str], Decimal] = defaultdict(Decimal)
    with localcontext(prec=50, rounding=ROUND_HALF_EVEN):
        for account, charge, amount in (line.split(",") for line in theirs.output.split()):
            sums[account, charge] += Decimal(amount)
        rounded = {key: amount.quantize(Decimal("0.01")) for key, amount in sums.items()}
    lines = {(row["account"], row["charge"]): Decimal(row["amount"]) for row in ours.rows()
             if row["charge"] in ("energy", "contracts")}
    if not lines or rounded != lines:
        sys.exit(f"{peer} and Tuos disagree: {sorted(set(rounded.items()) ^ set(lines.items()))[:4]}")
    return len(lines)
