"""One change to a catalogue: a new generation of the graph, then the SQLite commit that names it."""

import fcntl
import json
import pickle
import shutil
import sqlite3
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

import pyoxigraph as ox

from marc2rdf import shapes
from marc2rdf.catalog import database, generations
from marc2rdf.catalog.derivation import Derivation, Derived, recipe
from marc2rdf.catalog.indexing import Index
from marc2rdf.catalog.results import Totals
from marc2rdf.errors import CatalogError
from marc2rdf.iris import Iris
from marc2rdf.language import Text
from marc2rdf.record import Kind
from marc2rdf.settings import FILE_NAME, Settings
from marc2rdf.vocab import turtle

NEEDS_REBUILD = Text(
    "The catalogue was built with other settings or another mapping ({names}). Run `marc2rdf rebuild`.",
    "El catálogo se construyó con otros ajustes u otra conversión ({names}). Ejecute `marc2rdf rebuild`.",
)
_BUSY = Text(
    "Another process is changing the catalogue in {path}. Wait for it to finish.",
    "Otro proceso está modificando el catálogo de {path}. Espere a que termine.",
)


@contextmanager
def sole_writer(folder: Path) -> Iterator[None]:
    with (folder / "writer.lock").open("ab") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CatalogError(_BUSY.format(path=folder)) from None
        yield


@contextmanager
def transaction(folder: Path, action: str, base: str | None = None) -> Iterator["Transaction"]:
    """Commits when the block ends well; anything else leaves the catalogue as it was."""
    settings = Settings.read(folder)
    settings = replace(settings, base=base) if base else settings
    if action != "load":
        database.connect(folder).close()
    folder.mkdir(parents=True, exist_ok=True)
    with sole_writer(folder), ExitStack() as stack:
        work = folder / "work"
        shutil.rmtree(work, ignore_errors=True)
        work.mkdir()
        stack.callback(shutil.rmtree, work, ignore_errors=True)
        try:
            db = stack.enter_context(closing(database.connect(folder, create=True)))
            change = Transaction(db, folder, settings, action, stack)
            yield change
            change.commit()
        except sqlite3.Error as error:
            raise CatalogError(database.FAILED.format(path=folder, cause=error)) from None


class Transaction:
    def __init__(
        self, db: sqlite3.Connection, folder: Path, settings: Settings, action: str, stack: ExitStack
    ) -> None:
        self.db, self.totals = db, Totals()
        self._folder, self._settings, self._action = folder, settings, action
        self._state, self._recipe = database.read_state(db), recipe(settings, folder)
        self._is_fresh = action == "rebuild" or not self._state
        if not self._is_fresh and (
            names := [name for name, value in self._recipe.items() if self._state["recipe"][name] != value]
        ):
            raise CatalogError(NEEDS_REBUILD.format(names=", ".join(names)))
        generations.sweep(folder, self._state.get("generation", 0))
        self.derive = Derivation.of(settings, folder)
        self._now = datetime.now(UTC).isoformat(timespec="seconds")
        self._removed, self._added, self._spool = (
            stack.enter_context((folder / "work" / name).open("w+b"))
            for name in ("removed", "added", "spool")
        )
        self._index = Index(db, self.derive, self._removed, self._added, self._now)
        # Where in the spool each record's latest form is.
        db.execute("CREATE TEMP TABLE staged (n INTEGER PRIMARY KEY, offset)")
        if self._is_fresh:
            for table in (*database.DERIVED, "search"):
                db.execute(f"DELETE FROM {table}")
            self._index.write(reference_triples(self.derive.iris), +1)

    def stage(self, n: int, derived: bytes, is_authority: bool) -> None:
        """Keep a pickled Derived until every authority of this load is known."""
        if is_authority:
            self._index.register_authority(n, pickle.loads(derived))
        self.db.execute("INSERT OR REPLACE INTO staged VALUES (?, ?)", (n, self._spool.tell()))
        self._spool.write(derived)

    def withdraw(self, n: int, data: bytes) -> bool:
        """Take a stored record out of everything derived. Tells whether it was public."""
        self.db.execute("DELETE FROM staged WHERE n = ?", (n,))
        self.db.execute("DELETE FROM stale_records WHERE n = ?", (n,))
        if derived := self.derive(database.unpack(data)):
            self._index.withdraw(n, derived)
            self._index.unregister_authority(n, derived)
        return derived is not None

    def delete(self, kind: Kind, identifier: str) -> bool:
        query = "DELETE FROM records WHERE kind = ? AND id = ? RETURNING n, data"
        rows = self.db.execute(query, (kind, identifier)).fetchall()
        if rows and self.withdraw(*rows[0]):
            self.announce(kind, identifier, "deleted")
        self.totals.deleted += len(rows)
        return bool(rows)

    def announce(self, kind: Kind, identifier: str, action: str) -> None:
        self.db.execute(
            "INSERT OR REPLACE INTO changes VALUES (NULL, ?, ?, ?, ?)", (kind, identifier, action, self._now)
        )

    def commit(self) -> None:
        db, totals = self.db, self.totals
        if not (self._is_fresh or totals.new or totals.changed or totals.deleted):
            return
        for n, offset in db.execute("SELECT n, offset FROM staged"):
            self._spool.seek(offset)
            derived: Derived = pickle.load(self._spool)
            self._index.enter(n, derived)
        self._spool.truncate(0)
        self._index.finish()
        self._removed.flush()
        self._added.flush()
        old = self._state.get("generation", 0)
        previous, current = (generations.path_of(self._folder, each) for each in (old, old + 1))
        generations.build(
            None if self._is_fresh else previous, current, Path(self._removed.name), Path(self._added.name)
        )
        build = uuid.uuid4().hex if self._is_fresh else self._state["build"]
        state = {"generation": old + 1, "build": build, "modified": self._now, "recipe": self._recipe}
        db.executemany(
            "INSERT OR REPLACE INTO state VALUES (?, ?)",
            [(name, json.dumps(value)) for name, value in state.items()],
        )
        levels = json.dumps(database.read_counts(db, "level"))
        row = (old + 1, self._now, self._action, totals.new, totals.changed, totals.deleted, levels)
        db.execute("INSERT INTO loads VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        db.execute("COMMIT")
        if Settings.read(self._folder) != self._settings or not (self._folder / FILE_NAME).exists():
            (self._folder / FILE_NAME).write_text(self._settings.to_toml(), "utf-8")
        generations.sweep(self._folder, old + 1)


@cache
def reference_triples(iris: Iris) -> str:
    """The vocabulary and the shapes, with their blank nodes named in order of appearance."""
    documents = {
        f"shapes/{name}": shapes.turtle(name, iris.base) for name in shapes.NAMES
    } | turtle.documents(iris.base)
    lines = []
    for name, text in documents.items():
        named: dict[object, str] = {}
        for quad in ox.parse(text, ox.RdfFormat.TURTLE):
            terms = (
                named.setdefault(term, f"<{iris.base}{name}#node-{len(named)}>")
                if isinstance(term, ox.BlankNode)
                else str(term)
                for term in (quad.subject, quad.predicate, quad.object)
            )
            lines.append(" ".join(terms) + " .\n")
    return "".join(lines)
