"""MARC's dates as typed literals. What is no date gives None."""

from marc2rdf.marc.dates import coded_day, day_entered, timestamp
from marc2rdf.marc.record import Record
from marc2rdf.rdf.values import Typed


def edtf(text: str) -> Typed | None:
    return Typed(text, "datatypes_edtf") if text else None


def date_or_text(text: str) -> Typed | str:
    return edtf(coded_day(text)) or text


def entered(record: Record) -> Typed | None:
    """Return the day on which the record was entered."""
    day = day_entered(record)
    return Typed(day, "xsd_date") if day else None


def last_changed(coded: str) -> Typed | None:
    moment = timestamp(coded)
    return Typed(moment, "xsd_dateTime") if moment else None
