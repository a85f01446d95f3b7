"""Reads records and entities, and what leads from one to another."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from marc2rdf.catalog.database import read_counts, unpack
from marc2rdf.catalog.links import path_of, resolved, targets_of
from marc2rdf.catalog.results import Absent, Card, Heading, Link, Page, PublicEntity, PublicRecord, bounded
from marc2rdf.catalog.view.snapshot import CARD, HEADING, Snapshot, card
from marc2rdf.catalog.words import facet_token, sort_key
from marc2rdf.mapping.codes import all_labels
from marc2rdf.record import Kind

_OBJECT = re.compile(r"> <([^>#]*)> \.\n")
_RECORD = "r.kind = 'bibliographic' AND r.id"
_PUBLISHED = "SELECT n, data FROM records r JOIN cards USING (n) WHERE r.kind = ? AND r.id = ?"
_AUTHORS = 6
_EDITIONS = 1000


class Browsing(Snapshot):
    def record(self, id: str, kind: Kind = "bibliographic", level: str = "full") -> PublicRecord | Absent:
        """Its findings are those of `level`."""
        key = (kind, id)
        stored = self._db.execute(_PUBLISHED, key).fetchone()
        change = self._db.execute("SELECT time FROM changes WHERE kind = ? AND id = ?", key).fetchone()
        when = datetime.fromisoformat(change[0]) if change else None
        as_read = unpack(stored[1]) if stored else None
        public = self._derive.public(as_read, level) if as_read else None
        if not (as_read and public and (derived := self._derive(as_read))):
            return Absent("gone" if change else "unknown", when=when)
        (record, verdict), description = public, derived.description
        targets = targets_of(self._db, stored[0])
        cited = dict(self._db.execute("SELECT fragment, id FROM record_links WHERE record = ?", stored[:1]))
        roles: dict[str, dict[str, None]] = {}
        for entity in description.entities:
            for role in entity.roles:
                roles.setdefault(targets.get(path_of(entity), ""), {})[role] = None
        return PublicRecord(
            *(derived.card, record, verdict.findings, verdict.broken, verdict.declared),
            derived.tag_triples.decode(),
            resolved(description.triples, targets, self.iris).decode(),
            [(heading, tuple(roles[path])) for path, heading in self.headings(roles).items()],
            path_of(description.authority.entity) if description.authority else "",
            when or self.modified,
            {(c.tag, *c.numbers): cited[c.fragment] for c in description.citations if c.fragment in cited},
        )

    def card(self, id: str) -> Card | None:
        query = f"SELECT {CARD} FROM records r JOIN cards c USING (n) WHERE {_RECORD} = ?"
        return next(map(card, self._db.execute(query, (id,))), None)

    def entity(self, path: str, *, follow: bool = True) -> PublicEntity | Absent:
        db = self._db
        if row := db.execute(f"SELECT {HEADING}, triples FROM entities e WHERE path = ?", (path,)).fetchone():
            query = "SELECT id, variants FROM authorities WHERE path = ?"
            authority, variants = db.execute(query, (path,)).fetchone() or ("", "[]")
            roles = {role: count for role, count in read_counts(db, f"role {path}").items() if role}
            return PublicEntity(Heading(*row[:4]), row[4], roles, authority, tuple(json.loads(variants)))
        successors = db.execute("SELECT target FROM mentions WHERE path = ? LIMIT 1", (path,)).fetchall()
        query = "SELECT a.path FROM controls c JOIN authorities a USING (record) WHERE c.path = ? LIMIT 2"
        if len(successors := successors or db.execute(query, (path,)).fetchall()) == 1:
            return Absent("moved", successors[0][0])
        query = "SELECT time, successor FROM retired WHERE path = ?"
        if not (retired := db.execute(query, (path,)).fetchone()):
            return Absent("unknown")
        # A deleted authority leaves its heading, which records may still use or another authority may have.
        if retired[1] and follow:
            heir = self.entity(retired[1], follow=False)
            if successor := retired[1] if isinstance(heir, PublicEntity) else heir.successor:
                return Absent("moved", successor)
        return Absent("gone", when=datetime.fromisoformat(retired[0]))

    def context(self, ntriples: str) -> str:
        """The descriptions of the entities and codes that these triples point to."""
        query = "SELECT triples FROM entities WHERE path = ?"
        paths = filter(None, map(self.iris.path, dict.fromkeys(_OBJECT.findall(ntriples))))
        entities = "".join(triples for path in paths for (triples,) in self._db.execute(query, (path,)))
        labels = all_labels()
        return entities + "".join(
            labels.get(iri, "") for iri in dict.fromkeys(_OBJECT.findall(ntriples + entities))
        )

    def works(
        self, path: str, role: str = "", year: int | None = None, page: int = 1, size: int = 20
    ) -> Page[Card]:
        """Newest first."""
        db, counts = self._db, read_counts(self._db, f"role {path}")
        page, offset = bounded(page, size)
        years = (0, 9999) if year is None else (min(max(year, -1), 10_000),) * 2
        uses, values = (
            "FROM uses WHERE target = ? AND role = ? AND year BETWEEN ? AND ?",
            (path, role, *years),
        )
        total = counts.get(role, 0)
        if year is not None:
            (total,) = db.execute(f"SELECT count(*) {uses}", values).fetchone()
        query = (
            f"SELECT {CARD}, u.year, u.record FROM (SELECT year, record {uses}"
            " ORDER BY year DESC, record DESC LIMIT ? OFFSET ?) u CROSS JOIN cards c ON c.n = u.record"
        )
        has_role = "SELECT 1 FROM uses WHERE (target, role, year, record) = (?, ?, ?, ?)"

        def with_roles(row: tuple[object, ...]) -> Card:
            played = (each for each in counts if db.execute(has_role, (path, each, *row[-2:])).fetchone())
            return card(row)._replace(roles=tuple(filter(None, played)))

        return Page(list(map(with_roles, db.execute(query, (*values, size, offset)))), total, page, size)

    def years(self, path: str, role: str = "") -> dict[int, int]:
        query = "SELECT year, count(*) FROM uses WHERE target = ? AND role = ? AND year > 0 GROUP BY year"
        return dict(self._db.execute(query, (path, role)))

    def editions(self, id: str, size: int = 20) -> Page[Card]:
        """The other records that express one of this record's hubs, or share its author and its title.

        Cataloguers give a uniform title to a translation, and seldom to the original.
        """
        query = (
            f"SELECT n, sort, c.title, year, facets FROM records r JOIN cards c USING (n) WHERE {_RECORD} = ?"
        )
        if not (row := self._db.execute(query, (id,)).fetchone()):
            return Page([], 0, 1, size)
        own, sort, title, year, facets = row
        query = (
            "SELECT DISTINCT m.target FROM mentions m JOIN uses u ON (u.target, u.role, u.year, u.record)"
            " = (m.target, 'expression', ?, m.record) WHERE m.record = ?"
        )
        hubs = self.headings(path for (path,) in self._db.execute(query, (year or 0, own)).fetchall())
        authors = self.headings([path for name, path in json.loads(facets) if name == "author"][:_AUTHORS])
        people = [each for each in authors.values() if each.type.endswith("Person")]
        numbers = {n for person in people for n in self._same_title(person, hubs, title, sort)}
        query = "SELECT record FROM uses WHERE target = ? AND role = 'expression' LIMIT ?"
        numbers.update(n for path in hubs for (n,) in self._db.execute(query, (path, _EDITIONS)))
        query = f"SELECT {CARD} FROM cards c WHERE n IN (SELECT value FROM json_each(?)) ORDER BY year, n"
        page = self._page(query, (json.dumps(list(numbers - {own})),), card, 1, size)
        return replace(page, is_open=len(numbers) >= _EDITIONS)

    def _same_title(self, person: Heading, hubs: dict[str, Heading], title: str, sort: str) -> Iterator[int]:
        """The person's records with this title or a hub's. The hub of that name and title joins `hubs`."""
        name = sort_key(person.label)
        query = f"SELECT {HEADING} FROM entities e WHERE list = '' AND sort = ? AND path LIKE 'hub/%'"
        uniform = {sort_key(hub.label).removeprefix(f"{name} ") for hub in hubs.values()}
        for proper in _proper_titles(title, sort):
            hubs.update((row[0], Heading(*row)) for row in self._db.execute(query, (f"{name} {proper}",)))
        wanted = (_proper_titles(title, sort) | uniform) - {""}
        phrases = " OR ".join(f'"{each.replace(chr(0xFFFF), "")}"' for each in wanted)
        query = "SELECT n, c.title, sort FROM search(?) s JOIN cards c ON n = s.rowid LIMIT ?"
        match = f'"{facet_token("author", person.path)}" AND title : ({phrases})'
        for n, *other in self._db.execute(query, (match, _EDITIONS)) if wanted else ():
            if wanted & _proper_titles(*other):
                yield n

    def linked_from(self, id: str, tag: str = "", page: int = 1, size: int = 20) -> Page[Link]:
        query = (
            f"SELECT DISTINCT l.tag, {CARD} FROM records r JOIN record_links l ON l.id = r.id"
            f" JOIN cards c ON c.n = l.record WHERE {_RECORD} = ? AND ? IN ('', l.tag) ORDER BY l.record"
        )
        return self._page(query, (id, tag), lambda row: Link(row[0], card(row[1:])), page, size)

    def index(self, name: str, start: str = "", page: int = 1, size: int = 50) -> Page[Heading]:
        """The `authors`, `subjects` or `series` from `start` on, in Spanish order."""
        source, values = "entities e WHERE list = ? AND sort >= ?", (name, sort_key(start))
        total, is_open = self._count_ahead(source, values, bounded(page, size)[1])
        query = f"SELECT {HEADING} FROM {source} ORDER BY sort"
        return replace(self._page(query, values, Heading._make, page, size, total), is_open=is_open)


def _proper_titles(title: str, sort: str) -> set[str]:
    """A title without its subtitle, as written and as filed."""
    whole, proper = sort_key(title), sort_key(title.partition(" : ")[0])
    return {proper, proper[len(whole) - len(sort) :] if whole.endswith(sort) else proper}
