"""Opens the SQLite file that is the truth of a catalogue, and makes its tables from `schema.sql`."""

import re
import sqlite3
from collections.abc import Container, Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text

FORMAT_VERSION = 3
FILE_NAME = "catalog.sqlite"
# SQLite's `user_version` until the first load commits.
NO_FORMAT = 0

_DERIVED_PART = "-- DERIVED TABLES"
_WRITER_PRAGMAS = ("page_size = 8192", "journal_mode = WAL", "cache_size = -500000", "journal_size_limit = 0")
_NO_CATALOG = Text(
    "There is no catalogue in {path}. Make one with `marc2rdf load`.",
    "No hay un catálogo en {path}. Cree uno con `marc2rdf load`.",
)
_NEWER = Text(
    "The catalogue in {path} has format {found}, and this marc2rdf knows up to {known}. Upgrade marc2rdf.",
    "El catálogo de {path} tiene el formato {found} y este marc2rdf conoce hasta el "
    "{known}. Actualice marc2rdf.",
)
_OLDER = Text(
    "The catalogue in {path} has the older format {found}. Run `marc2rdf rebuild` to upgrade it.",
    "El catálogo de {path} tiene el formato anterior {found}. Ejecute `marc2rdf rebuild` para actualizarlo.",
)
_FAILED = Text(
    "The catalogue in {path} cannot be used: {cause}", "No se puede usar el catálogo de {path}: {cause}"
)


def connect(folder: Path, *, older_too: bool = False) -> sqlite3.Connection:
    """Return a connection to an existing catalogue, inside a transaction, so that it sees one state."""
    if not (folder / FILE_NAME).is_file():
        raise CatalogError(_NO_CATALOG.format(path=folder))
    return _opened(folder, (), range(1 if older_too else FORMAT_VERSION, FORMAT_VERSION + 1))


def connect_to_write(folder: Path, *, older_too: bool = False) -> sqlite3.Connection:
    """Return a connection inside a transaction, to a file that may be new. The caller holds the lock."""
    formats = range(FORMAT_VERSION + 1) if older_too else (NO_FORMAT, FORMAT_VERSION)
    return _opened(folder, _WRITER_PRAGMAS, formats)


def failure(folder: Path, error: sqlite3.Error) -> CatalogError:
    return CatalogError(_FAILED.format(path=folder, cause=error))


def format_of(db: sqlite3.Connection) -> int:
    return int(db.execute("PRAGMA user_version").fetchone()[0])


def create_kept_tables(db: sqlite3.Connection) -> None:
    """Make the kept tables that are missing. A release may thus add one with no migration."""
    for statement in _statements(_schema().partition(_DERIVED_PART)[0]):
        db.execute(statement)
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def reset_derived_tables(db: sqlite3.Connection) -> None:
    """Drop every table that is not a kept one, and make the derived tables empty."""
    kept_part, marker, derived_part = _schema().partition(_DERIVED_PART)
    kept = re.findall(r"CREATE TABLE IF NOT EXISTS (\w+)", kept_part)
    # A virtual table goes first, since it drops tables of its own.
    query = (
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
        " ORDER BY sql NOT LIKE 'CREATE VIRTUAL%'"
    )
    for (name,) in db.execute(query).fetchall():
        if name not in kept:
            db.execute(f'DROP TABLE IF EXISTS "{name}"')
    for statement in _statements(marker + derived_part):
        db.execute(statement)


def read_counts(db: sqlite3.Connection, name: str) -> dict[Any, int]:
    """Return the totals of one name, the largest first."""
    return dict(
        db.execute("SELECT value, count FROM counts WHERE name = ? ORDER BY count DESC, value", (name,))
    )


def _opened(folder: Path, pragmas: tuple[str, ...], formats: Container[int]) -> sqlite3.Connection:
    try:
        db = sqlite3.connect(folder / FILE_NAME, isolation_level=None, check_same_thread=False, timeout=30)
        for pragma in pragmas:
            db.execute(f"PRAGMA {pragma}")
        db.execute("BEGIN")
        found = format_of(db)
    except sqlite3.Error as error:
        raise failure(folder, error) from None
    if found not in formats:
        db.close()
        text = _NO_CATALOG if found == NO_FORMAT else _NEWER if found > FORMAT_VERSION else _OLDER
        raise CatalogError(text.format(path=folder, found=found, known=FORMAT_VERSION))
    return db


def _schema() -> str:
    return files("marc2rdf.catalog").joinpath("schema.sql").read_text("utf-8")


def _statements(script: str) -> Iterator[str]:
    """Yield each statement of a script, since `executescript` would commit."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
