"""Enters records in the derived tables and the graph, and takes them out."""

import json
import sqlite3
from collections import Counter

from marc2rdf.catalog.change.entities import Entities
from marc2rdf.catalog.change.entries import Entry, Revision, Revisions
from marc2rdf.catalog.change.postponed import Postponed
from marc2rdf.catalog.derivation import Facet
from marc2rdf.catalog.links import Targets, path_of, resolved, targets_of
from marc2rdf.catalog.naming import numbers_meant
from marc2rdf.catalog.register import Resolver
from marc2rdf.catalog.words import facet_token, with_plain_forms
from marc2rdf.graph.changes import Changes
from marc2rdf.iris import Iris

_MOST_WAITING = 200_000
_ABOUT = ("subject", "genre")


class Index:
    """Each record is revised at most once, when every number and authority is already registered."""

    def __init__(
        self, db: sqlite3.Connection, iris: Iris, graph: Changes, later: Postponed, now: str
    ) -> None:
        self._db, self._iris, self._graph, self._later = db, iris, graph, later
        self._resolver, self._entities = Resolver(db), Entities(db, iris, now)
        self._counts: Counter[Facet] = Counter()
        self._advised: set[str] = set()

    def revise(self, batch: Revisions) -> None:
        for revision in batch.items:
            before = self._withdraw(revision.old) if revision.old else b""
            self._graph.replace(before, self._enter(revision, revision.new) if revision.new else b"")
        for rule in batch.advice.keys() - self._advised:
            self._db.execute("INSERT OR REPLACE INTO advice VALUES (?, ?, ?)", (rule, *batch.advice[rule]))
            self._advised.add(rule)
        self._counts.update(batch.counts)
        self._entities.flush_if_many()
        self._later.spill_if_many()
        if len(self._counts) > _MOST_WAITING:
            self._flush_counts()

    def finish(self) -> list[str]:
        """Describes the entities that were touched, and gives the paths of those that changed."""
        self._flush_counts()
        changed = []
        for path, before, after in self._entities.refreshed():
            if before != after:
                self._graph.replace(before.encode(), after.encode())
                self._counts["entities", path.partition("/")[0]] += bool(after) - bool(before)
                changed.append(path)
        self._counts["graph", "triples"] += self._graph.net_triples
        self._flush_counts()
        return changed

    def _enter(self, revision: Revision, entry: Entry) -> bytes:
        rows, n, description = self._later.rows, entry.n, entry.description
        targets, controllers, cited = self._resolver.resolve(description, entry.prefix, revision.id)
        words = [entry.words, *(label for each in controllers for label in each.labels)]
        names = [entity.label for entity in description.entities if entity.kind == "agent"]
        names += [label for each in controllers if each.path.startswith("agent/") for label in each.labels]
        self._mention(entry, targets)
        rows["record_links"] += [(n, citation.fragment, citation.tag, other) for citation, other in cited]
        rows["uses"] += (uses := self._uses(entry, targets, +1))
        rows["wants"] += _wanted(entry)
        facets = sorted(
            {
                ("subject" if role in _ABOUT else "author", path)
                for path, role, _, _ in uses
                if role in _ABOUT or (role and path.startswith("agent/"))
            }
        )
        rows["cards"].append((n, *entry.card, json.dumps(entry.listed_facets + facets)))
        tokens = " ".join([entry.facet_tokens, *[facet_token(*facet) for facet in facets]])
        rows["search"].append((n, entry.titles, with_plain_forms(" ".join(names)), " ".join(words), tokens))
        return self._triples(entry, targets)

    def _withdraw(self, entry: Entry) -> bytes:
        db, key = self._db, (entry.n,)
        targets = targets_of(db, entry.n)
        for digest, target in db.execute(
            "DELETE FROM mentions WHERE record = ? RETURNING variant, target", key
        ):
            self._entities.count(target, digest, -1)
        uses = self._uses(entry, targets, -1)
        db.executemany("DELETE FROM uses WHERE (target, role, year, record) = (?, ?, ?, ?)", uses)
        db.executemany("DELETE FROM wants WHERE (number, record) = (?, ?)", _wanted(entry))
        db.execute("DELETE FROM record_links WHERE record = ?", key)
        db.execute("DELETE FROM cards WHERE n = ?", key)
        db.execute("DELETE FROM search WHERE rowid = ?", key)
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

    def _uses(self, entry: Entry, targets: Targets, sign: int) -> list[tuple[str, str, int, int]]:
        """Rows of `uses`, also counted. The empty role lists a record once, whatever its roles."""
        uses: set[tuple[str, str]] = set()
        for entity in entry.description.entities:
            target = targets.get(path := path_of(entity), path)
            for role in entity.roles:
                uses.update(((target, role), (target, "")))
        for target, role in uses:
            self._counts[f"role {target}", role] += sign
        return [(target, role, entry.year, entry.n) for target, role in uses]

    def _triples(self, entry: Entry, targets: Targets) -> bytes:
        return entry.tag_triples + resolved(entry.description.triples, targets, self._iris)

    def _flush_counts(self) -> None:
        changed = [(*facet, count) for facet, count in self._counts.items() if count]
        changed.sort(key=lambda row: row[0])
        upsert = (
            "INSERT INTO counts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count"
        )
        self._db.executemany(upsert, changed)
        emptied = [row[:2] for row in changed if row[2] < 0]
        self._db.executemany("DELETE FROM counts WHERE name = ? AND value = ? AND count = 0", emptied)
        self._counts.clear()


def _wanted(entry: Entry) -> set[tuple[str, int]]:
    """The numbers whose arrival or departure would change the record's links."""
    description, prefix = entry.description, entry.prefix
    numbers = [
        numbers_meant("authority", link, prefix) for each in description.entities for link in each.links
    ]
    numbers += [
        numbers_meant("bibliographic", w, prefix) for each in description.citations for w in each.numbers
    ]
    return {(number, entry.n) for meant in numbers for number in meant}
