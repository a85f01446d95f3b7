"""The table that says what each CEPAL field means, with a library's own rows laid over it."""

import re
from functools import lru_cache

from marc2rdf.errors import SettingsError
from marc2rdf.formats.tables import format_table
from marc2rdf.i18n import Text
from marc2rdf.settings import OwnFile

DIRECT = re.compile(r"(?!00)([0-9]{3}) ([0-9#]{2})\$([a-z0-9])")
NO_TARGET = "-"
# Roles for fields that CEPAL's own table lacks, and that installations add.
_ADDED_ROLES = ("contributor", "link", "place", "responsibility", "series", "translation-c")
_BAD_ROW = Text(
    "{file}, line {line}: expected a field number, a tab, and a role or a target such as 500 ##$a.",
    "{file}, línea {line}: se esperaba un número de campo, un tabulador y un rol o un destino como 500 ##$a.",
)


@lru_cache(maxsize=16)
def targets_of(own_table: OwnFile | None = None) -> dict[str, str]:
    """Return, for each field number, a role, a MARC subfield, or NO_TARGET."""
    return {row["field"]: row["target"] for row in format_table("cepal", "crosswalk")} | own_rows(own_table)


@lru_cache(maxsize=16)
def own_rows(own_table: OwnFile | None) -> dict[str, str]:
    """Return the targets that a library's own table gives."""
    if own_table is None:
        return {}
    roles, rows = {*targets_of().values(), *_ADDED_ROLES}, {}
    for number, line in enumerate(own_table.text.splitlines(), 1):
        if not line.strip(' \t,;"') or line.lstrip('"').lower().startswith(("#", "field", "campo")):
            continue
        # A spreadsheet may have saved it, with other separators and quotes.
        row = re.fullmatch(r"0*([0-9]+)[\s,;]+(.+)", line.replace('"', "").strip(" \t,;"))
        if not row or not (row[2] in roles or DIRECT.fullmatch(row[2])):
            raise SettingsError(_BAD_ROW.format(file=own_table.name, line=number))
        rows[row[1]] = row[2]
    return rows
