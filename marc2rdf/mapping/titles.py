"""Rules for titles, uniform titles and series."""

import re
from collections.abc import Iterator

from marc2rdf.mapping.codes import code
from marc2rdf.mapping.headings import agent, hub, named
from marc2rdf.mapping.punctuation import each, joined, non_filing
from marc2rdf.mapping.rules import INSTANCE, WORK, Link, Part, Statement, Value, part, rule, text
from marc2rdf.record import Field, Record

_ISSN = re.compile(r"(\d{4})-?(\d{3}[\dX])")
_VARIANT_TYPES = dict(zip("02345678", ("por", "dis", "", "cov", "atp", "cap", "run", "spi"), strict=True))

text("245c", INSTANCE, "responsibilityStatement")


@rule("245")
def title_proper(field: Field, _: Record) -> Iterator[Statement]:
    skipped = non_filing(field.first("a") or "", field.ind2)
    more = {"bflc_nonSortNum": str(skipped) if skipped else None}
    yield WORK, "title", _title("Title", field, "", **more)
    yield INSTANCE, "title", _title("Title", field, "b", **more)


@rule("210 222 242 246 247")
def variant_title(field: Field, _: Record) -> Iterator[Statement]:
    if field.tag in ("210", "222"):
        kind = "AbbreviatedTitle" if field.tag == "210" else "KeyTitle"
        yield WORK, "title", part(kind, mainTitle=joined(field, "a"), qualifier=each(field, "b"))
        return
    variety = {"242": "tra", "247": "for"}.get(field.tag) or _VARIANT_TYPES.get(field.ind2)
    note = joined(field, "i")
    title = _title(
        "ParallelTitle" if (field.tag, field.ind2) == ("246", "1") else "VariantTitle",
        field,
        "b",
        type=code("vartitletype", variety),
        date=each(field, "f"),
        note=note and part("Note", label=note),
    )
    yield INSTANCE if field.tag == "246" and field.ind2 in "45678" else WORK, "title", title


@rule("130 240")
def uniform_title(field: Field, record: Record) -> Iterator[Statement]:
    main_entries = record.get("100", "110", "111") if field.tag == "240" else []
    yield WORK, "expressionOf", hub(field, agent(main_entries[0]) if main_entries else None, "expression")


@rule("490")
def series_statement(field: Field, _: Record) -> Iterator[Statement]:
    number = _issn(field)
    for title in each(field, "a"):
        series = part(
            "Series bflc_Uncontrolled",
            status=[code("mstatus", "t"), code("mstatus", "tr" if field.ind1 == "1" else "")],
            title=part("Title", mainTitle=title),
            identifiedBy=number and part("Issn", value=number),
        )
        yield WORK, "relation", relation("series", series, seriesEnumeration=each(field, "v"))


@rule("440 800 810 811 830")
def traced_series(field: Field, _: Record) -> Iterator[Statement]:
    if series := named(field, "series", _issn(field)):
        typed = series._replace(properties=series.properties | {"type": Link("Series")})
        yield WORK, "relation", relation("series", typed, seriesEnumeration=each(field, "v"))


def relation(relationship: str, resource: Value, **more: Value) -> Part:
    return part(
        "Relation", relationship=code("relationship", relationship), associatedResource=resource, **more
    )


def _title(types: str, field: Field, subtitle_codes: str, **more: Value) -> Part:
    return part(
        types,
        mainTitle=joined(field, "afgks" if field.tag == "245" else "a"),
        subtitle=each(field, subtitle_codes),
        partNumber=each(field, "n"),
        partName=each(field, "p"),
        **more,
    )


def _issn(field: Field) -> str:
    match = _ISSN.search((field.first("x") or "").upper())
    return f"{match[1]}-{match[2]}" if match else ""
