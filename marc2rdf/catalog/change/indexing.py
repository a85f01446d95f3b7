"""Resolves each record's links, and enters it in the graph and the listing, or takes it out."""

import sqlite3

from marc2rdf.catalog.change.counts import Counts
from marc2rdf.catalog.change.entities import Entities
from marc2rdf.catalog.change.entries import Entry, Revision, Revisions
from marc2rdf.catalog.change.listing import Listing
from marc2rdf.catalog.change.postponed import Postponed
from marc2rdf.catalog.links import Targets, path_of, resolved, targets_of
from marc2rdf.catalog.register import Resolver
from marc2rdf.graph.changes import Changes
from marc2rdf.iris import Iris


class Index:
    """Each record is revised at most once, when every number and authority is already registered."""

    def __init__(
        self, db: sqlite3.Connection, iris: Iris, graph: Changes, later: Postponed, now: str
    ) -> None:
        self._db, self._iris, self._graph, self._later = db, iris, graph, later
        self._resolver, self._entities = Resolver(db), Entities(db, iris, later, now)
        self._counts = Counts(db)
        self._listing = Listing(db, later, self._counts)
        self._advised: set[str] = set()

    def revise(self, batch: Revisions) -> None:
        for revision in batch.items:
            before = self._withdraw(revision.old) if revision.old else b""
            self._graph.replace(before, self._enter(revision, revision.new) if revision.new else b"")
        for rule in batch.advice.keys() - self._advised:
            self._db.execute("INSERT OR REPLACE INTO advice VALUES (?, ?, ?)", (rule, *batch.advice[rule]))
            self._advised.add(rule)
        self._counts.changes.update(batch.counts)
        self._counts.flush_if_many()
        self._entities.flush_if_many()
        self._later.spill_if_many()

    def finish(self) -> list[str]:
        """Describes the entities that were touched, and gives the paths of those that changed."""
        changed, counts = [], self._counts.changes
        for path, before, after in self._entities.refreshed():
            if before != after:
                self._graph.replace(before.encode(), after.encode())
                counts["entities", path.partition("/")[0]] += bool(after) - bool(before)
                changed.append(path)
        counts["graph", "triples"] += self._graph.net_triples
        self._graph.end()
        self._listing.complete()
        return changed

    def _enter(self, revision: Revision, entry: Entry) -> bytes:
        targets, controllers, cited = self._resolver.resolve(entry.description, entry.prefix, revision.id)
        self._mention(entry, targets)
        self._later.rows["record_links"] += [
            (entry.n, each.fragment, each.tag, other) for each, other in cited
        ]
        self._listing.enter(entry, targets, controllers)
        return self._triples(entry, targets)

    def _withdraw(self, entry: Entry) -> bytes:
        db, key = self._db, (entry.n,)
        targets = targets_of(db, entry.n)
        for digest, target in db.execute(
            "DELETE FROM mentions WHERE record = ? RETURNING variant, target", key
        ):
            self._entities.count(target, digest, -1)
        db.execute("DELETE FROM record_links WHERE record = ?", key)
        self._listing.withdraw(entry, targets)
        return self._triples(entry, targets)

    def _mention(self, entry: Entry, targets: Targets) -> None:
        mentions = set()
        for entity in entry.description.entities:
            path = path_of(entity)
            if (target := targets.get(path, path)) == path:
                digest = self._entities.form(path, entity, resolved(entity.triples, targets, self._iris))
            else:
                digest = b""  # A controlled heading is described by its authority alone.
            mentions.add((entry.n, path, digest, target))
        self._later.rows["mentions"] += mentions
        for _, _, digest, target in mentions:
            self._entities.count(target, digest, +1)

    def _triples(self, entry: Entry, targets: Targets) -> bytes:
        return entry.tag_triples + resolved(entry.description.triples, targets, self._iris)
