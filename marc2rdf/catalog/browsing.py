"""Reads records and entities, and what leads from one to another."""

import json
import re
from datetime import datetime

from marc2rdf.catalog.database import read_counts, unpack
from marc2rdf.catalog.derivation import resolved
from marc2rdf.catalog.entities import path_of
from marc2rdf.catalog.results import Absent, Card, Heading, Link, Page, PublicEntity, PublicRecord
from marc2rdf.catalog.snapshot import CARD, HEADING, Snapshot, card
from marc2rdf.catalog.words import sort_key
from marc2rdf.record import Kind

_OBJECT = re.compile(r"> <([^>#]*)> \.\n")
_SAME_AGENCY = "(l.agency IN ('', r.agency) OR r.agency = '')"
_RECORD = "r.kind = 'bibliographic' AND r.id"


class Browsing(Snapshot):
    def record(self, id: str, kind: Kind = "bibliographic") -> PublicRecord | Absent:
        key = (kind, id)
        stored = self._db.execute("SELECT n, data FROM records WHERE kind = ? AND id = ?", key).fetchone()
        change = self._db.execute("SELECT time FROM changes WHERE kind = ? AND id = ?", key).fetchone()
        when = datetime.fromisoformat(change[0]) if change else None
        as_read = unpack(stored[1]) if stored else None
        if not (as_read and (derived := self._derive(as_read)) and (public := self._derive.public(as_read))):
            return Absent("gone" if change else "unknown", when=when)
        (record, verdict), description = public, derived.description
        targets = dict(self._db.execute("SELECT path, target FROM mentions WHERE record = ?", stored[:1]))
        roles: dict[str, dict[str, None]] = {}
        for use in description.uses:
            roles.setdefault(targets.get(f"{use.kind}/{use.key}", ""), {})[use.role] = None
        return PublicRecord(
            *(derived.card, record, verdict.findings, verdict.broken, verdict.declared, derived.tag_triples),
            resolved(description.triples, targets, self.iris),
            [(heading, tuple(roles[path])) for path, heading in self.headings(roles).items()],
            path_of(description.authority.entity) if description.authority else "",
            when or self.modified,
        )

    def entity(self, path: str) -> PublicEntity | Absent:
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
        retired = db.execute("SELECT time FROM retired WHERE path = ?", (path,)).fetchone()
        return Absent("gone", when=datetime.fromisoformat(retired[0])) if retired else Absent("unknown")

    def context(self, ntriples: str) -> str:
        """The descriptions of the entities and codes that these triples point to."""
        paths = (self.iris.path(iri) or f"code/{iri}" for iri in dict.fromkeys(_OBJECT.findall(ntriples)))
        query = "SELECT triples FROM entities WHERE path = ?"
        return "".join(triples for path in paths for (triples,) in self._db.execute(query, (path,)))

    def works(
        self, path: str, role: str = "", year: int | None = None, page: int = 1, size: int = 20
    ) -> Page[Card]:
        """Newest first."""
        roles = [each for each in read_counts(self._db, f"role {path}") if each]
        years = (0, 9999) if year is None else (min(max(year, -1), 10_000),) * 2
        query = (
            f"SELECT {CARD}, u.year, u.record FROM uses u JOIN cards c ON c.n = u.record"
            " WHERE target = ? AND role = ? AND u.year BETWEEN ? AND ? ORDER BY u.year DESC, u.record DESC"
        )
        has_role = "SELECT 1 FROM uses WHERE (target, role, year, record) = (?, ?, ?, ?)"

        def with_roles(row: tuple[object, ...]) -> Card:
            played = (each for each in roles if self._db.execute(has_role, (path, each, *row[9:])).fetchone())
            return card(row)._replace(roles=tuple(played))

        total = read_counts(self._db, f"role {path}").get(role, 0) if year is None else None
        return self._page(query, (path, role, *years), with_roles, page, size, total)

    def years(self, path: str, role: str = "") -> dict[int, int]:
        query = "SELECT year, count(*) FROM uses WHERE target = ? AND role = ? AND year > 0 GROUP BY year"
        return dict(self._db.execute(query, (path, role)))

    def editions(self, id: str, size: int = 20) -> Page[Card]:
        """The other records that express one of this record's hubs."""
        query = (
            f"SELECT DISTINCT {CARD} FROM records r JOIN cards own ON own.n = r.n JOIN mentions m "
            "ON m.record = r.n"
            " JOIN uses mine ON (mine.target, mine.role, mine.year, mine.record)"
            " = (m.target, 'expression', coalesce(own.year, 0), r.n)"
            " JOIN uses u ON u.target = m.target AND u.role = 'expression' AND u.record != r.n"
            f" JOIN cards c ON c.n = u.record WHERE {_RECORD} = ? ORDER BY c.year"
        )
        return self._page(query, (id,), card, 1, size)

    def links(self, id: str) -> list[Link]:
        """The loaded records that this one's $w name."""
        query = (
            f"SELECT l.tag, {CARD} FROM records own JOIN record_links l ON l.record = own.n"
            f" JOIN records r ON {_RECORD} = l.id AND {_SAME_AGENCY} JOIN cards c ON c.n = r.n"
            " WHERE own.kind = 'bibliographic' AND own.id = ?"
        )
        return [Link(row[0], card(row[1:])) for row in self._db.execute(query, (id,))]

    def linked_from(self, id: str, tag: str = "", page: int = 1, size: int = 20) -> Page[Link]:
        query = (
            f"SELECT l.tag, {CARD} FROM records r JOIN record_links l ON l.id = r.id AND {_SAME_AGENCY}"
            f" JOIN cards c ON c.n = l.record WHERE {_RECORD} = ? AND ? IN ('', l.tag) ORDER BY c.sort"
        )
        return self._page(query, (id, tag), lambda row: Link(row[0], card(row[1:])), page, size)

    def index(self, name: str, start: str = "", page: int = 1, size: int = 50) -> Page[Heading]:
        """The `authors`, `subjects` or `series` from `start` on, in Spanish order."""
        query = f"SELECT {HEADING} FROM entities e WHERE list = ? AND sort >= ? ORDER BY sort"
        return self._page(query, (name, sort_key(start)), Heading._make, page, size)
