"""Matching a bank's entries, at one size and at ten times that."""

import sys
from functools import partial
from itertools import count
from pathlib import Path

from .bench import JUNE, Bench
from .measure import Timing, in_turns
from .office import new_office

BUYERS = 500


def market_files(folder: Path) -> None:
    folder.mkdir()
    buyers = [f"B{number:03}" for number in range(BUYERS)]
    (folder / "accounts.csv").write_text("account,name,category\nSELLER,Seller,generator\n" +
                                         "".join(f"{each},Buyer {each},customer\n" for each in buyers))
    (folder / "charges.csv").write_text("charge,account,day,amount,reason,counterparty\n" + "".join(
        f"C-{each},SELLER,2026-06-10,1000000,Supply,{each}\n" for each in buyers))
    (folder / "bank.csv").write_text("bank_account,holder,bank,name\n00112233,OPERATOR,EXBKPHMM,Market\n" + "".join(
        f"55500{number:05},{each},EXBKPHMM,{each}\n" for number, each in enumerate(buyers)))


def statement(entries: int) -> str:
    """Of every ten entries, six name a statement, three come from a registered account, and one tells nothing."""
    rows = ["statement_of,booked,amount,balance,reference,text,payer_account"]
    for number in range(entries):
        buyer, way = number // 10 % BUYERS, number % 10
        text = f"Payment of TS-WF-240F-{buyer + 1:07} for June" if way < 6 else "Payment for electricity in June"
        payer = f"55500{buyer:05}" if 6 <= way < 9 else ""
        rows.append(f"00112233,2026-07-24 10:00,100,{100 * (number + 1)},FT{number:06},{text},{payer}")
    return "\n".join(rows) + "\n"


def bank(bench: Bench) -> None:
    market_files(bench.work / "banked")
    names = count()

    def matching(entries: int) -> Timing:
        file = bench.work / "statement.csv"
        file.write_text(statement(entries))
        with new_office(bench.work / f"bank-{next(names)}") as office:
            office.tuos("import", bench.work / "banked", "--at", "2026-07-01")
            office.tuos("issue", "final", JUNE, "--at", "2026-07-13")
            timing = office.tuos("import", file, "--at", "2026-07-25")
            if len(office.tuos("bank", "entries", "--unmatched").rows()) != entries // 10:
                sys.exit("the entries in suspense are not the tenth that tell nothing")
            return timing

    many, few = in_turns(bench.few_times, partial(matching, 10_000), partial(matching, 1_000))
    bench.results.ratio("`import` and match 10,000 bank entries, to 1,000", many.seconds, few.seconds)
