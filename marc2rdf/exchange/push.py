"""Keeps a graph in an external store in step with a catalogue, sending only the subjects that changed.

A database beside the catalogue has a digest of what the store holds of each subject. A subject is marked as
unknown before it is sent, so a push that fails at any point is made good by the next.
"""

import json
import logging
import sqlite3
import zlib
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from hashlib import blake2b
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import pyoxigraph as ox

from marc2rdf.catalog import Catalog, View, database
from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.reference import reference_triples
from marc2rdf.errors import CatalogError, QueryError, SettingsError
from marc2rdf.i18n import Text
from marc2rdf.parallel import batched
from marc2rdf.rdf import ntriples
from marc2rdf.stores.http_client import StoreClient

# The kind and the id of a record or an entity, whose triples are sent together.
ResourceKey = tuple[str, str]
_REFERENCE: ResourceKey = ("reference", "")
_UNKNOWN_DIGEST = "?"
_RESOURCES_AT_ONCE = 100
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
    """The totals of a push.

    `found_others` is whether the graph had triples which this catalogue never sent.
    """

    sent_triples: int = 0
    cleared_subjects: int = 0
    found_others: bool = False


class _Version(NamedTuple):
    """A state of the catalogue. Each rebuild starts a build, and each load a generation."""

    build: str
    generation: int


_NO_VERSION = _Version("", 0)


class _PushState:
    """What earlier pushes left in one graph of one store. The table `units` has a row for each resource."""

    def __init__(self, path: Path) -> None:
        self.db = sqlite3.connect(path)
        self.db.executescript("""
            PRAGMA journal_mode = WAL;
            CREATE TABLE IF NOT EXISTS state (name PRIMARY KEY, value);
            CREATE TABLE IF NOT EXISTS units (kind, id, build, generation, subjects, UNIQUE (kind, id));
        """)

    def values(self) -> dict[str, str | int]:
        """Return what is known of the whole graph: `was_empty`, and the last `build` and `generation`."""
        return dict(self.db.execute("SELECT name, value FROM state"))

    def set_values(self, **values: str | int) -> None:
        with self.db:
            self.db.executemany("INSERT OR REPLACE INTO state (name, value) VALUES (?, ?)", values.items())

    def resources(self) -> Iterable[ResourceKey]:
        return self.db.execute("SELECT kind, id FROM units")

    def sent(self, resource: ResourceKey) -> tuple[_Version, dict[str, str]]:
        """Return the version that the store has of a resource, and the digest of each of its subjects."""
        query = "SELECT build, generation, subjects FROM units WHERE (kind, id) = (?, ?)"
        if not (row := self.db.execute(query, resource).fetchone()):
            return _NO_VERSION, {}
        build, generation, subjects = row
        return _Version(build, generation), json.loads(zlib.decompress(subjects))

    def mark_sent(self, digests: dict[ResourceKey, dict[str, str]], version: _Version) -> None:
        """Record the digest of each subject that the store has of these resources."""
        insert = "INSERT INTO units (kind, id, build, generation, subjects) VALUES (?, ?, ?, ?, ?)"
        with self.db:
            for resource, subjects in digests.items():
                self.db.execute("DELETE FROM units WHERE (kind, id) = (?, ?)", resource)
                if subjects:
                    packed = zlib.compress(json.dumps(subjects).encode(), 1)
                    self.db.execute(insert, (*resource, *version, packed))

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
    """Send a catalogue's changes to a graph in a store.

    With `replace`, empty the graph and send everything.
    """
    try:
        ox.NamedNode(graph)
    except ValueError:
        raise SettingsError(_NO_GRAPH.format(graph=graph)) from None
    client = StoreClient(endpoint, _SECONDS)
    name = _state_name(endpoint, graph)
    with catalog.view() as view:
        if view.rebuild_notice:
            _log.warning(view.rebuild_notice)
        (folder := catalog.path / "pushes").mkdir(exist_ok=True)
        with (
            sole_writer(folder, f"{name}.lock"),
            closing((push_state := _PushState(folder / f"{name}.sqlite")).db),
        ):
            try:
                return _Push(view, push_state, client, graph).run(replace, progress)
            except QueryError as failure:
                raise CatalogError(_STOPPED.format(endpoint=endpoint, cause=failure.text)) from None


def is_push_due(view: View) -> bool:
    """Return whether the store in the settings lacks a change; if they name none, any that was pushed to."""
    folder, settings = view.folder / "pushes", view.settings
    paths = list(folder.glob("*.sqlite"))
    if (endpoint := settings.update_endpoint or settings.endpoint) and settings.graph:
        paths = [folder / f"{_state_name(endpoint, settings.graph)}.sqlite"]
    return any(_last_pushed(path) != (view.build, view.generation) for path in paths)


def _last_pushed(path: Path) -> _Version:
    try:
        with closing(database.open_to_read(path)) as db:
            values = dict(db.execute("SELECT name, value FROM state"))
    except sqlite3.Error:
        return _NO_VERSION
    return _Version(values.get("build", ""), values.get("generation", 0))


def _state_name(endpoint: str, graph: str) -> str:
    return blake2b(f"{endpoint} {graph}".encode(), digest_size=8).hexdigest()


class _Push:
    """One run of a push."""

    def __init__(self, view: View, push_state: _PushState, client: StoreClient, graph: str) -> None:
        self._view, self._state, self._client, self._graph = view, push_state, client, graph
        self._version = _Version(view.build, view.generation)
        self._totals = Pushed()
        self._may_hold_more = False

    def run(self, replace: bool, progress: Callable[[int, int], None]) -> Pushed:
        push_state = self._state
        if replace:
            push_state.forget()
            self._client.update(f"CLEAR SILENT GRAPH <{self._graph}>")
        has_triples = not replace and self._has_triples()
        if has_triples is False:
            push_state.forget()
        if not push_state.values():
            self._totals.found_others = bool(has_triples)
            push_state.set_values(was_empty=has_triples is False)
        self._may_hold_more = not push_state.values()["was_empty"]
        resources = self._resources_to_send()
        for start in range(0, len(resources), _RESOURCES_AT_ONCE):
            self._send(resources[start : start + _RESOURCES_AT_ONCE])
            progress(min(start + _RESOURCES_AT_ONCE, len(resources)), len(resources))
        push_state.set_values(build=self._version.build, generation=self._version.generation)
        return self._totals

    def _has_triples(self) -> bool | None:
        """Return whether the graph has any triple; None if the endpoint takes only updates."""
        try:
            settings = self._view.settings
            is_set = self._client.endpoint == settings.update_endpoint and settings.endpoint
            client = StoreClient(settings.endpoint, _SECONDS) if is_set else self._client
            rows = client.query("SELECT ?s { ?s ?p ?o } LIMIT 1", self._graph)
        except QueryError:
            return None
        return isinstance(rows, ox.QuerySolutions) and any(True for _ in rows)

    def _resources_to_send(self) -> list[ResourceKey]:
        """Return the resources that changed since the last push, or all of them after a rebuild."""
        state, (build, generation) = self._state.values(), self._version
        if state.get("build") == build and (since := int(state["generation"])) <= generation:
            return list(self._view.described(since))
        # Until this push ends, the store holds parts of two builds, and the next must look at everything.
        self._state.set_values(build="")
        sent = self._state.resources()
        return list(dict.fromkeys(chain([_REFERENCE], self._view.described(), sent)))

    def _send(self, resources: list[ResourceKey]) -> None:
        """Replace in the store each subject of these resources that has changed."""
        stale: list[str] = []
        lines: list[str] = []
        during, after = {}, {}
        for resource in resources:
            version, in_store = self._state.sent(resource)
            if version == self._version:
                continue
            subjects = _by_subject(
                reference_triples(self._view.iris)
                if resource == _REFERENCE
                else self._view.triples_of(*resource).encode()
            )
            after[resource] = digests = {subject: _digest(own) for subject, own in subjects.items()}
            changed = [
                subject for subject in in_store | digests if in_store.get(subject) != digests.get(subject)
            ]
            during[resource] = in_store | dict.fromkeys(changed, _UNKNOWN_DIGEST)
            stale += [subject for subject in changed if subject in in_store or self._may_hold_more]
            lines += [line for subject in changed for line in subjects.get(subject, ())]
        self._state.mark_sent(during, _NO_VERSION)
        graph = f"GRAPH <{self._graph}>"
        for batch in batched(stale, _SUBJECTS_AT_ONCE):
            pattern = f"{graph} {{ ?s ?p ?o }}"
            self._client.update(
                f"DELETE {{ {pattern} }} WHERE {{ VALUES ?s {{ {' '.join(batch)} }} {pattern} }}"
            )
        for batch in batched(lines, _TRIPLES_AT_ONCE):
            self._client.update(f"INSERT DATA {{ {graph} {{\n" + "\n".join(batch) + "\n} }")
        self._state.mark_sent(after, self._version)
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
