"""Dispatch intervals, trading days, billing periods and working days."""

from collections.abc import Set
from datetime import date, datetime, time, timedelta
from functools import cache

STEP = timedelta(minutes=5)
DAY = timedelta(days=1)


def trading_day(end: datetime) -> date:
    """An interval is named by its end, so 00:00 belongs to the day before."""
    return (end - STEP).date()


def span(first: datetime, last: datetime, step: timedelta = STEP) -> list[datetime]:
    return [first + step * i for i in range((last - first) // step + 1)]


def ending_at(end: datetime, count: int) -> list[datetime]:
    return span(end - STEP * (count - 1), end)


@cache
def interval_ends(day: date) -> list[datetime]:
    return ending_at(datetime.combine(day + DAY, time()), 288)


def hour_of(end: datetime) -> datetime:
    """The start of the settlement interval that holds a dispatch interval."""
    return (end - STEP).replace(minute=0)


def period_of(day: date) -> str:
    return f"{day if day.day <= 25 else day + 10 * DAY:%Y-%m}"


def period_end(period: str) -> date:
    return date.fromisoformat(f"{period}-25")


def next_period(period: str) -> str:
    return period_of(period_end(period) + DAY)


def period_days(period: str) -> list[date]:
    recent = [period_end(period) - back * DAY for back in range(30, -1, -1)]
    return [day for day in recent if period_of(day) == period]


def working_day_from(day: date, holidays: Set[date]) -> date:
    """The day itself if it is a working day, else the next one."""
    while day.weekday() >= 5 or day in holidays:
        day += DAY
    return day


def working_days_after(day: date, count: int, holidays: Set[date]) -> date:
    for _ in range(count):
        day = working_day_from(day + DAY, holidays)
    return day


def payment_time(day: date, holidays: Set[date]) -> datetime:
    """WESM Rules 3.14.6: 15:00 on the day, or on the next working day."""
    return datetime.combine(working_day_from(day, holidays), time(15))


def months_after(day: date, count: int) -> date:
    """WESM Rules 9.2.1.1(c), for a day that every month has."""
    year, month = divmod(day.year * 12 + day.month - 1 + count, 12)
    return date(year, month + 1, day.day)


def year_after(day: date) -> date:
    """WESM Rules 9.2.1.1(d): a year from 29 February ends on 1 March."""
    return date(day.year + 1, day.month, 1) + (day.day - 1) * DAY


def correction_deadline(period: str, holidays: Set[date]) -> date:
    """WESM Rules 3.14.4.4: four business days before the final statement's deadline."""
    return working_day_from(period_end(period) + 18 * DAY, holidays) - 4 * DAY
