"""A catalogue: a folder of records, with their graph, search index and findings."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from marc2rdf.catalog import database
from marc2rdf.catalog.backup import back_up
from marc2rdf.catalog.load import steps
from marc2rdf.catalog.load.steps import Progress
from marc2rdf.catalog.read import View
from marc2rdf.catalog.results import Dump, Results, Totals
from marc2rdf.errors import CatalogError
from marc2rdf.formats.opening import read_options
from marc2rdf.i18n import Text
from marc2rdf.linking.decisions import Decision
from marc2rdf.marc.record import Record
from marc2rdf.parallel import Workers
from marc2rdf.pipeline.reading import Input, Reading
from marc2rdf.settings import Settings
from marc2rdf.stores.interface import Query

_NO_GRAPH = Text(
    "The graph of {path} is in an external store. Ask it with `marc2rdf query`.",
    "El grafo de {path} está en un almacén externo. Consúltelo con `marc2rdf query`.",
)


class Catalog:
    """The catalogue in a folder. Opening costs nothing, and one object may serve many threads."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)

    def settings(self) -> Settings:
        """Return the settings, as marc2rdf.toml has them now."""
        return Settings.read(self.path)

    @contextmanager
    def view(self) -> Iterator[View]:
        """Give one consistent state of the catalogue, for as long as the block lasts."""
        with database.reading(self.path) as db:
            view = View(db, self.path, self.settings())
            if view.shows_too_much and view.rebuild_notice:
                raise CatalogError(view.rebuild_notice)
            yield view

    def load(
        self,
        *inputs: Input | Reading,
        base: str | None = None,
        replace: bool = False,
        force: bool = False,
        jobs: int = 1,
        progress: Progress | None = None,
        dry_run: bool = False,
        store: str | None = None,
        **options: str,
    ) -> Totals:
        """Make or update the catalogue; a dry run only counts. The options are those of `marc2rdf.read`."""
        files = [each for each in inputs if not isinstance(each, Reading)]
        given = next((each for each in inputs if isinstance(each, Reading)), None)
        reading = given or Reading(files, read_options(self.settings(), self.path, **options), Workers(jobs))
        return steps.load(
            self.path,
            reading,
            base=base,
            replace=replace,
            force=force,
            dry_run=dry_run,
            progress=progress,
            store=store,
        )

    def delete(self, *ids: str, authority: bool = False) -> list[str]:
        """Delete records, and return the ids that the catalogue did not have."""
        return steps.delete(self.path, "authority" if authority else "bibliographic", ids)

    def decide(
        self, decisions: Iterable[Decision], jobs: int = 1, progress: Progress | None = None
    ) -> Totals:
        """Keep verdicts on pairs, and apply them. The totals count pairs."""
        return steps.decide(self.path, decisions, Workers(jobs), progress)

    def link(self, *files: str | PathLike[str], forget: Iterable[str] = ()) -> Totals:
        """Link entities to the names in outside files, or forget files by name. The totals count files."""
        return steps.link(self.path, [Path(each) for each in files], list(forget))

    def undo(self, jobs: int = 1, progress: Progress | None = None, *, dry_run: bool = False) -> Totals:
        """Take back the last load, deletion, decision or link that is not taken back yet."""
        return steps.undo(self.path, Workers(jobs), dry_run, progress)

    def rebuild(
        self,
        base: str | None = None,
        jobs: int = 1,
        progress: Progress | None = None,
        *,
        store: str | None = None,
    ) -> Totals:
        """Make graph, search and findings again from the stored records. It also upgrades an older format."""
        return steps.rebuild(self.path, base, Workers(jobs), progress, store)

    def dump(self, jobs: int = 1) -> list[Dump]:
        """Write the files that /dumps offers. Return the graph's and the records', and not the tables."""
        with self.view() as view:
            return view.write_dumps(jobs)

    def backup(self, target: str | PathLike[str]) -> None:
        """Make a checked copy, also while the catalogue is served or loaded. It replaces an earlier one."""
        back_up(self.path, Path(target))

    def records(self) -> Iterator[Record]:
        """Yield every record as it was read, private data included."""
        with self.view() as view:
            yield from view.records()

    def search(self, q: str, **options: Any) -> Results:
        with self.view() as view:
            return view.search(q, **options)

    def query(self, sparql: str) -> ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples:
        """Run SPARQL on the catalogue's own graph, from this process, with our prefixes and few limits."""
        with self.view() as view:
            if not view.has_graph:
                raise CatalogError(_NO_GRAPH.format(path=self.path))
            with view.own_store.opened(view.generation) as graph:
                result = graph(Query(sparql, view.iris.prefixes()))
        if not isinstance(result, list):
            return result
        store = ox.Store()
        store.extend(ox.Quad(*each) for each in result)
        return store.query("CONSTRUCT WHERE { ?s ?p ?o }")

    def __len__(self) -> int:
        """Return how many public bibliographic records it has."""
        with self.view() as view:
            return view.statistics().records

    def __bool__(self) -> bool:
        return True
