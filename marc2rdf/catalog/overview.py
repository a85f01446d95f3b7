"""Reads the collection as a whole: statistics, conformance, changes and the sitemap."""

import json
from collections.abc import Iterator
from datetime import datetime

from marc2rdf.catalog.database import read_counts, unpack
from marc2rdf.catalog.results import Card, Change, Conformance, Load, Page, RuleCount, Statistics
from marc2rdf.catalog.snapshot import CARD, Snapshot, card
from marc2rdf.catalog.words import facet_token
from marc2rdf.conformance.verdict import Finding
from marc2rdf.iris import encode_id
from marc2rdf.language import Text

_SEVERITIES = ("violation", "warning", "info")
_SITEMAP_SIZE = 10_000


class Overview(Snapshot):
    def statistics(self) -> Statistics:
        kinds, graph, entities, materials, languages, decades, levels = (
            read_counts(self._db, name)
            for name in ("kind", "graph", "entities", "material", "language", "decade", "level")
        )
        totals = (kinds.get("bibliographic", 0), kinds.get("authority", 0), graph.get("triples", 0))
        entities = {kind: entities.get(kind, 0) for kind in ("agent", "subject", "hub")}
        return Statistics(*totals, entities, materials, languages, dict(sorted(decades.items())), levels)

    def tag_usage(self, schema: str = "bib") -> dict[str, int]:
        """How many records use each tag (`245`) and subfield (`245$a`)."""
        return read_counts(self._db, f"tags {schema}")

    def conformance(self, level: str = "full") -> Conformance:
        statistics = self.statistics()
        advice = {rule: Text(en, es) for rule, en, es in self._db.execute("SELECT * FROM advice")}
        rules = []
        for value, count in read_counts(self._db, f"rule {level}").items():
            kind, severity, rule = value.split(" ", 2)
            rules.append(RuleCount(rule, severity, kind, count, advice[rule]))
        signatures = read_counts(self._db, f"signature {level}")
        return Conformance(
            *(level, statistics.records, signatures.get("", 0), statistics.levels),
            statistics.records - read_counts(self._db, "signature declared").get("", 0),
            statistics.authorities,
            read_counts(self._db, "authorities passed").get(1, 0),
            sorted(rules, key=lambda each: _SEVERITIES.index(each.severity)),
            {frozenset(filter(None, names.split("\n"))): count for names, count in signatures.items()},
        )

    def breaking(self, rule: str, level: str = "full", page: int = 1, size: int = 50) -> Page[Card]:
        match = (_breaking(rule, level),)
        (total,) = self._db.execute("SELECT count(*) FROM search(?)", match).fetchone()
        return self._page(
            f"SELECT {CARD} FROM search(?) s JOIN cards c ON c.n = s.rowid", match, card, page, size, total
        )

    def findings(self, rule: str = "", level: str = "full") -> Iterator[tuple[Card, Finding]]:
        query = f"SELECT {CARD}, data FROM cards c JOIN records USING (n)"
        if rule:
            rows = self._db.execute(
                f"{query} WHERE n IN (SELECT rowid FROM search(?))", (_breaking(rule, level),)
            )
        else:
            rows = self._db.execute(query)
        for row in rows:
            if public := self._derive.public(unpack(row[-1]), level):
                yield from ((card(row), each) for each in public[1].findings if rule in ("", each.rule))

    def history(self, limit: int = 100) -> list[Load]:
        """Oldest first."""
        rows = self._db.execute("SELECT * FROM loads ORDER BY generation DESC LIMIT ?", (limit,)).fetchall()
        return [
            Load(
                number,
                datetime.fromisoformat(time),
                action,
                new,
                changed,
                deleted,
                sum(json.loads(levels).values()),
                json.loads(levels),
            )
            for number, time, action, new, changed, deleted, levels in reversed(rows)
        ]

    def changes(self, page: int = 1, size: int = 50) -> Page[Change]:
        """Newest first, one for each record."""
        query = (
            "SELECT x.kind, x.id, action, time, coalesce(title, '') FROM changes x"
            " LEFT JOIN records r USING (kind, id) LEFT JOIN cards USING (n) ORDER BY serial DESC"
        )
        (total,) = self._db.execute("SELECT count(*) FROM changes").fetchone()
        return self._page(
            query,
            (),
            lambda row: Change(row[0], row[1], row[2], datetime.fromisoformat(row[3]), row[4]),
            page,
            size,
            total,
        )

    def sitemap_pages(self) -> int:
        query = (
            "SELECT max(coalesce((SELECT max(n) FROM cards), 0), coalesce((SELECT max(rowid) FROM "
            "entities), 0))"
        )
        return int(self._db.execute(query).fetchone()[0]) // _SITEMAP_SIZE + 1

    def sitemap(self, page: int) -> list[tuple[str, datetime | None]]:
        """Paths of works and entities, with when a work last changed."""
        start = (min(max(page, 0), self.sitemap_pages() + 1) - 1) * _SITEMAP_SIZE
        span = (start, start + _SITEMAP_SIZE - 1)
        query = (
            "SELECT id, time FROM cards JOIN changes USING (kind, id) WHERE n BETWEEN ? AND ? AND "
            "kind != 'authority'"
        )
        works = [
            (f"work/{encode_id(id)}", datetime.fromisoformat(time))
            for id, time in self._db.execute(query, span)
        ]
        entities = self._db.execute(
            "SELECT path FROM entities WHERE rowid BETWEEN ? AND ? AND type != ''", span
        )
        return [*works, *((path, None) for (path,) in entities)]


def _breaking(rule: str, level: str) -> str:
    values = (
        f"{kind} {severity} {rule}" for kind in ("bibliographic", "authority") for severity in _SEVERITIES
    )
    tokens = (facet_token(f"rule {level}", value) for value in values)
    return " OR ".join(f'facets : "{token}"' for token in tokens)
