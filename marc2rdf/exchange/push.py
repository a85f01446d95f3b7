"""Keeps a graph in an external store in step with a catalogue, sending only the subjects that changed.

A ledger beside the catalogue has a digest of what the store holds of each subject. A subject is marked as
unknown before it is sent, so a push that fails at any point is made good by the next.
"""

import json
import logging
import sqlite3
import zlib
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from hashlib import blake2b
from itertools import chain
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.catalog import Catalog, View
from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.reference import reference_triples
from marc2rdf.errors import CatalogError, QueryError, SettingsError
from marc2rdf.i18n import Text
from marc2rdf.parallel import batched
from marc2rdf.rdf import ntriples
from marc2rdf.stores.http_client import StoreClient

Unit = tuple[str, str]
_REFERENCE: Unit = ("reference", "")
_UNKNOWN = "?"
_UNITS_AT_ONCE = 100
# Virtuoso compiles an update into SQL, and refuses one that is much longer.
_TRIPLES_AT_ONCE = 1000
_SUBJECTS_AT_ONCE = 200
_SECONDS = 600
_NO_GRAPH = Text("The graph must be an IRI, not {graph!r}.", "El grafo debe ser un IRI, no {graph!r}.")
_STOPPED = Text(
    "The push to {endpoint} stopped, and the next will resume it. {cause}",
    "El envío a {endpoint} se interrumpió; el próximo lo retomará. {cause}",
)

_log = logging.getLogger(__name__)


@dataclass
class Pushed:
    """`found_others` is that the graph had triples which this catalogue never sent."""

    sent_triples: int = 0
    cleared_subjects: int = 0
    found_others: bool = False


class _Ledger:
    def __init__(self, path: Path) -> None:
        self.db = sqlite3.connect(path)
        self.db.executescript("""
            PRAGMA journal_mode = WAL;
            CREATE TABLE IF NOT EXISTS state (name PRIMARY KEY, value);
            CREATE TABLE IF NOT EXISTS units (kind, id, build, generation, subjects, UNIQUE (kind, id));
        """)

    def state(self) -> dict[str, str | int]:
        return dict(self.db.execute("SELECT name, value FROM state"))

    def note(self, **state: str | int) -> None:
        with self.db:
            self.db.executemany("INSERT OR REPLACE INTO state VALUES (?, ?)", state.items())

    def held(self, unit: Unit) -> tuple[tuple[str, int], dict[str, str]]:
        """The build and generation that the store has of a unit, and the digest of each of its subjects."""
        query = "SELECT build, generation, subjects FROM units WHERE (kind, id) = (?, ?)"
        row = self.db.execute(query, unit).fetchone()
        return (row[:2], json.loads(zlib.decompress(row[2]))) if row else (("", 0), {})

    def hold(self, units: dict[Unit, dict[str, str]], version: tuple[str, int]) -> None:
        with self.db:
            for unit, subjects in units.items():
                self.db.execute("DELETE FROM units WHERE (kind, id) = (?, ?)", unit)
                if subjects:
                    row = (*unit, *version, zlib.compress(json.dumps(subjects).encode(), 1))
                    self.db.execute("INSERT INTO units VALUES (?, ?, ?, ?, ?)", row)

    def forget(self) -> None:
        self.db.executescript("BEGIN; DELETE FROM units; DELETE FROM state; COMMIT")


def push(
    catalog: Catalog,
    endpoint: str,
    graph: str,
    *,
    replace: bool = False,
    progress: Callable[[int, int], None] = lambda *_: None,
) -> Pushed:
    """With `replace`, the graph is emptied first, and everything is sent."""
    try:
        ox.NamedNode(graph)
    except ValueError:
        raise SettingsError(_NO_GRAPH.format(graph=graph)) from None
    client = StoreClient(endpoint, _SECONDS)
    name = blake2b(f"{endpoint} {graph}".encode(), digest_size=8).hexdigest()
    with catalog.view() as view:
        if view.rebuild_notice:
            _log.warning(view.rebuild_notice)
        (folder := catalog.path / "pushes").mkdir(exist_ok=True)
        with sole_writer(folder, f"{name}.lock"), closing((ledger := _Ledger(folder / f"{name}.sqlite")).db):
            try:
                return _Push(view, ledger, client, graph).run(replace, progress)
            except QueryError as failure:
                raise CatalogError(_STOPPED.format(endpoint=endpoint, cause=failure.text)) from None


class _Push:
    def __init__(self, view: View, ledger: _Ledger, client: StoreClient, graph: str) -> None:
        self._view, self._ledger, self._client, self._graph = view, ledger, client, graph
        self._version, self._totals = (view.build, view.generation), Pushed()
        self._may_hold_more = False

    def run(self, replace: bool, progress: Callable[[int, int], None]) -> Pushed:
        ledger = self._ledger
        if replace:
            ledger.forget()
            self._client.update(f"CLEAR SILENT GRAPH <{self._graph}>")
        has_triples = not replace and self._has_triples()
        if has_triples is False:
            ledger.forget()
        if not ledger.state():
            self._totals.found_others = bool(has_triples)
            ledger.note(was_empty=has_triples is False)
        self._may_hold_more = not ledger.state()["was_empty"]
        units = self._units()
        for start in range(0, len(units), _UNITS_AT_ONCE):
            self._send(units[start : start + _UNITS_AT_ONCE])
            progress(min(start + _UNITS_AT_ONCE, len(units)), len(units))
        ledger.note(build=self._version[0], generation=self._version[1])
        return self._totals

    def _has_triples(self) -> bool | None:
        """None where the endpoint takes only updates."""
        try:
            settings = self._view.settings
            is_set = self._client.endpoint == settings.update_endpoint and settings.endpoint
            client = StoreClient(settings.endpoint, _SECONDS) if is_set else self._client
            rows = client.query("SELECT ?s { ?s ?p ?o } LIMIT 1", self._graph)
        except QueryError:
            return None
        return isinstance(rows, ox.QuerySolutions) and any(True for _ in rows)

    def _units(self) -> list[Unit]:
        state, (build, generation) = self._ledger.state(), self._version
        if state.get("build") == build and (since := int(state["generation"])) <= generation:
            return list(self._view.described(since))
        # Until this push ends, the store holds parts of two builds, and the next must look at everything.
        self._ledger.note(build="")
        sent = self._ledger.db.execute("SELECT kind, id FROM units")
        return list(dict.fromkeys(chain([_REFERENCE], self._view.described(), sent)))

    def _send(self, units: list[Unit]) -> None:
        stale: list[str] = []
        lines: list[str] = []
        during, after = {}, {}
        for unit in units:
            version, held = self._ledger.held(unit)
            if version == self._version:
                continue
            subjects = _by_subject(
                reference_triples(self._view.iris)
                if unit == _REFERENCE
                else self._view.triples_of(*unit).encode()
            )
            after[unit] = digests = {subject: _digest(own) for subject, own in subjects.items()}
            changed = [subject for subject in held | digests if held.get(subject) != digests.get(subject)]
            during[unit] = held | dict.fromkeys(changed, _UNKNOWN)
            stale += [subject for subject in changed if subject in held or self._may_hold_more]
            lines += [line for subject in changed for line in subjects.get(subject, ())]
        self._ledger.hold(during, ("", 0))
        graph = f"GRAPH <{self._graph}>"
        for some in batched(stale, _SUBJECTS_AT_ONCE):
            pattern = f"{graph} {{ ?s ?p ?o }}"
            self._client.update(
                f"DELETE {{ {pattern} }} WHERE {{ VALUES ?s {{ {' '.join(some)} }} {pattern} }}"
            )
        for some in batched(lines, _TRIPLES_AT_ONCE):
            self._client.update(f"INSERT DATA {{ {graph} {{\n" + "\n".join(some) + "\n} }")
        self._ledger.hold(after, self._version)
        self._totals.sent_triples += len(lines)
        self._totals.cleared_subjects += len(stale)


def _by_subject(triples: bytes) -> dict[str, list[str]]:
    """Return the triples of each subject, both as SPARQL writes them."""
    return {
        f"<{subject}>": [triple.decode().rstrip() for triple in own]
        for subject, own in ntriples.by_subject(triples).items()
    }


def _digest(lines: list[str]) -> str:
    return blake2b("\n".join(sorted(lines)).encode(), digest_size=8).hexdigest()
