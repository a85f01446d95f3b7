"""Keeps the tables that lists, search and the feed read. What is taken out goes at once; the rest waits."""

import json
import marshal
import sqlite3
from collections import defaultdict
from operator import itemgetter
from typing import Any

from marc2rdf.catalog.change.counts import Counts
from marc2rdf.catalog.change.entries import Entry, Listed
from marc2rdf.catalog.change.postponed import Postponed, Rows
from marc2rdf.catalog.database import read_counts
from marc2rdf.catalog.links import Targets
from marc2rdf.catalog.register import Controller
from marc2rdf.catalog.words import facet_token, sort_key, with_plain_forms

_ABOUT = ("subject", "genre")
_LISTS = {"agent": "authors", "subject": "subjects"}
_INSERTS = {
    "cards": "INSERT INTO cards",
    "changes": "INSERT OR REPLACE INTO changes (kind, id, action, time)",
    "mentions": "INSERT INTO mentions",
    "record_links": "INSERT INTO record_links",
    "search": "INSERT INTO search (rowid, title, names, rest, facets)",
    "uses": "INSERT INTO uses",
    "wants": "INSERT INTO wants",
}
_UPSERT_ENTITY = (
    "INSERT INTO entities VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) ON CONFLICT DO UPDATE"
    " SET type = ?2, label = ?3, records = ?4, sort = ?5, list = ?6, triples = ?7"
)


class Listing:
    def __init__(self, db: sqlite3.Connection, later: Postponed, counts: Counts) -> None:
        self._db, self._later, self._counts = db, later, counts

    def enter(self, entry: Entry, targets: Targets, controllers: list[Controller]) -> None:
        labels = [(each.path, label) for each in controllers for label in each.labels]
        self._later.rows["records"].append((entry.n, entry.listed, targets, labels))

    def withdraw(self, entry: Entry, targets: Targets) -> None:
        db, n, listed = self._db, entry.n, Listed._make(marshal.loads(entry.listed))
        uses = self._uses(n, listed, targets, -1)
        db.executemany("DELETE FROM uses WHERE (target, role, year, record) = (?, ?, ?, ?)", uses)
        db.executemany("DELETE FROM wants WHERE (number, record) = (?, ?)", [(w, n) for w in listed.wanted])
        db.execute("DELETE FROM cards WHERE n = ?", (n,))
        db.execute("DELETE FROM search WHERE rowid = ?", (n,))

    def complete(self) -> None:
        for rows in self._later:
            made: Rows = defaultdict(list)
            for n, listed, targets, labels in rows["records"]:
                self._make_rows(made, n, Listed._make(marshal.loads(listed)), targets, labels)
            # Their keys do not start with the record, so they go in much faster in order.
            for table in ("uses", "wants"):
                made[table].sort(key=itemgetter(0))
            for table, insert in _INSERTS.items():
                if found := made[table] or rows[table]:
                    self._db.executemany(f"{insert} VALUES ({', '.join('?' * len(found[0]))})", found)
            self._counts.flush_if_many()
            if entities := rows["entities"]:  # They come after every record, so their roles are all counted.
                self._counts.flush()
                self._db.executemany(_UPSERT_ENTITY, [self._entity_row(*each) for each in entities])
        self._counts.flush()

    def _make_rows(
        self, rows: Rows, n: int, listed: Listed, targets: Targets, labels: list[tuple[str, str]]
    ) -> None:
        """`labels` are those of the authorities that control its headings, each with its authority's path."""
        rows["uses"] += (uses := self._uses(n, listed, targets, +1))
        rows["wants"] += [(number, n) for number in listed.wanted]
        facets = sorted(
            {
                ("subject" if role in _ABOUT else "author", path)
                for path, role, _, _ in uses
                if role in _ABOUT or (role and path.startswith("agent/"))
            }
        )
        rows["cards"].append((n, *listed.card, json.dumps(listed.facets + facets)))
        names = listed.names + [label for path, label in labels if path.startswith("agent/")]
        words = " ".join([listed.words, *(label for _, label in labels)])
        tokens = " ".join([listed.facet_tokens, *[facet_token(*facet) for facet in facets]])
        rows["search"].append((n, listed.titles, with_plain_forms(" ".join(names)), words, tokens))

    def _uses(self, n: int, listed: Listed, targets: Targets, sign: int) -> list[tuple[str, str, int, int]]:
        """Rows of `uses`, also counted. The empty role lists a record once, whatever its roles."""
        uses: set[tuple[str, str]] = set()
        for path, roles in listed.roles:
            target = targets.get(path, path)
            for role in roles:
                uses.update(((target, role), (target, "")))
        for target, role in uses:
            self._counts.changes[f"role {target}", role] += sign
        return [(target, role, listed.year, n) for target, role in uses]

    def _entity_row(self, path: str, kind: str, label: str, triples: str) -> tuple[Any, ...]:
        roles = read_counts(self._db, f"role {path}")
        in_list = _LISTS.get(path.partition("/")[0], "series" if "series" in roles else "") if roles else ""
        return path, kind, label, roles.get("", 0), sort_key(label), in_list, triples
