"""Rules for the leader, the 008 and the fields of codes."""

import re
from collections.abc import Iterator
from datetime import date

from marc2rdf.mapping.codes import code, languages
from marc2rdf.mapping.punctuation import each
from marc2rdf.mapping.rules import INSTANCE, WORK, Link, Statement, Typed, part, rule
from marc2rdf.record import Field, Record

_CONTENT = {
    **dict.fromkeys("at", ("Text", "txt")),
    **dict.fromkeys("cd", ("NotatedMusic", "ntm")),
    **dict.fromkeys("ef", ("Cartography", "cri")),
    **dict.fromkeys("op", ("MixedMaterial", "")),
    "g": ("MovingImage", "tdi"),
    "i": ("NonMusicAudio", "spw"),
    "j": ("MusicAudio", "prm"),
    "k": ("StillImage", "sti"),
    "m": ("Multimedia", "cop"),
    "r": ("Object", "tdf"),
}
_ISSUANCE = {
    **dict.fromkeys("am", ("Monograph", "mono")),
    **dict.fromkeys("bs", ("Serial", "serl")),
    **dict.fromkeys("cd", ("Collection", "")),
    "i": ("Integrating", "intg"),
}
_ILLUSTRATIONS = dict(
    zip(
        "abcdefghijklmop",
        [
            "ill",
            "map",
            "por",
            "chr",
            "pln",
            "plt",
            "mus",
            "fac",
            "coa",
            "gnt",
            "for",
            "sam",
            "pho",
            "pht",
            "ilm",
        ],
        strict=True,
    )
)
_RDA_TYPES = {"336": (WORK, "content"), "337": (INSTANCE, "media"), "338": (INSTANCE, "carrier")}
_RDA_LISTS = {"336": "contentTypes", "337": "mediaTypes", "338": "carriers"}
_LANGUAGE_OF = {"b": "sum", "e": "lib", "f": "toc", "g": "amt", "h": "otx", "j": "sub", "k": "itr"}
_SIX_DIGITS = re.compile(r"(\d\d)(\d\d)(\d\d)")
# 008/00-05 has no century, and MARC was born in 1968.
_FIRST_YEAR = 68


def from_leader(record: Record) -> Iterator[Statement]:
    content, content_code = _CONTENT.get(record.leader[6], ("", ""))
    issuance, issuance_code = _ISSUANCE.get(record.leader[7], ("", ""))
    manuscript = "Manuscript" if record.leader[6] in "dft" else ""
    yield WORK, "type", [Link(name) for name in ("Work", content, issuance, manuscript) if name]
    yield INSTANCE, "type", [Link(name) for name in ("Instance", _carrier_class(record)) if name]
    yield INSTANCE, "issuance", code("issuance", issuance_code)
    if not record.get("336"):
        yield WORK, "content", code("contentTypes", content_code)
    agency = (record.first("040", "a") or record.control("003") or "").strip()
    assigner = part("Agent", code=agency) if agency else None
    identifier = part("Local", value=record.id, assigner=assigner)
    metadata = part(
        "AdminMetadata", creationDate=_entered(record), assigner=assigner, identifiedBy=identifier
    )
    yield INSTANCE, "adminMetadata", metadata


@rule("008")
def fixed_data(_: Field, record: Record) -> Iterator[Statement]:
    coded = record.coded
    yield WORK, "language", languages(coded[35:38])
    if record.material == "books":
        yield (
            WORK,
            "illustrativeContent",
            [code("millus", _ILLUSTRATIONS.get(each)) for each in coded[18:22].strip()],
        )
        yield (
            WORK,
            "supplementaryContent",
            code("msupplcont", "bibliography") if "b" in coded[24:28] else None,
        )
        yield WORK, "supplementaryContent", code("msupplcont", "index") if coded[31] == "1" else None


@rule("041")
def language_codes(field: Field, _: Record) -> Iterator[Statement]:
    for value in field.values("ad"):
        yield WORK, "language", languages(value)
    for subfield, value in field.only("".join(_LANGUAGE_OF)):
        if found := languages(value):
            yield (
                WORK,
                "note",
                part("Note", type=code("resourceComponents", _LANGUAGE_OF[subfield]), language=found),
            )


@rule("043")
def geographic_areas(field: Field, _: Record) -> Iterator[Statement]:
    yield (
        WORK,
        "geographicCoverage",
        [code("geographicAreas", area.rstrip("- ")) for area in field.values("a")],
    )


@rule("336 337 338")
def content_media_carrier(field: Field, _: Record) -> Iterator[Statement]:
    on, name = _RDA_TYPES[field.tag]
    if any(codes := [code(_RDA_LISTS[field.tag], value) for value in field.values("b")]):
        yield on, name, [*codes]
    else:
        yield on, name, [part(name.title(), label=term) for term in each(field, "a")]


def _carrier_class(record: Record) -> str:
    form = record.coded[29 if record.material in ("maps", "visual") else 23]
    if form in "oqs" or record.first("338", "b") == "cr":
        return "Electronic"
    return "Print" if record.leader[6] in "ace" and form in " dr|" else ""


def _entered(record: Record) -> Typed | None:
    if not (match := _SIX_DIGITS.match(record.coded)):
        return None
    year, month, day = map(int, match.groups())
    try:
        return Typed(date(year + (1900 if year >= _FIRST_YEAR else 2000), month, day).isoformat(), "xsd_date")
    except ValueError:
        return None
