"""The one Record that every reader makes, and that everything else works on."""

import hashlib
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Literal, NamedTuple

from marc2rdf.i18n import Text

Kind = Literal["bibliographic", "authority"]
Material = Literal["books", "computer", "maps", "music", "continuing", "visual", "mixed"]
Subfield = tuple[str, str]

# The `source_format` of a record that needs no crosswalk.
MARC_21 = "marc"
MATERIALS: dict[str, Material] = {
    **dict.fromkeys("at", "books"),
    **dict.fromkeys("cdij", "music"),
    **dict.fromkeys("ef", "maps"),
    **dict.fromkeys("gkor", "visual"),
    "m": "computer",
    "p": "mixed",
}
_TAG = attrgetter("tag")
_CODED_TAGS = ("006", "007", "008")
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(slots=True)
class Field:
    """A data field has indicators and subfields; a control field has only `data`."""

    tag: str
    ind1: str = " "
    ind2: str = " "
    subfields: list[Subfield] = field(default_factory=list)
    data: str | None = None

    def first(self, code: str) -> str | None:
        for found, value in self.subfields:
            if found == code:
                return value
        return None

    def values(self, codes: str) -> list[str]:
        """Return the values of the subfields with any of these codes, in the field's order."""
        return [value for code, value in self.subfields if code in codes]

    def has(self, codes: str) -> bool:
        for code, _ in self.subfields:  # noqa: SIM110 (a generator would cost three times as much)
            if code in codes:
                return True
        return False

    def only(self, codes: str) -> list[Subfield]:
        return [subfield for subfield in self.subfields if subfield[0] in codes]

    def link(self) -> tuple[str, str] | None:
        """Return the tag and the occurrence number in $6. "0" is that of an 880 with no twin."""
        linkage = self.first("6")
        match = _LINKAGE.match(linkage) if linkage else None
        return (match[1], match[2].lstrip("0") or "0") if match else None


_LINKAGE = re.compile(r"\W*([0-9A-Za-z]{3})\s*-?\s*([0-9]*)")


class Repair(NamedTuple):
    """A fault that a reader or a crosswalk mended or suspects. It becomes a warning.

    The record's own text goes in `values`, never in `text`, so that a public report can leave it out.
    """

    rule: str
    text: Text
    tag: str = ""
    values: tuple[str, ...] = ()


@dataclass(slots=True)
class Record:
    """A MARC 21 record, in NFC.

    A record of another format has what was catalogued in `source_fields`. Its reader leaves `fields` empty,
    and its crosswalk fills them. `is_suppressed` is a flag that came outside the fields, as FOLIO's does.
    """

    leader: str
    fields: list[Field]
    id: str = ""
    id_prefix: str = ""
    source_format: str = MARC_21
    source_fields: list[Field] = field(default_factory=list)
    repairs: list[Repair] = field(default_factory=list)
    agency_was_filled: bool = False
    is_suppressed: bool = False

    @property
    def kind(self) -> Kind:
        return "authority" if self.leader[6:7] == "z" else "bibliographic"

    @property
    def material(self) -> Material | None:
        """Which definition of 008/18-34 applies."""
        if self.leader[6:7] == "a" and self.leader[7:8] in ("b", "i", "s"):
            return "continuing"
        return MATERIALS.get(self.leader[6:7])

    @property
    def coded(self) -> str:
        """The 008 in 40 characters; all blank if its length shows that its positions are shifted."""
        data = self.control("008") or ""
        if len(data) == 40:
            return data
        return data.ljust(40)[:40] if len(data) >= 38 and len(data.rstrip(" ")) <= 40 else " " * 40

    @property
    def form_of_item(self) -> str:
        return self.coded[29 if self.material in ("maps", "visual") else 23]

    def tags(self) -> Iterator[str]:
        return map(_TAG, self.fields)

    def get(self, *tags: str) -> list[Field]:
        return [field for field in self.fields if field.tag in tags]

    def control(self, tag: str) -> str | None:
        for candidate in self.fields:
            if candidate.tag == tag:
                return candidate.data
        return None

    def first(self, tag: str, code: str) -> str | None:
        for candidate in self.fields:
            if candidate.tag == tag and (value := candidate.first(code)) is not None:
                return value
        return None

    @property
    def is_deleted(self) -> bool:
        """Whether Leader/05 says that the record is gone. An authority may also be split or replaced."""
        return self.leader[5:6] in (("d", "s", "x") if self.kind == "authority" else ("d",))

    def mark_deleted(self) -> None:
        """Set Leader/05, for the formats that mark a deletion elsewhere."""
        self.leader = f"{self.leader[:5]}d{self.leader[6:]}"

    def tidied(self) -> "Record":
        """Return the record as it is judged: placeholders are blanks, and what is empty is absent."""
        fields = [tidy for tidy in map(_tidied_field, self.fields) if tidy]
        return replace(self, leader=_with_blanks(self.leader), fields=fields)

    def with_fields(self, fields: list[Field], source_fields: list[Field]) -> "Record":
        """Return a copy with other fields."""
        return replace(self, fields=fields, source_fields=source_fields)

    def digest(self) -> str:
        """Return a digest of the content: the same whatever format and encoding carried it."""
        parts = [self.leader[5:9], self.leader[17:20]]
        for each in (*self.fields, *self.source_fields):
            parts.append(f"\x1e{each.tag}{each.ind1}{each.ind2}{each.data or ''}")
            for subfield in each.subfields:
                parts += subfield
        return hashlib.blake2b("\x1f".join(parts).encode(), digest_size=16).hexdigest()


def clean_text(text: str) -> str:
    """Return text in NFC, without the characters that XML cannot carry."""
    return unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))


def _with_blanks(coded: str) -> str:
    """Return coded data with blanks for the placeholders # and ^."""
    return coded.replace("#", " ").replace("^", " ")


def _tidied_field(original: Field) -> Field | None:
    """Return the field itself where it needs no tidying, and None where nothing is left of it."""
    if original.data is not None:
        data = _with_blanks(original.data) if original.tag in _CODED_TAGS else original.data
        if not data.strip():
            return None
        return original if data == original.data else Field(original.tag, data=data)
    subfields = [subfield for subfield in original.subfields if subfield[1].strip()]
    if not subfields:
        return None
    if len(subfields) == len(original.subfields) and original.ind1 not in "#^" and original.ind2 not in "#^":
        return original
    return Field(original.tag, _with_blanks(original.ind1), _with_blanks(original.ind2), subfields)
