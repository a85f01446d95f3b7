"""Records for tests, written as cataloguers write them: `245 10 $a Title / $c Author.`, # for a blank."""

import io
import re

import pymarc

from marc2rdf.marc.record import Field, Record

BOOK_LEADER = "00000nam a2200000 a 4500"
AUTHORITY_LEADER = "00000nz  a2200000n  4500"


def field(line):
    tag, rest = line[:3], line[4:]
    if tag.startswith("00"):
        return Field(tag, data=rest.replace("#", " "))
    ind1, ind2 = rest[:2].replace("#", " ")
    parts = re.split(r" ?\$(\S) ?", rest[3:])[1:]
    return Field(tag, ind1, ind2, list(zip(parts[::2], parts[1::2], strict=True)))


def record(*lines, id="1", leader=BOOK_LEADER):
    fields = [field(line) for line in lines]
    return Record(leader, [Field("001", data=id), *fields] if id else fields, id=id)


def authority(*lines, id="1"):
    return record(*lines, id=id, leader=AUTHORITY_LEADER)


def iso2709(*records):
    """The records as a UTF-8 file, written by pymarc so that our own writer is not what is tested."""
    data = b""
    for each in records:
        written = pymarc.Record(leader=each.leader, force_utf8=True)
        for source in each.fields:
            subfields = [pymarc.Subfield(*subfield) for subfield in source.subfields]
            indicators = pymarc.Indicators(source.ind1, source.ind2)
            written.add_field(pymarc.Field(source.tag, indicators, subfields, source.data))
        data += written.as_marc()
    return data


def book(identifier, *fields):
    return record(f"245 00 $a Libro {identifier}", *fields, id=str(identifier))


def file(*records):
    return io.BytesIO(iso2709(*records))
