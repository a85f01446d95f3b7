"""The graph's counts by class and property. `dump` asks the store, so that no load or page pays for them."""

import json
import logging
from pathlib import Path
from typing import NamedTuple

import pyoxigraph as ox

from marc2rdf.catalog.read import View
from marc2rdf.errors import Marc2RdfError
from marc2rdf.exchange.push import is_push_due
from marc2rdf.i18n import Text
from marc2rdf.stores.interface import Graph, Query

_CLASSES = "SELECT ?term (COUNT(*) AS ?n) WHERE { ?s a ?term } GROUP BY ?term"
_PROPERTIES = "SELECT ?term (COUNT(*) AS ?n) WHERE { ?s ?term ?o } GROUP BY ?term"
_SECONDS = 3600
_NOT_COUNTED = Text(
    "The dumps are written, but VoID will lack the counts by class and property. {cause}",
    "Los archivos se generaron, pero a VoID le faltarán los totales por clase y propiedad. {cause}",
)
_PUSH_FIRST = Text("Run `marc2rdf push` before `dump`.", "Ejecute `marc2rdf push` antes de `dump`.")

_log = logging.getLogger(__name__)


class GraphCounts(NamedTuple):
    """The instances of each class, and the triples of each property, by IRI."""

    classes: dict[str, int]
    properties: dict[str, int]


def write_graph_counts(view: View) -> None:
    """Count the graph, unless this state is counted already. A store that cannot answer gives a warning."""
    if read_graph_counts(view):
        return
    if not view.has_graph and (not view.store.is_external or is_push_due(view)):
        _log.warning(_NOT_COUNTED.format(cause=view.rebuild_notice or _PUSH_FIRST))
        return
    try:
        with (view.own_store if view.has_graph else view.store).opened(view.generation) as graph:
            counts = GraphCounts(_count(graph, _CLASSES), _count(graph, _PROPERTIES))
    except (Marc2RdfError, OSError, RuntimeError) as error:
        _log.warning(_NOT_COUNTED.format(cause=error.text if isinstance(error, Marc2RdfError) else error))
        return
    partial = _path(view).with_suffix(".partial")
    partial.write_text(json.dumps({"state": _state(view), "counts": counts._asdict()}))
    partial.replace(_path(view))


def read_graph_counts(view: View) -> GraphCounts | None:
    """Return the counts, if they are of the graph as it is now."""
    try:
        kept = json.loads(_path(view).read_text())
        return GraphCounts(**kept["counts"]) if kept["state"] == _state(view) else None
    except (OSError, ValueError):
        return None


def _count(graph: Graph, query: str) -> dict[str, int]:
    rows = graph(Query(query, {}, _SECONDS))
    assert isinstance(rows, ox.QuerySolutions)
    return dict(sorted((term.value, int(n.value)) for term, n in rows if isinstance(term, ox.NamedNode)))


def _state(view: View) -> str:
    # With the time, since a catalogue that is restored from a backup gives its numbers again.
    return f"{view.build} {view.generation} {view.modified.isoformat()}"


def _path(view: View) -> Path:
    return view.folder / "dumps" / "graph-counts.json"
