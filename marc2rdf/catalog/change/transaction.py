"""One change to a catalogue: the records, all that derives from them, and the commit that shows both."""

import json
import sqlite3
import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from marc2rdf.catalog import database, register
from marc2rdf.catalog.change.entries import Entries, Pending, Revision
from marc2rdf.catalog.change.indexing import Index
from marc2rdf.catalog.change.postponed import Postponed
from marc2rdf.catalog.derivation import Derivation
from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.naming import Names
from marc2rdf.catalog.recipe import NEEDS_REBUILD, outdated, recipe
from marc2rdf.catalog.reference import reference_triples
from marc2rdf.catalog.results import Totals
from marc2rdf.errors import CatalogError
from marc2rdf.graph import generations
from marc2rdf.graph.changes import Changes, Generation
from marc2rdf.language import Text
from marc2rdf.record import Kind
from marc2rdf.settings import Settings
from marc2rdf.workers import Workers, batched

Progress = Callable[[int, int], None]
_NOT_PUBLISHED = Text(
    "Record {id} is stored but not published, since it could not be converted ({error}). Please report this.",
    "El registro {id} se guardó pero no se publica: no se pudo convertir ({error}). Por favor, infórmelo.",
)


@contextmanager
def transaction(
    folder: Path,
    action: str,
    base: str | None = None,
    workers: Workers | None = None,
    progress: Progress | None = None,
) -> Iterator["Transaction"]:
    """Commits when the block ends well; anything else leaves the catalogue as it was."""
    settings = Settings.read(folder)
    settings = replace(settings, base=base) if base else settings
    if action != "load":
        database.connect(folder, upgrade=action == "rebuild").close()
    folder.mkdir(parents=True, exist_ok=True)
    try:
        with (
            sole_writer(folder),
            closing(database.connect(folder, create=True, upgrade=action == "rebuild")) as db,
        ):
            change = Transaction(db, folder, settings, action, workers or Workers())
            yield change
            change.commit(progress or (lambda *_: None))
    except sqlite3.Error as error:
        raise CatalogError(database.FAILED.format(path=folder, cause=error)) from None


class Transaction:
    def __init__(
        self, db: sqlite3.Connection, folder: Path, settings: Settings, action: str, workers: Workers
    ) -> None:
        self.db, self.totals = db, Totals()
        self._folder, self._settings, self._action, self._workers = folder, settings, action, workers
        self._state = database.read_state(db)
        self._is_fresh = action == "rebuild" or not self._state
        if not self._is_fresh and (names := outdated(self._state, settings, folder)):
            raise CatalogError(NEEDS_REBUILD.format(names=", ".join(names)))
        self._generation: int = self._state.get("generation", 0) + 1
        generations.sweep(folder, self._generation - 1)
        self.entries = Entries(Derivation.of(settings, folder))
        self._now = datetime.now(UTC).isoformat(timespec="seconds")
        # No number is used twice in a transaction, so an old entry and a new one never meet.
        (self._last_n,) = db.execute("SELECT coalesce(max(n), 0) FROM records").fetchone()
        # Each record to revise, as the derived data has it. With no data, only its links may have changed.
        db.execute("CREATE TEMP TABLE pending (kind, id, n, data, UNIQUE (kind, id))")
        if action == "rebuild":
            self._start_again()

    def store(self, key: tuple[Kind, str], origin: tuple[str, str, str], data: bytes, names: Names) -> None:
        """`origin` is the record's source format, prefix and agency."""
        n, known = self._take_out(key)
        if n is None:
            n = self._last_n = self._last_n + 1
        self.db.execute("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?)", (n, *key, *origin, data))
        if names != known:
            self._rename(n, known, names)
            register.enrol(self.db, n, key[1], names)

    def delete(self, kind: Kind, identifier: str) -> bool:
        n, known = self._take_out((kind, identifier))
        if n is not None:
            self._rename(n, known, Names(frozenset()))
            self.totals.deleted += 1
        return n is not None

    def commit(self, progress: Progress) -> None:
        db, totals, folder, generation = self.db, self.totals, self._folder, self._generation
        if not (self._is_fresh or totals.new or totals.changed or totals.deleted):
            return
        previous = None if self._is_fresh else generations.path_of(folder, generation - 1)
        has_graph = not self._settings.endpoint
        graph = Generation(previous, generations.path_of(folder, generation)) if has_graph else Changes()
        try:
            with closing(Postponed(folder)) as later:
                self._derive(graph, later, progress)
            database.complete_indexes(db)
            graph.finish()
            self._record_state(has_graph)
            db.execute("COMMIT")
        except BaseException:
            if db.in_transaction or database.read_state(db).get("generation") != generation:
                graph.abandon()
            raise
        self._settings.write(folder)
        generations.sweep(folder, generation)

    def _start_again(self) -> None:
        db = self.db
        db.execute("CREATE TEMP TABLE published AS SELECT path FROM entities")
        database.reset_derived(db)
        rows = db.execute("SELECT n, id, data FROM records")
        for batch in self._workers.map(self.entries.stored_names, batched(rows)):
            for n, identifier, names in batch:
                register.enrol(db, n, identifier, names)
        db.execute("INSERT INTO pending SELECT kind, id, NULL, NULL FROM records ORDER BY n")

    def _take_out(self, key: tuple[Kind, str]) -> tuple[int | None, Names]:
        """Removes a stored record, and notes what the derived data has of it."""
        db = self.db
        rows = db.execute("DELETE FROM records WHERE (kind, id) = (?, ?) RETURNING n, data", key).fetchall()
        n, data = rows[0] if rows else (None, None)
        db.execute(
            "INSERT INTO pending VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE SET data = excluded.data"
            " WHERE n IS NOT NULL AND data IS NULL",
            (*key, n, data),
        )
        return n, Names(frozenset()) if n is None else register.stored_names(db, n)

    def _rename(self, n: int, old: Names, new: Names) -> None:
        db = self.db
        if old.numbers:
            register.strike_off(db, n, old)
        if old.authority and not (new.authority and new.authority.path == old.authority.path):
            successor = new.authority.path if new.authority else old.authority.heading
            db.execute(
                "INSERT OR REPLACE INTO retired VALUES (?, ?, ?)", (old.authority.path, self._now, successor)
            )
        if not self._is_fresh:
            relink = "INSERT OR IGNORE INTO pending SELECT kind, id, n, NULL FROM records WHERE n = ?"
            db.executemany(
                relink, [(each,) for names in (old, new) for each in register.dependents(db, names)]
            )

    def _derive(self, graph: Changes, later: Postponed, progress: Progress) -> None:
        db, iris = self.db, self.entries.derive.iris
        index = Index(db, iris, graph, later, self._now)
        if self._is_fresh:
            graph.add(reference_triples(iris).encode())
        done, (total,) = 0, db.execute("SELECT count(*) FROM pending").fetchone()
        rows = db.execute(
            "SELECT kind, id, p.n, iif(p.n, coalesce(p.data, r.data), NULL), r.n, r.data"
            " FROM pending p LEFT JOIN records r USING (kind, id) ORDER BY p.rowid"
        )
        for batch in self._workers.map(self.entries.revisions, batched(map(Pending._make, rows))):
            index.revise(batch)
            if self._action != "rebuild":
                later.rows["changes"] += self._announced(batch.items)
            self.totals.problems += [
                _NOT_PUBLISHED.format(id=id, error=error) for id, error in batch.failures
            ]
            progress(done := done + len(batch.items), total)
            graph.advanced(done / total)
        entities = index.finish()
        if self._action == "rebuild":
            gone = "SELECT path, ?, '' FROM published WHERE path NOT IN (SELECT path FROM entities)"
            db.execute(f"INSERT OR IGNORE INTO retired {gone}", (self._now,))
        elif not self._is_fresh:
            # `push` sends these, and no others.
            touch = "INSERT OR REPLACE INTO touched"
            db.execute(f"{touch} SELECT kind, id, ? FROM pending", (self._generation,))
            db.executemany(
                f"{touch} VALUES ('entity', ?, ?)", [(path, self._generation) for path in entities]
            )

    def _announced(self, revisions: list[Revision]) -> list[tuple[str, str, str, str]]:
        return [
            (each.kind, each.id, "deleted" if not each.new else "changed" if each.old else "new", self._now)
            for each in revisions
            if each.is_edit and (each.old or each.new)
        ]

    def _record_state(self, has_graph: bool) -> None:
        db, totals = self.db, self.totals
        state = {
            "generation": self._generation,
            "build": uuid.uuid4().hex if self._is_fresh else self._state["build"],
            "modified": self._now,
            "recipe": recipe(self._settings, self._folder),
            "has_graph": has_graph,
        }
        rows = [(name, json.dumps(value)) for name, value in state.items()]
        db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", rows)
        levels = json.dumps(database.read_counts(db, "level"))
        row = (self._generation, self._now, self._action, totals.new, totals.changed, totals.deleted, levels)
        db.execute("INSERT INTO loads VALUES (?, ?, ?, ?, ?, ?, ?)", row)
