"""The SQLite file that is the truth of a catalogue: its format, and how records are kept in it."""

import json
import sqlite3
import zlib
from operator import attrgetter
from pathlib import Path
from typing import Any

from marc2rdf.errors import CatalogError
from marc2rdf.language import Text
from marc2rdf.record import Field, Record, Repair

FORMAT_VERSION = 2
FILE_NAME = "catalog.sqlite"

_KEPT = """
CREATE TABLE state (name TEXT PRIMARY KEY, value TEXT);
CREATE TABLE records (n INTEGER PRIMARY KEY, kind, id, source_format, prefix, agency, data,
    UNIQUE (kind, id));
CREATE TABLE changes (serial INTEGER PRIMARY KEY AUTOINCREMENT, kind, id, action, time,
    UNIQUE (kind, id));
CREATE TABLE retired (path TEXT PRIMARY KEY, time, successor) WITHOUT ROWID;
CREATE TABLE loads (generation INTEGER PRIMARY KEY, time, action, new, changed, deleted, levels);
"""
# What `rebuild` makes again from the records. Nothing withheld is in these.
_DERIVED = {
    "cards": (
        "(n INTEGER PRIMARY KEY, id, kind, title, responsibility, publication, year, material, languages,"
        " level, sort, facets)"
    ),
    "controls": "(path, record INTEGER, PRIMARY KEY (path, record)) WITHOUT ROWID",
    "authorities": (
        "(record INTEGER PRIMARY KEY, id UNIQUE, path UNIQUE, type, label, variants, controls, heading)"
    ),
    "mentions": "(record INTEGER, path, variant, target, PRIMARY KEY (record, path, variant)) WITHOUT ROWID",
    "numbers": "(number, record INTEGER, PRIMARY KEY (record, number)) WITHOUT ROWID",
    "wants": "(number, record INTEGER, PRIMARY KEY (number, record)) WITHOUT ROWID",
    "variants": "(target, digest, type, label, triples, mentions, PRIMARY KEY (target, digest))",
    "entities": "(path TEXT PRIMARY KEY, type, label, records, sort, list, triples)",
    "uses": (
        "(target, role, year INTEGER, record INTEGER, PRIMARY KEY (target, role, year, record)) WITHOUT ROWID"
    ),
    "record_links": "(record INTEGER, fragment, tag, id, PRIMARY KEY (record, fragment)) WITHOUT ROWID",
    "counts": "(name, value, count, PRIMARY KEY (name, value)) WITHOUT ROWID",
    "advice": "(rule TEXT PRIMARY KEY, en, es)",
    "touched": "(kind, id, generation INTEGER, PRIMARY KEY (kind, id)) WITHOUT ROWID",
}
# Those of the tables that a load fills last.
_LATE_INDEXES = {
    "mentions_by_path": "mentions (path)",
    "cards_by_sort": "cards (kind, sort)",
    "cards_by_year": "cards (kind, year)",
    "record_links_by_id": "record_links (id)",
}
_INDEXES = """
CREATE INDEX entities_in_order ON entities (list, sort);
CREATE INDEX numbers_by_number ON numbers (number);
CREATE INDEX touched_by_generation ON touched (generation);
CREATE VIRTUAL TABLE search USING fts5 (title, names, rest, facets,
    tokenize = 'unicode61 remove_diacritics 2');
INSERT INTO search (search, rank) VALUES ('hashsize', 32000000);
"""
_CONTENT = attrgetter("tag", "ind1", "ind2", "subfields", "data")
_JSON = json.JSONEncoder(separators=(",", ":"), check_circular=False)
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
# From each format to the next, for the tables that are kept. `rebuild` makes the others again.
_MIGRATIONS = {1: "ALTER TABLE retired ADD successor DEFAULT ''; DROP TABLE local_links"}
FAILED = Text(
    "The catalogue in {path} cannot be used: {cause}", "No se puede usar el catálogo de {path}: {cause}"
)


def connect(folder: Path, *, create: bool = False, upgrade: bool = False) -> sqlite3.Connection:
    """A connection inside a transaction. A catalogue exists once its first load has committed."""
    if not create and not (folder / FILE_NAME).is_file():
        raise CatalogError(_NO_CATALOG.format(path=folder))
    try:
        db = sqlite3.connect(folder / FILE_NAME, isolation_level=None, check_same_thread=False, timeout=30)
        for pragma in _WRITER_PRAGMAS if create else ():
            db.execute(f"PRAGMA {pragma}")
        db.execute("BEGIN")
        (version,) = db.execute("PRAGMA user_version").fetchone()
    except sqlite3.Error as error:
        raise CatalogError(FAILED.format(path=folder, cause=error)) from None
    if version == 0 and create:
        _run(db, _KEPT)
        reset_derived(db)
    elif version in _MIGRATIONS and upgrade:
        _run(db, ";".join(_MIGRATIONS[each] for each in range(version, FORMAT_VERSION) if create))
    elif version != FORMAT_VERSION:
        db.close()
        text = _NEWER if version > FORMAT_VERSION else _OLDER if version else _NO_CATALOG
        raise CatalogError(text.format(path=folder, found=version, known=FORMAT_VERSION))
    return db


def reset_derived(db: sqlite3.Connection) -> None:
    drops = "".join(f"DROP TABLE IF EXISTS {name};" for name in (*_DERIVED, "search"))
    tables = "".join(f"CREATE TABLE {name} {columns};" for name, columns in _DERIVED.items())
    _run(db, f"{drops}{tables}{_INDEXES}PRAGMA user_version = {FORMAT_VERSION}")


def complete_indexes(db: sqlite3.Connection) -> None:
    """To index a full table is quicker than to keep its index up, so a first load makes these last."""
    for name, columns in _LATE_INDEXES.items():
        db.execute(f"CREATE INDEX IF NOT EXISTS {name} ON {columns}")


def _run(db: sqlite3.Connection, script: str) -> None:
    """`executescript` would commit."""
    for statement in script.split(";"):
        db.execute(statement)


def read_state(db: sqlite3.Connection) -> dict[str, Any]:
    return {name: json.loads(value) for name, value in db.execute("SELECT name, value FROM state")}


def read_counts(db: sqlite3.Connection, name: str) -> dict[Any, int]:
    return dict(
        db.execute("SELECT value, count FROM counts WHERE name = ? ORDER BY count DESC, value", (name,))
    )


def pack(record: Record) -> bytes:
    """The record as it was read, as compressed JSON."""
    head = [record.leader, record.id, record.id_prefix, record.source_format, record.agency_was_filled]
    groups = [list(map(_CONTENT, group)) for group in (record.fields, record.source_fields)]
    return zlib.compress(_JSON.encode([*head, *groups, record.repairs]).encode(), 1)


def unpack(data: bytes) -> Record:
    leader, identifier, prefix, source_format, filled, *groups, repairs = json.loads(zlib.decompress(data))
    fields, source_fields = (
        [
            Field(tag, ind1, ind2, list(map(tuple, subfields)), text)
            for tag, ind1, ind2, subfields, text in group
        ]
        for group in groups
    )
    mended = [Repair(rule, Text(*text), tag, tuple(values)) for rule, text, tag, values in repairs]
    return Record(leader, fields, identifier, prefix, source_format, source_fields, mended, filled)
