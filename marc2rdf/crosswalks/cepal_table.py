"""The table that says what each CEPAL field means, with a library's own rows laid over it."""

import re
from pathlib import Path

from marc2rdf.errors import SettingsError
from marc2rdf.language import Text
from marc2rdf.vocab import table

DIRECT = re.compile(r"(?!00)([0-9]{3}) ([0-9#]{2})\$([a-z0-9])")
_UNREADABLE = Text("{file}: the CEPAL table cannot be read.", "{file}: no se puede leer la tabla CEPAL.")
_BAD_ROW = Text(
    "{file}, line {line}: expected a field number, a tab, and a role or a target such as 500 ##$a.",
    "{file}, línea {line}: se esperaba un número de campo, un tabulador y un rol o un destino como 500 ##$a.",
)


def targets(own_table: str = "") -> dict[str, str]:
    """For each field number, a role, a MARC subfield, or "-" for none."""
    rows = {row["field"]: row["target"] for row in table("cepal-crosswalk")}
    if not own_table:
        return rows
    roles = {*rows.values(), "entry-date"}
    try:
        lines = Path(own_table).read_text("utf-8-sig").splitlines()
    except (OSError, UnicodeError):
        raise SettingsError(_UNREADABLE.format(file=own_table)) from None
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.startswith(("#", "field")):
            continue
        row = re.fullmatch(r"0*([0-9]+)\s+(.+)", line.strip())
        if not row or not (row[2] in roles or DIRECT.fullmatch(row[2])):
            raise SettingsError(_BAD_ROW.format(file=own_table, line=number))
        rows[row[1]] = row[2]
    return rows
