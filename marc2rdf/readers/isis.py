"""What the CDS/ISIS containers share: telling whether they hold CEPAL, decoding, and the crosswalk."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from marc2rdf.crosswalks import cepal
from marc2rdf.crosswalks.cepal_table import targets
from marc2rdf.errors import InputError, RecordError
from marc2rdf.language import Text
from marc2rdf.readers.charsets.encodings import Decoder
from marc2rdf.readers.containers.splitting import TOO_LARGE, is_too_large
from marc2rdf.readers.fields import NO_FIELDS, unmapped
from marc2rdf.readers.source import Deletion, Raw, Reader, Splitter, Start, UnreadableError
from marc2rdf.record import Field, Record, Repair, clean_text

DAMAGED = Text("Its directory does not match its data.", "Su directorio no coincide con sus datos.")
_SAMPLE = 200
_LEVEL = re.compile(rb"\s*(?:am?c?s?|mc?s?|cs?|s)\s*", re.I)
_MARC = Text("MARC 21, as Catalis keeps it", "MARC 21, tal como lo guarda Catalis")
_OTHER = Text("a local format", "un formato local")
_NOT_CEPAL = Text(
    "it is CDS/ISIS, but its fields are not CEPAL's. It looks like {format}; BIBUN, LILACS and MARC 21 are "
    "not read from CDS/ISIS. If it is a variant of CEPAL, describe it with --cepal-table.",
    "es CDS/ISIS, pero sus campos no son los de CEPAL. Parece {format}; BIBUN, LILACS y MARC 21 no se leen "
    "desde CDS/ISIS. Si es una variante de CEPAL, descríbala con --cepal-table.",
)


class Stored(NamedTuple):
    """A record as its container holds it. With `damage`, the fields are those that could still be told."""

    fields: list[tuple[int, bytes]]
    mfn: int = 0
    is_deleted: bool = False
    damage: Text | None = None
    repairs: tuple[Repair, ...] = ()


Unpack = Callable[[bytes], Stored]


@dataclass(frozen=True)
class CepalParser:
    """`live_ids` are ids of deleted records that another, live record also has."""

    unpack: Unpack
    decoder: Decoder
    targets: Mapping[str, str]
    live_ids: frozenset[str] = frozenset()

    def __call__(self, raw: Raw) -> Record | Deletion:
        if is_too_large(raw):
            raise RecordError(TOO_LARGE)
        stored = self.unpack(raw.data)
        fields = self._decoded(stored)
        if stored.damage:
            raise UnreadableError(stored.damage, cepal.identifier(fields, self.targets))
        if (
            stored.is_deleted
            and (number := self.identifier(stored))
            and (not fields or number in self.live_ids)
        ):
            return Deletion("" if number in self.live_ids else number)
        if not fields:
            raise UnreadableError(NO_FIELDS, self.identifier(stored))
        record = cepal.crosswalk(fields, self.targets, stored.mfn)
        record.repairs += [*stored.repairs, *unmapped(fields)]
        if stored.is_deleted:
            record.mark_deleted()
        return record

    def identifier(self, stored: Stored) -> str:
        return cepal.identifier(self._decoded(stored), self.targets, stored.mfn)

    def _decoded(self, stored: Stored) -> list[Field]:
        """All at once, since a short field alone may not show its code page."""
        joined = b"\x1e".join(value.replace(b"\x1e", b" ") for _, value in stored.fields)
        texts = (clean_text(text).strip() for text in self.decoder.text(joined).split("\x1e"))
        return [
            Field(str(tag), data=text) for (tag, _), text in zip(stored.fields, texts, strict=False) if text
        ]


def cepal_parser(start: Start, unpack: Unpack, raws: Iterator[Raw]) -> tuple[CepalParser, tuple[Text, ...]]:
    """The parser and its notices. The first records show whether this is CEPAL, and its code page."""
    roles = targets(start.options.cepal_table)
    unpacked = (unpack(raw.data) for raw in islice(raws, _SAMPLE))
    sample = [each for each in unpacked if each.fields and not each.damage]
    formats = Counter(_other_format(each, roles) for each in sample)
    if 2 * formats[None] < len(sample):
        del formats[None]
        raise InputError(_NOT_CEPAL.format(format=formats.most_common()[0][0]))
    text = b"\x1e".join(value for each in sample for _, value in each.fields) + b"\x1e"
    decoder = Decoder(certain=start.encoding).primed(text)
    return CepalParser(unpack, decoder, roles), decoder.notices(text)


def reader(start: Start, split: Splitter, unpack: Unpack, raws: Iterator[Raw]) -> Reader:
    return Reader(split, *cepal_parser(start, unpack, raws), source_format="cepal")


def _other_format(stored: Stored, roles: Mapping[str, str]) -> Text | None:
    """What a record seems to be, if not CEPAL. Every one of these formats has some field 18, 25 or 30."""
    if any(tag == 245 for tag, _ in stored.fields):
        return _MARC
    values = {roles.get(str(tag), "-"): value for tag, value in stored.fields}
    titles = {role[-1] for role, value in values.items() if role.startswith("title-")}
    if any(tag in (20, 24, 30, 36) and value.startswith(b"^t") for tag, value in stored.fields):
        return Text("BIBUN", "BIBUN")
    # LILACS shares CEPAL's title fields, but has its date in 64 and 65.
    if titles and any(
        re.search(rb"\d{4}", values.get(role, b"")) for role in ("language", "abstract-language")
    ):
        return Text("LILACS", "LILACS")
    has_level = any(
        roles.get(str(tag)) == "level" and _LEVEL.fullmatch(value) for tag, value in stored.fields
    )
    is_described = "m" in titles or any(
        f"person-{each}" in values or f"pages-{each}" in values for each in titles
    )
    return None if titles and (has_level or is_described) else _OTHER
