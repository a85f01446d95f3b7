"""What both crosswalks need to build a MARC 21 record: fields, punctuation and codes."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from marc2rdf.language import Text
from marc2rdf.record import Field, Repair, Subfield
from marc2rdf.vocab import table

_UNUSED = Text("No rule takes this source field to MARC.", "Ninguna regla lleva este campo de origen a MARC.")


def data_field(tag: str, indicators: str, subfields: Iterable[Subfield]) -> list[Field]:
    """The field without its empty subfields, or nothing if they all are."""
    kept = [(code, value.strip()) for code, value in subfields if value.strip()]
    return [Field(tag, indicators[0], indicators[1], kept)] if kept else []


def punctuated(parts: Iterable[tuple[str, str, str]]) -> list[Subfield]:
    """Subfields from (ISBD mark, code, value): each mark closes the subfield before it."""
    subfields: list[Subfield] = []
    for mark, code, value in parts:
        if not value.strip():
            continue
        if subfields and not subfields[-1][1].endswith(mark.strip()):
            subfields[-1] = (subfields[-1][0], subfields[-1][1] + mark)
        subfields.append((code, value.strip()))
    return subfields


def non_filing(count: int) -> str:
    return str(count) if 0 < count < 10 else "0"


def unused(tags: Iterable[str]) -> list[Repair]:
    return [Repair("source/unused", _UNUSED, tag) for tag in tags]


def country_code(given: str) -> str:
    """MARC's code for an ISO 3166 code, or for a name in Spanish or English; "" if there is none."""
    return _countries().get(_folded(given), "")


def language_code(given: str) -> str:
    """MARC's code for an ISO 639 code, or for a name in Spanish or English; "" if there is none."""
    return _languages().get(_folded(given), "")


@cache
def _countries() -> dict[str, str]:
    from babel import Locale

    spanish, english = Locale("es").territories, Locale("en").territories
    return {
        _folded(name): row["marc"]
        for row in table("iso-countries")
        for name in (row["iso"], spanish[row["iso"]], english[row["iso"]])
    }


@cache
def _languages() -> dict[str, str]:
    names = {_folded(row[key]): row["code"] for key in ("en", "es", "code") for row in table("languages")}
    return names | {row["iso"]: row["marc"] for row in table("iso-languages")} | {"castellano": "spa"}


def _folded(text: str) -> str:
    return re.sub("[^a-z]", "", unicodedata.normalize("NFD", text.lower()))
