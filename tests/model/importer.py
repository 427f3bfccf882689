"""The `import` command: knows each file by its header and stores its rows."""

from collections import defaultdict
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

from .acts import receive
from .certificates import certificate_from, check_certificates
from .clock import correction_deadline, period_of, span, trading_day
from .declarations import check_upload, declare
from .exact import MONEY, MW, MWH, PRICE, number
from .market import FINAL, Account, Contract, Days, Link, Market, Node, Pair, Price, Series
from .meters import meter_flows
from .orders import check_orders, order_from, release_from
from .records import OPERATOR, Holiday, Parameter, Receipt, Refused, Security
from .securities import post
from .tables import Row, Table, read_table
from .tax import TAGS

when = datetime.fromisoformat


def import_path(market: Market, path: Path, moment: datetime, reason: str) -> None:
    """Only the log is rolled back, so a row that is refused must come with no file that the log lacks."""
    tables = [read_table(file) for file in (sorted(path.glob("*.csv")) if path.is_dir() else [path])]
    if not tables:
        raise FileNotFoundError(f"no CSV file in {path}")
    at = moment.date()
    for table in tables:
        if table.resolution:
            check_upload(table, at, reason)
        elif not reason:
            check_on_time(market, table, at)
    for table in sorted(tables, key=lambda t: bool(t.resolution)):  # declarations need their nodes
        if "member" in table.header and "amount" in table.header:
            store_money(market, table, moment, reason)
        else:
            store(market, table, moment)
    if any("order" in table.header for table in tables):
        check_orders(market)
    if any("certificate" in table.header for table in tables):
        check_certificates(market)


def store_money(market: Market, table: Table, at: datetime, reason: str) -> None:
    for row in table.rows:
        member, amount = row["member"], number(row["amount"], MONEY)
        if "payment" in row:
            receive(market, Receipt(when(row["received"]), member, row["payment"], amount, at))
        else:
            first, last = day_or(row, "from", date.min), day_or(row, "to", date.max)
            post(market, Security(at, row["security"], member, row["form"], amount, first, last), reason)


def check_on_time(market: Market, table: Table, at: date) -> None:
    """WESM Rules 3.14.4.4: readings and contract quantities that come after the deadline need a reason."""
    columns = set(table.header)
    if "SEIL" in columns:
        ends = [end for _, end in meter_flows(table)]
    elif columns & {"node", "seller"} and columns & {"mwh", "corrected_mwh"}:
        ends = [when(row["interval_end"]) for row in table.rows]
    else:
        return
    deadline = correction_deadline(period_of(trading_day(min(ends))), market.holidays)
    if at > deadline:
        raise Refused(f"{table.name} comes after {deadline} without a reason")


def store(market: Market, table: Table, at: datetime) -> None:
    columns = set(table.header)
    if table.resolution:
        declare(market, table)
    elif "SEIL" in columns:
        market.meter_flows.update(meter_flows(table))
    elif "LMP" in columns:
        store_prices(market, table)
    elif "reference_node" in columns:
        store_contracts(market, table)
    elif {"node", "mwh"} <= columns:
        market.readings.update(series(table, "node", "interval_end", "mwh", MWH))
    elif "corrected_mwh" in columns:
        market.corrections.update(series(table, "node", "interval_end", "corrected_mwh", MWH))
    elif "telemetry_mw" in columns:
        market.telemetry.update(series(table, "node", "interval_end", "telemetry_mw", MW))
    elif {"link", "mwh"} <= columns:
        market.link_readings.update(series(table, "link", "interval_end", "mwh", MWH))
    elif "HVDC_NAME" in columns:
        market.hvdc_schedules.update(series(table, "HVDC_NAME", "TIME_INTERVAL", "FLOW_FROM", MW))
    else:
        for row in table.rows:
            store_row(market, row, at)


def series(table: Table, name: str, time: str, value: str, places: int) -> Series:
    return {(row[name], when(row[time])): number(row[value], places) for row in table.rows}


def store_prices(market: Market, table: Table) -> None:
    rank = 0 if table.name.startswith("RTD") else 1 if table.name.startswith("DIPCER") else FINAL
    for row in table.rows:
        end, name = when(row["TIME_INTERVAL"]), row["RESOURCE_NAME"]
        price = Price(
            number(row["LMP"], PRICE), row["PRICING_FLAG"], row["REGION_NAME"], number(row["SCHED_MW"], MW),
            number(row["LMP_SMP"], PRICE), number(row["LMP_LOSS"], PRICE), number(row["LMP_CONGESTION"], PRICE), rank)
        for prices in [market.published[end], *([market.unadjusted[end]] if rank < FINAL else [])]:
            if name not in prices or prices[name].rank <= rank:
                prices[name] = price


def store_contracts(market: Market, table: Table) -> None:
    """A file replaces all earlier rows of the same seller, buyer and interval."""
    loaded: dict[tuple[datetime, Pair], list[Contract]] = defaultdict(list)
    for row in table.rows:
        loaded[when(row["interval_end"]), (row["seller"], row["buyer"])].append(Contract(
            row["seller"], row["buyer"], row["reference_node"], number(row["mwh"], MWH),
            row.get("seller_node", ""), row.get("buyer_node", "")))
    for (end, pair), contracts in loaded.items():
        market.contracts[end][pair] = contracts


def day_or(row: Row, column: str, unbounded: date) -> date:
    return date.fromisoformat(row[column]) if row.get(column) else unbounded


def node_from(row: Row) -> Node:
    return Node(
        row["account"], row["kind"], row.get("region", ""), row.get("embedded_generation") == "yes",
        row.get("zone", ""), row.get("meter", ""), row.get("meter_reversed") == "yes", row.get("unmetered") == "yes",
        row.get("host", ""), row.get("offtake", ""))


def store_row(market: Market, row: Row, at: datetime) -> None:
    start = day_or(row, "from", date.min)
    days = Days(start, day_or(row, "to", date.max))
    if "category" in row:
        market.categories[row["account"]] = row["category"]
        tags = frozenset(tag for tag in TAGS if row.get(tag) == "yes")
        market.accounts[row["account"]][start] = Account(row.get("member") or row["account"], tags)
        market.taxed |= bool(row.keys() & TAGS)
    elif "kind" in row:
        market.registrations.append((start, days.last, row["node"], node_from(row)))
    elif "parameter" in row:
        market.log.append(Parameter(at, row["parameter"], start, row["value"]))
    elif "holiday" in row:
        market.log.append(Holiday(at, row["holiday"]))
    elif "confirmation_required" in row:
        market.confirmation_required[row["seller"], row["buyer"]][start] = row["confirmation_required"] == "yes"
    elif "ordered_price" in row:
        for end in span(when(row["first_interval_end"]), when(row["last_interval_end"])):
            market.ordered[end][row["node"]] = number(row["ordered_price"], PRICE), len(market.log.events)
    elif "order" in row:
        market.log.append(release_from(row, at) if "release" in row else order_from(row, at))
    elif "substitution" in row:
        market.substitutions[row["substitution"]] = (
            when(row["first_interval_end"]), when(row["last_interval_end"]), number(row["generators_price"], PRICE))
    elif "certificate" in row:
        market.log.append(certificate_from(row, at))
    elif "withholding_member" in row:
        market.withholding_rates[row["withholding_member"]][start] = row["withholds_percent"], row["withheld_percent"]
    elif "provider" in row:
        market.providers[row["provider"], row["reserve"]].append(days)
    elif "undelivered_mw" in row:
        end = when(row["interval_end"])
        if market.parameter("rulebook", trading_day(end)) == "hourly-2016":
            raise Refused("the hourly rulebook has no deduction for non-compliance")
        market.undelivered[row["node"], row["reserve"], end] = number(row["undelivered_mw"], MW)
    elif "COMMODITY_TYPE" in row:
        key = row["REGION_NAME"], row["COMMODITY_TYPE"], when(row["TIME_INTERVAL"])
        market.reserve_prices[key] = number(row["PRICE"], PRICE)
    elif "reserve" in row:
        market.reserves[when(row["interval_end"])][row["node"], row["reserve"]] = (
            number(row["scheduled_mw"], MW), number(row.get("contracted_mw", ""), MW))
    elif "holder" in row:
        market.rights[when(row["interval_end"])][row["holder"], row["sending_node"], row["receiving_node"]] = (
            number(row["mwh"], MWH), Fraction(row.get("loss_differential") or "0"))
    elif "charge" in row:
        market.other_charges[row["charge"]] = (
            date.fromisoformat(row["day"]), row["account"], row.get("counterparty") or OPERATOR,
            number(row["amount"], MONEY))
    elif "intervention" in row:
        market.interventions[row["intervention"]] = (
            row["area"], when(row["first_interval_end"]), when(row["last_interval_end"]))
    elif "island" in row:
        market.island_nodes.append((row["island"], row["node"], days))
    elif "from_region" in row:
        market.links[row["link"]] = Link(row["from_region"], row["to_region"], row["from_node"], row["to_node"], days)
    elif "instructed_mw" in row:
        market.instructions.add((row["node"], when(row["interval_end"])))
    elif row.get("CATEGORY", "").startswith("MOT"):
        market.instructions.add((row["RESOURCE_NAME"], when(row["TIME_INTERVAL"])))
    elif "CLEARED_PRICE" in row:
        market.constrained_on.add((row["RESOURCE_NAME"], when(row["TIME_INTERVAL"])))
    elif "SO_MW_INSTRUCTION" in row:
        market.must_run.setdefault((row["RESOURCE_NAME"], when(row["TIME_INTERVAL"])), at.date())
    else:
        raise ValueError(f"unknown kind of file: {','.join(row)}")
