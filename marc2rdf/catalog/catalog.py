"""A catalogue: a folder of records, with their graph, search index and findings."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from marc2rdf.catalog import database
from marc2rdf.catalog.change import loading
from marc2rdf.catalog.change.transaction import Progress, transaction
from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.results import Dump, Results, Totals
from marc2rdf.catalog.view import View
from marc2rdf.errors import CatalogError
from marc2rdf.graph import generations
from marc2rdf.language import Text
from marc2rdf.pipeline import Input, Reading
from marc2rdf.readers.source import ReadOptions
from marc2rdf.record import Record
from marc2rdf.settings import FILE_NAME, Settings
from marc2rdf.workers import Workers

_NOT_EMPTY = Text("{path} already exists and is not empty.", "{path} ya existe y no está vacía.")
_NO_GRAPH = Text(
    "The graph of {path} is in an external store. Ask it with `marc2rdf query`.",
    "El grafo de {path} está en un almacén externo. Consúltelo con `marc2rdf query`.",
)


class Catalog:
    """Opening costs nothing, and one object may serve many threads."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)

    def settings(self) -> Settings:
        """As marc2rdf.toml has them now."""
        return Settings.read(self.path)

    @contextmanager
    def view(self) -> Iterator[View]:
        with closing(database.connect(self.path)) as db:
            yield View(db, self.path)

    def load(
        self,
        *inputs: Input | Reading,
        base: str | None = None,
        replace: bool = False,
        force: bool = False,
        jobs: int = 1,
        progress: Progress | None = None,
        **options: str,
    ) -> Totals:
        """Make or update the catalogue. The options are those of `marc2rdf.read`."""
        files = [each for each in inputs if not isinstance(each, Reading)]
        given = next((each for each in inputs if isinstance(each, Reading)), None)
        read_options = ReadOptions.of(self.settings(), self.path, **options)
        reading = given or Reading(files, read_options, Workers(jobs))
        with transaction(self.path, "load", base, reading.workers, progress) as change:
            loading.load(change, reading, replace=replace, force=force)
        return change.totals

    def delete(self, *ids: str, authority: bool = False) -> list[str]:
        """Gives the ids that the catalogue did not have."""
        with transaction(self.path, "delete") as change:
            return [
                each for each in ids if not change.delete("authority" if authority else "bibliographic", each)
            ]

    def rebuild(self, base: str | None = None, jobs: int = 1, progress: Progress | None = None) -> Totals:
        """Make graph, search and findings again from the stored records. It also upgrades an older format."""
        with transaction(self.path, "rebuild", base, Workers(jobs), progress) as change:
            return change.totals

    def dump(self, jobs: int = 1) -> list[Dump]:
        with self.view() as view, sole_writer(self.path, "dump.lock"):
            return view.write_dumps(jobs)

    def backup(self, target: str | PathLike[str]) -> None:
        """A consistent copy, also while the catalogue is served or loaded."""
        folder = Path(target)
        if folder.exists() and any(folder.iterdir()):
            raise CatalogError(_NOT_EMPTY.format(path=folder))
        settings = self.settings()
        with closing(database.connect(self.path)) as db:
            state = database.read_state(db)
            folder.mkdir(parents=True, exist_ok=True)
            if state["has_graph"]:
                with generations.opened(graph := generations.path_of(self.path, state["generation"])):
                    shutil.copytree(graph, generations.path_of(folder, state["generation"]))
            for name in (FILE_NAME, settings.logo, settings.cepal_table, *settings.shapes):
                if not Path(name).is_absolute() and ".." not in name and (self.path / name).is_file():
                    (folder / name).parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(self.path / name, folder / name)
            with closing(sqlite3.connect(folder / database.FILE_NAME)) as copy:
                db.backup(copy)

    def records(self) -> Iterator[Record]:
        """Every record as it was read, private data included."""
        with self.view() as view:
            yield from view.records()

    def search(self, q: str, **options: Any) -> Results:
        with self.view() as view:
            return view.search(q, **options)

    def query(self, sparql: str) -> ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples:
        """Run SPARQL on the embedded graph, in this process, with our prefixes and no limits."""
        with self.view() as view:
            if not view.has_graph:
                raise CatalogError(_NO_GRAPH.format(path=self.path))
            with generations.opened(view.graph_path) as store:
                return store.query(sparql, prefixes=view.iris.prefixes())

    def __len__(self) -> int:
        """How many public bibliographic records it has."""
        with self.view() as view:
            return view.statistics().records

    def __bool__(self) -> bool:
        return True
