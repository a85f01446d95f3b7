"""Converts a pymarc record into a Record."""

import pymarc

from marc2rdf.marc.record import Field, Record, clean_text


def from_pymarc(given: pymarc.Record) -> Record:
    return Record(str(given.leader).ljust(24)[:24], [_field(each) for each in given.fields])


def _field(given: pymarc.Field) -> Field:
    if given.control_field:
        return Field(given.tag, data=clean_text(given.data or ""))
    subfields = [(code or " ", clean_text(value or "")) for code, value in given.subfields]
    return Field(given.tag, given.indicator1 or " ", given.indicator2 or " ", subfields)
