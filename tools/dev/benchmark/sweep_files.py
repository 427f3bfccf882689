"""A file of every kind, for a market of any number of members."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from pathlib import Path

DAY = "2026-06-25"
HOUR, WHOLE_DAY = 12, 288
NOON = f"{DAY} 12:00"
SPAN = "first_interval_end,last_interval_end"


@dataclass(frozen=True)
class Kind:
    """`row` is written for each pair of a seller G and a buyer C, and for so many intervals of the day.

    In it {i} is the pair's number, {next} that of the next pair, {t} the interval, {v} a number that varies, {d} a day
    of the pair's own, and {u} an interval of the pair's own.
    """

    name: str
    header: str
    row: str
    intervals: int = 1
    first_rows: str = ""

    def rows(self, pairs: int) -> Iterator[str]:
        yield f"{self.header}\n{self.first_rows}"
        own = [{"i": i, "next": (i + 1) % pairs, "d": date(2030, 1, 1) + timedelta(i),
                "u": f"{datetime(2026, 9, 1) + timedelta(minutes=5 * i):%Y-%m-%d %H:%M}"} for i in range(pairs)]
        for slot in range(self.intervals):
            end = f"{datetime.fromisoformat(DAY) + timedelta(minutes=5 * slot + 5):%Y-%m-%d %H:%M}"
            for i, values in enumerate(own):
                yield self.row.format(t=end, v=10 + (7 * i + 13 * slot) % 89, **values) + "\n"

    def write(self, folder: Path, pairs: int) -> Path:
        path = folder / f"{self.name}.csv"
        with path.open("w") as file:
            file.writelines(self.rows(pairs))
        return path


def both(row: str) -> str:
    """A row for the seller and one for the buyer, whose letter stands as @."""
    return row.replace("@", "G") + "\n" + row.replace("@", "C")


PUBLISHED = "TIME_INTERVAL,REGION_NAME,"

# Imported before the trading day.
REGISTER = [
    Kind("accounts", "account,name,category,withholding_agent",
         "G{i},Seller {i},generator,no\nC{i},Buyer {i},customer,yes",
         first_rows="SO,System Operator,system-operator,no\n"),
    Kind("parameters", "parameter,value,from", "interest_rate,6.{v},{d}", first_rows="interest_rate,6.5,2021-01-01\n"),
    Kind("shared-amounts", f"day,charge,item,shared_by,{SPAN},regions,rate",
         "2026-09-01,surplus,I{i},withdrawal,2026-09-01 12:00,2026-09-01 12:00,LUZON,{v}"),
    Kind("holidays", "holiday,name", "{d},Invented"),
    Kind("buses", "bus,region", "B{i},LUZON"),
    Kind("nodes", "node,account,kind,region,bus,capacity_mw,from,to",
         f"NG{{i}},G{{i}},generator,LUZON,B{{i}},2000,{DAY},{DAY}\nNC{{i}},C{{i}},customer,LUZON,B{{i}},,{DAY},{DAY}"),
    Kind("lines", "line,from_bus,to_bus,reactance,resistance,limit_mw", "L{i},B{i},B{next},0.01,0,5000"),
    Kind("providers", "provider,reserve,from,to", f"NG{{i}},Ru,{DAY},{DAY}"),
    Kind("metering-points", "meter,provider,network_provider,site", both("N@{i},MSP{v},NSP{v},Site {i}")),
    Kind("contract-terms", "seller,buyer,confirmation_required", "G{i},C{i},no"),
    Kind("withholding-rates", "withholding_member,withholds_percent,withheld_percent", "C{i},2,"),
    Kind("details", "details_of,name,tax_number", both("@{i},Member {i},000-{i}")),
    Kind("contacts", "contact_of,email", both("@{i},billing{i}.@_example.com").replace("_", "@")),
    Kind("bank-accounts", "bank_account,holder,bank,name",
         "5551{i:06},G{i},EXBKPHMM,Seller\n5552{i:06},C{i},EXBKPHMM,Buyer\n5553{i:06},OPERATOR,EXBKPHMM,Market",
         first_rows="00112233,OPERATOR,EXBKPHMM,Market\n"),
    Kind("bank-layouts", "layout_of,booked,balance,money_in,money_out", "5553{i:06},Day {i},Balance,Credit,Debit"),
    Kind("account-codes", "ledger_account,code", "assets:receivable:C{i},11{i}"),
    Kind("securities", "security,member,form,amount,from", "S{i},C{i},bank-guarantee,90000000,2026-06-01"),
    Kind("standing-offers", "node,product,weekday,mw,price,ramp_mw,ramp_up,ramp_down",
         "NG{i},energy,thursday,2000,{v}00,2000,90,90"),
    Kind("offers", f"node,product,{SPAN},mw,price,ramp_mw,ramp_up,ramp_down",
         f"NG{{i}},energy,{NOON},{NOON},2000,{{v}}01,2000,90,90"),
    Kind("forecasts", "node,interval_end,forecast_mw", "NC{i},{t},-{v}", HOUR),
]

TRADING = [
    Kind("prices", PUBLISHED + "RESOURCE_NAME,PRICING_FLAG,LMP,SCHED_MW,LMP_SMP,LMP_LOSS,LMP_CONGESTION",
         "{t},LUZON,NG{i},OK,3000,{v},3000,0,0\n{t},LUZON,NC{i},OK,30{v},-{v},3000,{v},0", WHOLE_DAY),
    Kind("readings", "node,interval_end,mwh", "NG{i},{t},5.{v}\nNC{i},{t},-5.{v}", WHOLE_DAY),
    Kind("contracts", "seller,buyer,reference_node,interval_end,mwh", "G{i},C{i},NG{i},{t},1.{v}", WHOLE_DAY),
    Kind("declarations", "Interval,5-minute\nSeller MTN,Buyer Billing ID,Reference MTN,Date,BCQ",
         "NG{i},C{next},NG{i},{t},0.{v}", WHOLE_DAY),
    Kind("meter-uploads", "SEIL,BDATE,TIME,KW_DEL,KWH_DEL,KVARH_DEL,KW_REC,KWH_REC,KVARH_REC,ESTIMATION_FLAG",
         f"NG{{i}},{DAY},00:05,0,5{{v}}0,0,0,0,0,"),
    Kind("telemetry", "node,interval_end,telemetry_mw", "NG{i},{t},{v}", HOUR),
    Kind("notified-corrections", "node,interval_end,corrected_mwh", "NC{i},{t},-5.5", HOUR),
    Kind("instructions", "node,interval_end,instructed_mw", "NG{i},{t},{v}", HOUR),
    Kind("must-run", "TIME_INTERVAL,RESOURCE_NAME,SO_MW_INSTRUCTION,CATEGORY", "{t},NG{i},{v},MRU", HOUR),
    Kind("re-dispatch", "TIME_INTERVAL,RESOURCE_NAME,SO_MW_INSTRUCTION,CATEGORY", "{t},NC{i},{v},MOT RAISE", HOUR),
    Kind("reserve-prices", PUBLISHED + "COMMODITY_TYPE,PRICE", "{u},CLUZ,Ru,{v}",
         first_rows=f"{DAY} 00:05,CLUZ,Ru,2500\n"),
    Kind("reserve-schedules", "node,reserve,interval_end,scheduled_mw", "NG{i},Ru,{t},{v}"),
    Kind("non-compliance", "node,reserve,interval_end,undelivered_mw", "NG{i},Ru,{t},1"),
    Kind("transmission-rights", "holder,sending_node,receiving_node,interval_end,mwh",
         "C{i},NG{i},NC{i},{t},0.1", HOUR),
    Kind("constrained-on", PUBLISHED + "RESOURCE_NAME,CLEARED_PRICE", "{t},LUZON,NG{i},3000", HOUR),
    Kind("other-charges", "charge,account,day,amount,reason,counterparty",
         f"X{{i}},C{{i}},{DAY},-{{v}}000,Invented,G{{i}}"),
]

# Imported after the final.
COLLECTION = [
    Kind("payments", "payment,member,amount,received", "P{i},C{i},{v}000,2026-07-22 10:00"),
    Kind("bank-statements", "statement_of,booked,amount,balance,reference,text,payer_account",
         "00112233,2026-07-23 10:00,100,{i}00,FT{i:06},Electricity,5552{i:06}"),
    Kind("certificates", "certificate,period,buyer,seller,amount", "BIR{i},2026-06,C{i},G{i},1"),
]

# Imported after the questions, since they would leave the period with gaps or another shape.
THE_REST = [
    Kind("more-accounts", "account,name,category,member", "A{i},Another {i},customer,M-{i}"),
    Kind("more-nodes", "node,account,kind,from", "NA{i},A{i},customer,2026-12-01"),
    Kind("lowered-securities", "security,member,form,amount,from", "S{i},C{i},bank-guarantee,80000000,2026-06-01"),
    Kind("corrected-charges", "charge,account,day,amount,reason,counterparty", f"X{{i}},C{{i}},{DAY},-5,Less,G{{i}}"),
    Kind("ordered-prices", f"node,{SPAN},ordered_price", f"NC{{i}},{NOON},{NOON},{{v}}"),
    Kind("orders", f"order,action,{SPAN},percent,account,borne_by", f"O{{i}},hold,{NOON},{NOON},10,G{{i}},C{{i}}"),
    Kind("releases", "release,order,action,period", "R{i},O{i},release,2026-07"),
    Kind("interventions", f"intervention,area,{SPAN}", "I{i},LUZON,{u},{u}"),
    Kind("pricing-errors", f"pricing_error,{SPAN},reason", "E{i},{u},{u},Invented"),
    Kind("substitutions", f"substitution,{SPAN},generators_price", "U{i},{u},{u},{v}"),
    Kind("force-majeure", f"force_majeure,{SPAN},member", "F{i},{u},{u},C{i}"),
    Kind("islands", "island,node,from,to", f"Isle{{i}},NC{{i}},{DAY},{DAY}"),
    Kind("links", "link,from_region,to_region,from_node,to_node,from,to",
         f"K{{i}},LUZON,VISAYAS,NG{{i}},NC{{i}},{DAY},{DAY}"),
    Kind("link-readings", "link,interval_end,mwh", "K{i},{t},{v}", HOUR),
    Kind("hvdc-schedules", "HVDC_NAME,TIME_INTERVAL,FLOW_FROM", "K{i},{t},{v}", HOUR),
    Kind("hvdc-links", "link,from_bus,to_bus,limit_mw", "H{i},B{i},B{next},{v}"),
    Kind("outages", f"outage,line,{SPAN}", "T{i},L{i},{u},{u}"),
    Kind("contingencies", "contingency,line", "X{i},L{i}"),
    Kind("overriding-constraints", f"constraint,node,line,{SPAN},max_mw", "V{i},,L{i},{u},{u},{v}"),
    Kind("reserve-requirements", "region,reserve,interval_end,requirement_mw", "LUZON,Fr,{u},{v}"),
    Kind("reserve-results", PUBLISHED + "RESOURCE_NAME,COMMODITY_TYPE,SCHEDULE,PRICE",
         "{t},LUZON,NG{i},FR,{v},1300", HOUR),
    Kind("reserve-capacity", "TRADING_DAY_ID,TP_NAME,RESOURCE_NAME,PRODUCT_TYPE,MAX_CAPACITY",
         DAY + ",G{i},NG{i},FR,{v}"),
    Kind("capacity", "TRADING_DAY_ID,TP_NAME,RESOURCE_NAME,MAXIMUM_CAPACITY", "2026-12-01,G{i},NN{i},{v}"),
    Kind("lwap", PUBLISHED + "LWAP", "{u},CLUZ,{v}"),
    Kind("gwap", PUBLISHED + "GWAP", "{u},CLUZ,{v}"),
    Kind("regional-summary", PUBLISHED + "COMMODITY_TYPE,MKT_REQT,LOAD_BID,LOAD_CURTAILED,LOSSES,GENERATION,MKT_IMPORT,"
         "MKT_EXPORT", "{u},CLUZ,En,{v},0,0,0,{v},0,0"),
    Kind("opening-lines", "opening_period,account,charge,amount,mwh,issued,due",
         "2026-04,G{i},energy,{v},1,2026-05-13,2026-05-25\n2026-04,C{i},energy,-{v},-1,2026-05-13,2026-05-25"),
    Kind("opening-balances", "opening_balance,period,member,amount,as_of",
         "debt,2026-04,C{i},{v},2026-05-24\ncredit,2026-04,G{i},{v},2026-05-24"),
]
