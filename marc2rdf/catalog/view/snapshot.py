"""One consistent state of a catalogue, and the paging that its readers share."""

import sqlite3
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from marc2rdf.catalog.database import read_state
from marc2rdf.catalog.derivation import Derivation
from marc2rdf.catalog.recipe import NEEDS_REBUILD, outdated, recipe
from marc2rdf.catalog.results import Card, Heading, Page, bounded
from marc2rdf.errors import CatalogError
from marc2rdf.graph import generations
from marc2rdf.iris import Iris
from marc2rdf.settings import Settings

Item = TypeVar("Item")
CARD = "c.id, c.kind, c.title, c.responsibility, c.publication, c.year, c.material, c.languages, c.level"
HEADING = "e.path, e.type, e.label, e.records"
_COUNTED_AHEAD = 20_000


def card(row: Sequence[Any]) -> Card:
    return Card._make([*row[:7], tuple(row[7].split()), row[8], ()])


class Snapshot:
    """The base, the waivers and what is withheld are those that the catalogue was built with."""

    def __init__(self, db: sqlite3.Connection, folder: Path) -> None:
        self._db, self._folder = db, folder
        state, settings = read_state(db), Settings.read(folder)
        built, wanted = state["recipe"], recipe(settings, folder)
        differing = outdated(state, settings, folder)
        self.rebuild_notice = NEEDS_REBUILD.format(names=", ".join(differing)) if differing else None
        withholds_more = set(wanted["withhold"]) - set(built["withhold"])
        publishes_less = set(built["publish"]) - set(wanted["publish"])
        if (withholds_more or publishes_less) and self.rebuild_notice:
            raise CatalogError(self.rebuild_notice)
        self.settings = replace(
            settings, **{name: built[name] for name in ("base", "waive", "withhold", "publish")}
        )
        self.iris = Iris(self.settings.base)
        self.generation: int = state["generation"]
        self.build: str = state["build"]
        self.modified = datetime.fromisoformat(state["modified"])
        self.has_graph: bool = state["has_graph"]
        self.graph_path = generations.path_of(folder, self.generation)

    @cached_property
    def _derive(self) -> Derivation:
        return Derivation.of(self.settings, self._folder)

    def headings(self, paths: Iterable[str]) -> dict[str, Heading]:
        query = f"SELECT {HEADING} FROM entities e WHERE path = ?"
        return {path: Heading(*row) for path in paths for row in self._db.execute(query, (path,))}

    def _page(
        self,
        query: str,
        values: Sequence[object],
        make: Callable[[Any], Item],
        page: int,
        size: int,
        total: int | None = None,
    ) -> Page[Item]:
        page, offset = bounded(page, size)
        if total is None:
            (total,) = self._db.execute(f"SELECT count(*) FROM ({query})", values).fetchone()
        rows = self._db.execute(f"{query} LIMIT ? OFFSET ?", (*values, size, offset)).fetchall()
        return Page([make(row) for row in rows], total, page, size)

    def _count_ahead(self, source: str, values: Sequence[object], offset: int) -> tuple[int, bool]:
        """The rows of a long list, up to some way past `offset`, and whether there may be more."""
        most = offset + _COUNTED_AHEAD
        query = f"SELECT count(*) FROM (SELECT 1 FROM {source} LIMIT ?)"
        (total,) = self._db.execute(query, (*values, most)).fetchone()
        return total, total == most
