"""The marks of a suppressed record that come from FOLIO's 999, or from outside the MARC fields."""

from dataclasses import replace

from marc2rdf.marc.record import Field, Record

_KOHA_MARK = ("n", "1")


def is_suppressed_in_folio(record: Record) -> bool:
    """Return whether a record has `999 ff $t 1`. Under other indicators, 999 $t is an item's type or copy."""
    for field in record.fields:
        if (
            field.tag == "999"
            and field.ind1 == field.ind2 == "f"
            and "1" in map(str.strip, field.values("t"))
        ):
            return True
    return False


def with_suppression_mark(record: Record) -> Record:
    """Return the record with Koha's `942 $n 1`, for one whose envelope said that it is suppressed.

    MARC has no other place for the flag, and without it a private export would be public once reloaded.
    """
    if any(_KOHA_MARK in field.subfields for field in record.get("942")):
        return record
    return replace(record, fields=[*record.fields, Field("942", subfields=[_KOHA_MARK])])
