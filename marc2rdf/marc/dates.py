"""Reads MARC's coded dates as ISO 8601 or EDTF text. What is no date gives an empty string."""

import calendar
import re
from datetime import datetime
from functools import lru_cache

from marc2rdf.marc.record import Record

# 008/00-05 has no century, and MARC was born in 1968.
_FIRST_YEAR = "68"
_CODED_YEAR = re.compile(r"[0-2][0-9]*u*\Z")
_CODED_DAY = re.compile(r"(-?[0-9][0-9Xu-]{3})(?:-?([0-9]{2}|[Xu-]{2})(?:-?([0-9]{2}|[Xu-]{2}))?)?")
_UNCERTAINTY_MARK = re.compile(r"[?~%]?")
_DIGITS = re.compile("[0-9]+")


@lru_cache(maxsize=4096)
def coded_year(coded: str) -> str:
    """Return a coded year as EDTF: `192u` as `192X`."""
    return coded.replace("u", "X") if coded != "0000" and len(coded) == 4 and _CODED_YEAR.match(coded) else ""


def coded_day(coded: str) -> str:
    """Return `yyyymmdd` or `yyyy-mm-dd`, or its start, as EDTF. Hyphens may stand for unknown digits."""
    if not (match := _CODED_DAY.match(coded := coded.strip())):
        return ""
    rest = coded[match.end() :]
    if not (_UNCERTAINTY_MARK.fullmatch(rest) or (match[3] and rest[0] in "0123456789T-+")):
        return ""
    year, month, day = (re.sub("(?<!^)-|u|^-(?=-)", "X", piece or "") for piece in match.groups())
    if month.isdigit() and not 1 <= int(month) <= 12:
        return year
    if day.isdigit():
        is_month_known = month.isdigit() and year.isdigit()
        # Python has no year 0, which is a leap year as the year 4 is.
        last_day = calendar.monthrange(int(year) or 4, int(month))[1] if is_month_known else 31
        if not 1 <= int(day) <= last_day:
            day = ""
    return "-".join(filter(None, (year, month, day))) + (rest if rest in "?~%" else "")


def day_entered(record: Record) -> str:
    """Return the day in 008/00-05, else the one in the 005."""
    return _short_day(record.coded[:6]) or timestamp(record.control("005") or "")[:10]


def timestamp(coded: str) -> str:
    """Return the date and time of a 005."""
    if not _DIGITS.fullmatch(digits := coded[:14]) or len(digits) < 14:
        return ""
    try:
        return datetime.fromisoformat(f"{digits[:8]}T{digits[8:]}").isoformat()
    except ValueError:
        return ""


@lru_cache(maxsize=1 << 14)
def _short_day(yymmdd: str) -> str:
    century = "19" if yymmdd[:2] >= _FIRST_YEAR else "20"
    return timestamp(f"{century}{yymmdd}000000")[:10]
