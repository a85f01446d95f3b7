"""Opens the SQLite file that is the truth of a catalogue, and makes its tables from `schema.sql`."""

import os
import re
import sqlite3
from collections.abc import Callable, Container, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from importlib.resources import files
from pathlib import Path
from typing import Any

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.stores.folders import READERS_LOCK

FORMAT_VERSION = 3
FILE_NAME = "catalog.sqlite"
# SQLite's `user_version` until the first load commits.
NO_FORMAT = 0

_DERIVED_PART = "-- DERIVED TABLES"
_WRITER_PRAGMAS = ("page_size = 8192", "journal_mode = WAL", "cache_size = -500000", "journal_size_limit = 0")
_LOG_BYTES_PER_MILLISECOND = 10_000
# The first with RETURNING.
_OLDEST_SQLITE = (3, 35)
_OLD_SQLITE = Text(
    "A catalogue needs SQLite 3.35 or later, and this Python has {found}. Use a newer Python.",
    "Un catálogo necesita SQLite 3.35 o posterior, y este Python tiene {found}. Use un Python más nuevo.",
)
_DAMAGED = Text(
    "{path} is damaged ({cause}). Restore a backup, or load the export into a new folder.",
    "{path} está dañado ({cause}). Restaure una copia de seguridad o cargue la exportación en otra carpeta.",
)
_NO_CATALOG = Text(
    "There is no catalogue in {path}. Make one with `marc2rdf load`.",
    "No hay un catálogo en {path}. Cree uno con `marc2rdf load`.",
)
_LOST = Text(
    "The catalogue in {path} has lost its catalog.sqlite. Restore a backup or, to start afresh, remove its "
    "folder graph.",
    "Al catálogo de {path} le falta catalog.sqlite. Restaure una copia de seguridad o, para empezar de cero, "
    "elimine su carpeta graph.",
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
    """Return a connection that only reads, inside a transaction, so that it sees one state."""
    if not (folder / FILE_NAME).is_file():
        raise CatalogError((_LOST if is_lost(folder) else _NO_CATALOG).format(path=folder))
    return _opened(folder, open_to_read, range(1 if older_too else FORMAT_VERSION, FORMAT_VERSION + 1))


@contextmanager
def reading(folder: Path) -> Iterator[sqlite3.Connection]:
    """Give what `connect` does, and turn SQLite's errors into ours."""
    with closing(connect(folder)) as db:
        try:
            yield db
        except sqlite3.Error as error:
            raise failure(folder, error) from None


@contextmanager
def writing(folder: Path, *, older_too: bool = False) -> Iterator[sqlite3.Connection]:
    """Give a connection inside a transaction, to a file that may be new. The caller holds the lock."""
    formats = range(FORMAT_VERSION + 1) if older_too else (NO_FORMAT, FORMAT_VERSION)
    db = _opened(folder, _open_to_write, formats)
    try:
        yield db
    finally:
        # A user who may not write here needs SQLite's -wal and -shm files to be there. The last connection
        # to close removes them, unless it only reads.
        with ExitStack() as last, closing(db), suppress(sqlite3.Error, OSError):
            db.rollback()
            _empty_the_log(db, folder)
            format_of(last.enter_context(closing(open_to_read(folder / FILE_NAME))))


def is_lost(folder: Path) -> bool:
    """Return whether a folder has a finished graph, but not the database that it was made from."""
    return not (folder / FILE_NAME).exists() and any(folder.glob(f"graph/*/{READERS_LOCK}"))


def open_to_read(path: Path) -> sqlite3.Connection:
    """Open a file in WAL mode, with no need to write in its folder."""
    # Without a log there is no writer, and SQLite would have to make one.
    needs_no_locks = not path.with_name(f"{path.name}-wal").exists() and not os.access(path.parent, os.W_OK)
    address = f"{path.absolute().as_uri()}?{'immutable=1' if needs_no_locks else 'mode=ro'}"
    return sqlite3.connect(address, uri=True, isolation_level=None, check_same_thread=False, timeout=30)


def check(db: sqlite3.Connection, folder: Path, *, with_indexes: bool = False) -> None:
    """Read every page, and raise a CatalogError at the first that is damaged."""
    try:
        (found,) = db.execute(f"PRAGMA {'integrity' if with_indexes else 'quick'}_check(1)").fetchone()
    except sqlite3.Error as error:
        raise failure(folder, error) from None
    if found != "ok":
        raise damaged(folder, found.splitlines()[-1])


def damaged(folder: Path, cause: object) -> CatalogError:
    return CatalogError(_DAMAGED.format(path=folder / FILE_NAME, cause=cause))


def failure(folder: Path, error: sqlite3.Error) -> CatalogError:
    # The low byte of an extended code is the primary one.
    if getattr(error, "sqlite_errorcode", 0) & 0xFF in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
        return damaged(folder, error)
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


@contextmanager
def without_indexes(db: sqlite3.Connection, *tables: str) -> Iterator[None]:
    """Make the indexes of some tables only after the block, which is quicker where it fills them."""
    query = "SELECT name, sql FROM sqlite_master WHERE type = 'index' AND tbl_name = ? AND sql IS NOT NULL"
    indexes = [row for table in tables for row in db.execute(query, (table,))]
    for name, _ in indexes:
        db.execute(f'DROP INDEX "{name}"')
    yield
    for _, statement in indexes:
        db.execute(statement)


def read_counts(db: sqlite3.Connection, name: str) -> dict[Any, int]:
    """Return the totals of one name, the largest first."""
    return dict(
        db.execute("SELECT value, count FROM counts WHERE name = ? ORDER BY count DESC, value", (name,))
    )


def _open_to_write(path: Path) -> sqlite3.Connection:
    db = sqlite3.connect(path, isolation_level=None, check_same_thread=False, timeout=30)
    for pragma in _WRITER_PRAGMAS:
        db.execute(f"PRAGMA {pragma}")
    return db


def _empty_the_log(db: sqlite3.Connection, folder: Path) -> None:
    """Move the log into the file. A long log slows readers, so it is worth a longer wait for earlier ones."""
    milliseconds = 200 + (folder / f"{FILE_NAME}-wal").stat().st_size // _LOG_BYTES_PER_MILLISECOND
    db.execute(f"PRAGMA busy_timeout = {milliseconds}")
    db.execute("PRAGMA wal_checkpoint(TRUNCATE)")


def _opened(
    folder: Path, open_file: Callable[[Path], sqlite3.Connection], formats: Container[int]
) -> sqlite3.Connection:
    if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise CatalogError(_OLD_SQLITE.format(found=".".join(map(str, sqlite3.sqlite_version_info))))
    try:
        db = open_file(folder / FILE_NAME)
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
