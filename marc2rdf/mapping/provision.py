"""Rules for who published, where and when."""

import re
from collections.abc import Iterator

from marc2rdf.mapping.codes import code
from marc2rdf.mapping.punctuation import each, joined
from marc2rdf.mapping.rules import INSTANCE, Statement, Typed, Value, part, rule, text
from marc2rdf.record import Field, Record

_EDTF = "http://id.loc.gov/datatypes/edtf"
_ACTIVITIES = {"0": "Production", "2": "Distribution", "3": "Manufacture"}
_CODED_YEAR = re.compile(r"[0-2]\d*u*\Z")
_YEAR = re.compile(r"(?<!\d)(1[4-9]\d\d|20\d\d)(?!\d)")
_UNKNOWN = re.compile(
    r"\W*(s\. ?[nlfd]|sin (lugar|nombre|fecha|editor)|.*not identified|.*no identificad[oa])\W*\Z", re.I
)

text("250ab", INSTANCE, "editionStatement")


@rule("260 264")
def statement(field: Field, record: Record) -> Iterator[Statement]:
    if field.tag == "264" and field.ind2 == "4":
        yield INSTANCE, "copyrightDate", [date.lstrip("©℗cp ") for date in each(field, "c")]
        return
    activity = _ACTIVITIES.get(field.ind2, "Publication") if field.tag == "264" else "Publication"
    properties: dict[str, Value] = {
        f"bflc_simple{name}": [
            _unbracketed(value) for value in each(field, subfield) if not _UNKNOWN.match(value)
        ]
        for name, subfield in (("Place", "a"), ("Agent", "b"), ("Date", "c"))
    }
    if field is main_statement(record):
        properties |= _coded(record)
    yield INSTANCE, "provisionActivity", part(f"ProvisionActivity {activity}", **properties)
    yield INSTANCE, f"{activity.lower()}Statement", joined(field, "abc")


@rule("008")
def coded_only(_: Field, record: Record) -> Iterator[Statement]:
    if not main_statement(record) and any((properties := _coded(record)).values()):
        yield INSTANCE, "provisionActivity", part("ProvisionActivity Publication", **properties)


def main_statement(record: Record) -> Field | None:
    """The statement that the 008 codes: the first of publication, else the first of any activity."""
    statements = [each for each in record.get("260", "264") if each.tag == "260" or each.ind2 != "4"]
    published = [each for each in statements if each.tag == "260" or each.ind2 == "1"]
    return next(iter(published or statements), None)


def year(record: Record) -> int | None:
    first = record.coded[7:11]
    if first.isascii() and first.isdigit() and "0000" < first < "2200" and record.coded[6] != "b":
        return int(first)
    field = main_statement(record)
    match = _YEAR.search(" ".join(field.values("c"))) if field else None
    return int(match[1]) if match else None


def _coded(record: Record) -> dict[str, Value]:
    coded, plain = record.coded, year(record)
    first, second = (_edtf_year(coded[start : start + 4]) for start in (7, 11))
    date = first or (f"{plain:04}" if plain else "")
    if first and coded[6] in "cdikmqu":
        if coded[11:15] == "9999":
            date = f"{first}/.."
        elif second and second.replace("X", "9") >= first.replace("X", "0"):
            date = f"{first}/{second}"
    return {
        "date": date and Typed(date, _EDTF),
        "m_year": Typed(str(plain), "xsd_integer") if plain else None,
        "place": code("countries", coded[15:18]),
    }


def _edtf_year(coded: str) -> str:
    return coded.replace("u", "X") if coded != "0000" and coded.isascii() and _CODED_YEAR.match(coded) else ""


def _unbracketed(value: str) -> str:
    whole = value[:1] == "[" and value[-1:] == "]" and value.count("[") == 1
    return value.strip("[] ") if whole or value.count("[") != value.count("]") else value
