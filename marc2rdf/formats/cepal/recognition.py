"""Distinguishes CEPAL from the other formats that CDS/ISIS databases hold."""

import re
from collections import Counter
from collections.abc import Mapping

from marc2rdf.formats.cepal.table import targets_of
from marc2rdf.formats.isis.parsing import IsisRecord
from marc2rdf.formats.reader import OtherFormatError
from marc2rdf.i18n import Text
from marc2rdf.settings import OwnFile

_LEVEL = re.compile(rb"\s*(?:am?c?s?|mc?s?|cs?|s)\s*", re.I)
_MARC = Text("MARC 21, as Catalis keeps it", "MARC 21, tal como lo guarda Catalis")
_OTHER = Text("a local format", "un formato local")
_NOT_CEPAL = Text(
    "it is CDS/ISIS, but its fields are not CEPAL's. It looks like {format}; BIBUN, LILACS and MARC 21 are "
    "not read from CDS/ISIS. If it is a variant of CEPAL, describe it with --cepal-table.",
    "es CDS/ISIS, pero sus campos no son los de CEPAL. Parece {format}; BIBUN, LILACS y MARC 21 no se leen "
    "desde CDS/ISIS. Si es una variante de CEPAL, descríbala con --cepal-table.",
)


def recognize(sample: list[IsisRecord], own_table: OwnFile | None) -> None:
    """Refuse a file whose first records are mostly of another format."""
    roles = targets_of(own_table)
    formats = Counter(_other_format(each, roles) for each in sample)
    if 2 * formats[None] < len(sample):
        del formats[None]
        raise OtherFormatError(_NOT_CEPAL.format(format=formats.most_common()[0][0]))


def _other_format(stored: IsisRecord, roles: Mapping[str, str]) -> Text | None:
    """Return what a record seems to be, if not CEPAL. All these formats have some field 18, 25 or 30."""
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
