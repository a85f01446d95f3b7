"""Which record each number names, and which authority controls each heading."""

import json
import sqlite3
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from marc2rdf.catalog.links import path_of
from marc2rdf.catalog.naming import Authority, Names, numbers_meant
from marc2rdf.catalog.words import sort_key
from marc2rdf.iris import work_path
from marc2rdf.mapping.description import Citation, Description, Entity
from marc2rdf.record import Kind


class Controller(NamedTuple):
    path: str
    type: str
    labels: list[str]


class Resolution(NamedTuple):
    """Where one record's links lead: the authorities of its headings, and the ids of the records it cites."""

    targets: dict[str, str]
    controllers: list[Controller]
    cited: list[tuple[Citation, str]]


def stored_names(db: sqlite3.Connection, n: int) -> Names:
    numbers = frozenset(name for (name,) in db.execute("SELECT number FROM numbers WHERE record = ?", (n,)))
    query = "SELECT path, type, label, variants, controls, heading FROM authorities WHERE record = ?"
    if not (row := db.execute(query, (n,)).fetchone()):
        return Names(numbers)
    variants, controls = map(json.loads, row[3:5])
    return Names(numbers, Authority(row[0], row[1], row[2], tuple(variants), frozenset(controls), row[5]))


def enrol(db: sqlite3.Connection, n: int, identifier: str, names: Names) -> None:
    db.executemany("INSERT INTO numbers VALUES (?, ?)", [(number, n) for number in names.numbers])
    if found := names.authority:
        lists = (json.dumps(found.variants), json.dumps(sorted(found.controls)))
        row = (n, identifier, *found[:3], *lists, found.heading)
        db.execute("INSERT INTO authorities VALUES (?, ?, ?, ?, ?, ?, ?, ?)", row)
        db.executemany("INSERT INTO controls VALUES (?, ?)", [(path, n) for path in found.controls])


def strike_off(db: sqlite3.Connection, n: int, names: Names) -> None:
    db.execute("DELETE FROM numbers WHERE record = ?", (n,))
    if found := names.authority:
        db.execute("DELETE FROM authorities WHERE record = ?", (n,))
        db.executemany("DELETE FROM controls WHERE (path, record) = (?, ?)", [(p, n) for p in found.controls])


def dependents(db: sqlite3.Connection, names: Names) -> Iterable[int]:
    """The records whose links depend on a record with these names."""
    found = {
        n
        for each in names.numbers
        for (n,) in db.execute("SELECT record FROM wants WHERE number = ?", (each,))
    }
    for path in names.authority.controls if names.authority else ():
        found.update(n for (n,) in db.execute("SELECT record FROM mentions WHERE path = ?", (path,)))
    return found


class Resolver:
    """It remembers its answers, so the register must not change while it is in use."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self._has_authorities = bool(db.execute("SELECT 1 FROM authorities LIMIT 1").fetchone())
        self._remembered = lru_cache(maxsize=100_000)(self._controller)

    def _controller_of(self, entity: Entity, prefix: str) -> Controller | None:
        """The authority that a heading's $0 or $9 names, else the only one that has the heading."""
        if not self._has_authorities:
            return None
        return self._remembered(path_of(entity), entity.type, entity.label, entity.links, prefix)

    def _cited(self, citation: Citation, prefix: str, own: str) -> str | None:
        """The id of the record that a linking entry's $w names."""
        for link in citation.numbers:
            for _, identifier in self._named("bibliographic", link, prefix):
                if identifier != own:
                    return identifier
        return None

    def resolve(self, description: Description, prefix: str, own: str) -> Resolution:
        found = Resolution({}, [], [])
        for entity in description.entities:
            if controller := self._controller_of(entity, prefix):
                found.targets.setdefault(path_of(entity), controller.path)
                found.controllers.append(controller)
        for citation in description.citations:
            if other := self._cited(citation, prefix, own):
                found.targets[citation.fragment] = work_path(other)
                found.cited.append((citation, other))
        return found

    def _named(self, kind: Kind, link: str, prefix: str) -> Iterable[tuple[int, str]]:
        """A number that several records have names the one loaded under the same prefix, or none."""
        query = "SELECT n, id, prefix FROM numbers CROSS JOIN records ON n = record WHERE number = ? LIMIT 20"
        for number in numbers_meant(kind, link, prefix):
            rows = self._db.execute(query, (number,)).fetchall()
            if len(rows := [row for row in rows if row[2] == prefix] or rows) == 1:
                yield rows[0][:2]

    def _controller(
        self, path: str, kind: str, label: str, links: tuple[str, ...], prefix: str
    ) -> Controller | None:
        for link in links:
            for n, _ in self._named("authority", link, prefix):
                for found in self._authorities("record = ? AND controls != '[]'", n):
                    if found.type == kind and _covers(found.labels[0], label, kind):
                        return found
        matching = self._authorities("record IN (SELECT record FROM controls WHERE path = ? LIMIT 2)", path)
        return matching[0] if len(matching) == 1 else None

    def _authorities(self, condition: str, value: object) -> list[Controller]:
        rows = self._db.execute(
            f"SELECT path, type, label, variants FROM authorities WHERE {condition}", (value,)
        )
        return [
            Controller(path, kind, [label, *json.loads(variants)]) for path, kind, label, variants in rows
        ]


def _covers(authority: str, heading: str, kind: str) -> bool:
    """A link may name only the start of a heading: the topic before its subdivisions, or a parent body."""
    if authority.count("--") != heading.count("--"):
        return False
    whole, start = (sort_key(label.partition(" (")[0]) for label in (heading, authority))
    return kind not in ("Organization", "Hub") or not whole.startswith(start + " ")
