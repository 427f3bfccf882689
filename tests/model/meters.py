"""Turns a meter upload into five-minute flows."""

from datetime import datetime
from fractions import Fraction

from .clock import ending_at
from .exact import MWH, split_energy
from .market import Series
from .tables import Table


def meter_flows(table: Table) -> Series:
    """Received less delivered, in MWh. A meter whose rows all end on a quarter hour holds 15-minute data."""
    rows = [(row["SEIL"], datetime.fromisoformat(f"{row['BDATE']} {row['TIME']}"), row) for row in table.rows]
    five_minute = {meter for meter, end, _ in rows if end.minute % 15}
    flows: Series = {}
    for meter, end, row in rows:
        mwh = round((Fraction(row.get("KWH_REC") or "0") - Fraction(row["KWH_DEL"])) / 1000, MWH)
        parts = 1 if meter in five_minute else 3
        for part_end, part in zip(ending_at(end, parts), split_energy(mwh, parts)):
            flows[meter, part_end] = part
    return flows
