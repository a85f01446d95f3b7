"""Keeps a graph in an external store in step with a catalogue, sending only the subjects that changed.

A database beside the catalogue has a digest of what the store holds of each subject. A subject is marked as
unknown before it is sent, so a push that fails at any point is made good by the next. A store that takes
queries is checked by its count and some samples; if they are wrong, every subject is compared with it.
"""

import logging
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.catalog import Catalog, View
from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.reference import reference_triples
from marc2rdf.errors import CatalogError, QueryError, SettingsError
from marc2rdf.exchange import adoption
from marc2rdf.exchange.push_state import (
    FOLDER,
    NO_VERSION,
    REFERENCE,
    REMOVED,
    UNKNOWN,
    Held,
    PushState,
    ResourceKey,
    Version,
    digest,
    last_pushed,
    state_name,
)
from marc2rdf.exchange.store_reader import StoreReader, Subjects
from marc2rdf.i18n import Text
from marc2rdf.parallel import batched
from marc2rdf.rdf import ntriples
from marc2rdf.rdf.iris import EXTERNAL_PREFIXES
from marc2rdf.stores.http_client import StoreClient

_RESOURCES_AT_ONCE = 100
# Virtuoso compiles an update into SQL, and refuses one that is much longer.
_TRIPLES_AT_ONCE = 1000
_SUBJECTS_AT_ONCE = 200
_RECENT_SAMPLES_AT_ONCE = 20
_SECONDS = 600
_DURATION = f"{EXTERNAL_PREFIXES['xsd']}duration"
_NO_GRAPH = Text("The graph must be an IRI, not {graph!r}.", "El grafo debe ser un IRI, no {graph!r}.")
_NOT_BOTH = Text("Give --adopt or --replace, not both.", "Indique --adopt o --replace, pero no ambos.")
_STOPPED = Text(
    "The push to {endpoint} stopped, and the next will resume it. {cause}",
    "El envío a {endpoint} se interrumpió; el próximo lo retomará. {cause}",
)
_ALTERED = Text(
    "The store does not hold what was sent to it. Every subject is compared, and sent if it differs.",
    "El almacén no contiene lo que se le envió. Se compara cada sujeto y se reenvían los que difieran.",
)
_NOT_KEPT = Text(
    "The store took the updates, but its answers do not show them. Check that the addresses for queries and "
    "for updates are of the same store, and that nothing else writes to the graph.",
    "El almacén aceptó los cambios, pero sus respuestas no los muestran. Revise que las direcciones de "
    "consultas y de cambios sean del mismo almacén, y que nada más escriba en el grafo.",
)

_log = logging.getLogger(__name__)


@dataclass
class Pushed:
    """The totals of a push.

    `found_others` is whether the graph has gained triples which this catalogue never sent. `unchecked` is why
    the store could not be checked, or None if it was.
    """

    sent_triples: int = 0
    cleared_subjects: int = 0
    found_others: bool = False
    unchecked: Text | None = None


def push(
    catalog: Catalog,
    endpoint: str,
    graph: str,
    *,
    replace: bool = False,
    adopt: Path | None = None,
    query_endpoint: str | None = None,
    progress: Callable[[int, int], None] = lambda *_: None,
    reading_progress: Callable[[int, int], None] = lambda *_: None,
) -> Pushed:
    """Send a catalogue's changes to a graph in a store.

    With `replace`, empty the graph and send everything. `adopt` is a dump that the graph was filled from.
    """
    try:
        ox.NamedNode(graph)
    except ValueError:
        raise SettingsError(_NO_GRAPH.format(graph=graph)) from None
    if replace and adopt:
        raise SettingsError(_NOT_BOTH)
    client = StoreClient(endpoint, _SECONDS)
    name = state_name(endpoint, graph)
    with catalog.view() as view:
        if view.rebuild_notice:
            _log.warning(view.rebuild_notice)
        if not query_endpoint and endpoint == view.settings.update_endpoint:
            query_endpoint = view.settings.endpoint
        store = StoreReader(StoreClient(query_endpoint or endpoint, _SECONDS), graph)
        (folder := catalog.path / FOLDER).mkdir(exist_ok=True)
        with sole_writer(folder, f"{name}.lock"), closing((state := PushState(folder / f"{name}.sqlite")).db):
            if adopt:
                reference = ntriples.by_subject(reference_triples(view.iris)).keys()
                adoption.adopt(view, state, store, adopt, reference, reading_progress)
            try:
                return _Push(view, state, client, store, graph, progress).run(replace)
            except QueryError as failure:
                raise CatalogError(_STOPPED.format(endpoint=endpoint, cause=failure.text)) from None


def is_push_due(view: View) -> bool:
    """Return whether the store in the settings lacks a change; if they name none, any that was pushed to."""
    folder, settings = view.folder / FOLDER, view.settings
    paths = list(folder.glob("*.sqlite"))
    if (endpoint := settings.update_endpoint or settings.endpoint) and settings.graph:
        paths = [folder / f"{state_name(endpoint, settings.graph)}.sqlite"]
    return any(last_pushed(path) != (view.build, view.generation) for path in paths)


class _Push:
    """One run of a push."""

    def __init__(
        self,
        view: View,
        state: PushState,
        client: StoreClient,
        store: StoreReader,
        graph: str,
        progress: Callable[[int, int], None],
    ) -> None:
        self._view, self._state, self._client, self._store = view, state, client, store
        self._graph, self._progress = graph, progress
        self._version = Version(view.build, view.generation)
        self._totals = Pushed()

    def run(self, replace: bool) -> Pushed:
        if replace:
            with self._state.db:
                self._state.forget()
            self._client.update(f"CLEAR SILENT GRAPH <{self._graph}>")
        is_empty = self._is_empty() or replace
        with self._state.db:
            if is_empty:
                self._state.forget()
            if not self._state.values():
                self._state.set_values(was_empty=is_empty)
        # Before anything is sent, which could cover the signs of a store that went back in time.
        if not self._totals.unchecked and self._store.failed_samples(self._state.samples()):
            self._doubt()
        was_compared = self._send_changes()
        if not self._totals.unchecked and not self._passes_check(was_compared):
            self._doubt()
            self._send_changes()
            if not self._passes_check(was_compared=True):
                with self._state.db:
                    self._state.doubt()
                raise CatalogError(_NOT_KEPT)
        return self._totals

    def _is_empty(self) -> bool:
        """Return whether the graph is known to be empty. Note it if the store cannot be asked."""
        try:
            return self._store.is_empty()
        except QueryError as error:
            self._totals.unchecked = error.text
            return False

    def _doubt(self) -> None:
        if not self._state.values().get("is_in_doubt"):
            _log.warning(_ALTERED)
            with self._state.db:
                self._state.doubt()

    def _passes_check(self, was_compared: bool) -> bool:
        """Return whether the samples are right and no triples are missing, or else they cannot be counted."""
        if self._store.failed_samples(self._state.samples()):
            return False
        try:
            others = self._store.count() - self._state.triples()
        except QueryError as error:
            self._totals.unchecked = error.text
            return True
        # Other people's triples could hide a loss of ours, so only a comparison excuses a fall in them.
        earlier = int(self._state.values().get("others", 0))
        if others < (0 if was_compared else earlier):
            return False
        self._totals.found_others = others > earlier
        with self._state.db:
            self._state.set_values(others=others)
        return True

    def _send_changes(self) -> bool:
        """Bring the store up to this version. Return whether every subject was compared with it."""
        values = self._state.values()
        is_in_doubt = bool(values.get("is_in_doubt"))
        with self._state.db:
            total, done = self._state.enqueue(self._resources_to_send()), 0
        for resources in batched(self._state.queued(), _RESOURCES_AT_ONCE):
            self._send(resources, is_in_doubt, may_hold_more=is_in_doubt or not values["was_empty"])
            self._progress(done := done + len(resources), total)
        with self._state.db:
            build, generation = self._version
            self._state.set_values(build=build, generation=generation, is_in_doubt=False)
        return is_in_doubt

    def _resources_to_send(self) -> Iterable[ResourceKey]:
        """Return the resources that changed since the last push, or all of them after a rebuild."""
        values, (build, generation) = self._state.values(), self._version
        if values.get("build") == build and (since := int(values["generation"])) <= generation:
            return self._view.described(since)
        # Until this push ends, the store holds parts of two builds, and the next must look at everything.
        self._state.set_values(build="")
        return chain([REFERENCE], self._view.described(), self._state.resources())

    def _send(self, resources: list[ResourceKey], is_in_doubt: bool, may_hold_more: bool) -> None:
        """Replace in the store each subject of these resources that has changed."""
        before: dict[ResourceKey, Held] = {}
        after: dict[ResourceKey, Held] = {}
        subjects: dict[str, list[bytes]] = {}
        for resource in resources:
            if (held := self._state.held(resource)).version != self._version:
                own = self._subjects_of(resource)
                digests = dict.fromkeys(held.digests, REMOVED) | {each: digest(own[each]) for each in own}
                before[resource] = held
                after[resource] = Held(self._version, digests, sum(map(len, own.values())))
                subjects |= own
        old, new = _digests(before.values()), _digests(after.values())
        if not is_in_doubt:
            changed = [each for each in new if new[each] != old.get(each)]
        elif self._totals.unchecked:
            changed = list(new)
        else:
            changed = self._store.differing({each: subjects.get(each, []) for each in new})
        with self._state.db:
            self._state.drop_samples(each for each in new if new[each] != old.get(each))
            unsure = set(changed)
            for resource, held in before.items():
                unknown = dict.fromkeys(after[resource].digests.keys() & unsure, UNKNOWN)
                self._state.set_held(resource, Held(NO_VERSION, held.digests | unknown, held.triples))
        self._clear([each for each in changed if may_hold_more or old.get(each, REMOVED) != REMOVED])
        self._insert([triple for each in changed for triple in subjects.get(each, ())])
        with self._state.db:
            for resource, held in after.items():
                self._state.set_held(resource, held)
            spaced = changed[:: len(changed) // _RECENT_SAMPLES_AT_ONCE + 1]
            self._state.add_samples(subjects, new, recent=spaced)

    def _subjects_of(self, resource: ResourceKey) -> Subjects:
        if resource == REFERENCE:
            triples = reference_triples(self._view.iris)
        else:
            triples = self._view.triples_of(*resource).encode()
        return ntriples.by_subject(ntriples.distinct(triples))

    def _clear(self, subjects: list[str]) -> None:
        pattern = f"GRAPH <{self._graph}> {{ ?s ?p ?o }}"
        for batch in batched(subjects, _SUBJECTS_AT_ONCE):
            values = " ".join(f"<{subject}>" for subject in batch)
            self._client.update(f"DELETE {{ {pattern} }} WHERE {{ VALUES ?s {{ {values} }} {pattern} }}")
        self._totals.cleared_subjects += len(subjects)

    def _insert(self, triples: list[bytes]) -> None:
        graph, plain, durations = f"GRAPH <{self._graph}>", [], []
        for triple in triples:
            if terms := ntriples.untyped_terms(triple, _DURATION):
                durations.append(f"({terms})")
            else:
                plain.append(triple.decode())
        for batch in batched(plain, _TRIPLES_AT_ONCE):
            self._client.update(f"INSERT DATA {{ {graph} {{\n{''.join(batch)}}} }}")
        # Virtuoso refuses an update that has a duration written out, but takes one that it must make.
        for batch in batched(durations, _SUBJECTS_AT_ONCE):
            self._client.update(
                f"INSERT {{ {graph} {{ ?s ?p ?o }} }} WHERE {{ VALUES (?s ?p ?text) {{ {' '.join(batch)} }}"
                f" BIND (STRDT(?text, <{_DURATION}>) AS ?o) }}"
            )
        self._totals.sent_triples += len(triples)


def _digests(resources: Iterable[Held]) -> dict[str, str]:
    return {subject: each for held in resources for subject, each in held.digests.items()}
