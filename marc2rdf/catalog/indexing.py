"""Enters records in the derived tables, takes them out, and notes how the graph must change."""

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable
from hashlib import blake2b
from typing import IO

from marc2rdf.catalog import entities
from marc2rdf.catalog.database import unpack
from marc2rdf.catalog.derivation import Derivation, Derived, Facet, resolved
from marc2rdf.catalog.entities import path_of
from marc2rdf.catalog.words import facet_token, sort_key

_PENDING_COUNTS = 200_000


class Index:
    """`removed` and `added` take N-Triples; the removals must be applied first."""

    def __init__(
        self, db: sqlite3.Connection, derive: Derivation, removed: IO[bytes], added: IO[bytes], now: str
    ) -> None:
        self._db, self._derive, self._removed, self._added, self._now = db, derive, removed, added, now
        self._counts: Counter[Facet] = Counter()
        self._advised: set[str] = set()
        db.execute("CREATE TEMP TABLE stale_entities (path PRIMARY KEY) WITHOUT ROWID")
        db.execute("CREATE TEMP TABLE stale_records (n INTEGER PRIMARY KEY)")

    def register_authority(self, n: int, derived: Derived) -> None:
        """Before any record is entered, so that the order of loading does not matter."""
        if authority := derived.description.authority:
            entity = authority.entity
            row = (
                n,
                derived.card.id,
                path_of(entity),
                entity.type,
                entity.label,
                json.dumps(authority.variant_labels),
            )
            self._db.execute("INSERT INTO authorities VALUES (?, ?, ?, ?, ?, ?)", row)
            paths = _controlled_paths(derived)
            self._db.executemany("INSERT INTO controls VALUES (?, ?)", [(path, n) for path in paths])
            self._mark_users(derived.card.id, paths)

    def unregister_authority(self, n: int, derived: Derived) -> None:
        if derived.description.authority:
            paths = _controlled_paths(derived)
            self._db.execute("DELETE FROM authorities WHERE record = ?", (n,))
            self._db.executemany(
                "DELETE FROM controls WHERE path = ? AND record = ?", [(path, n) for path in paths]
            )
            self._mark_users(derived.card.id, paths)

    def enter(self, n: int, derived: Derived) -> None:
        db, card, description = self._db, derived.card, derived.description
        targets: dict[str, str] = {}
        names = [entity.label for entity in description.entities if entity.kind == "agent"]
        for entity in description.entities:
            if found := entities.controller(db, entity, derived.prefix):
                targets.setdefault(path_of(entity), found[0])
                names += found[1] if entity.kind == "agent" else []
                derived = derived._replace(words=" ".join([derived.words, *found[1]]))
        self._mention(n, derived, targets)
        facets = self._apply(n, derived, targets, +1)
        listed = [facet for facet in facets if not facet[0].startswith(("rule", "kind"))]
        row = (
            n,
            *card[:7],
            " ".join(card.languages),
            card.level,
            sort_key(derived.filing_title),
            json.dumps(listed),
        )
        db.execute("INSERT INTO cards VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row)
        tokens = " ".join(facet_token(*facet) for facet in facets)
        text = (n, derived.titles, " ".join(names), derived.words, tokens)
        db.execute("INSERT INTO search (rowid, title, names, rest, facets) VALUES (?, ?, ?, ?, ?)", text)
        for rule in derived.advice.keys() - self._advised:
            db.execute("INSERT OR REPLACE INTO advice VALUES (?, ?, ?)", (rule, *derived.advice[rule]))
            self._advised.add(rule)

    def withdraw(self, n: int, derived: Derived) -> None:
        """Undo `enter`, if the record was entered."""
        db = self._db
        if not db.execute("DELETE FROM cards WHERE n = ?", (n,)).rowcount:
            return
        mentions = db.execute(
            "DELETE FROM mentions WHERE record = ? RETURNING path, variant, target", (n,)
        ).fetchall()
        for _, variant, target in mentions:
            db.execute(
                "UPDATE variants SET mentions = mentions - 1 WHERE target = ? AND digest = ?",
                (target, variant),
            )
        self._mark_entities(target for _, _, target in mentions)
        self._apply(n, derived, {path: target for path, _, target in mentions}, -1)
        db.execute("DELETE FROM search WHERE rowid = ?", (n,))

    def finish(self) -> None:
        """Enter again the records whose authorities changed, then describe the entities that were touched."""
        db = self._db
        for n, data in db.execute("SELECT n, data FROM stale_records JOIN records USING (n)"):
            if derived := self._derive(unpack(data)):
                self.withdraw(n, derived)
                self.enter(n, derived)
        self._flush_counts()
        for (path,) in db.execute("SELECT path FROM stale_entities"):
            before, after = entities.refresh(db, path, self._derive.iris, self._now)
            if before != after:
                self.write(before, -1)
                self.write(after, +1)
                self._counts["entities", path.partition("/")[0]] += bool(after) - bool(before)
        self._flush_counts()

    def _mention(self, n: int, derived: Derived, targets: dict[str, str]) -> None:
        description = derived.description
        shared = [(path_of(each), each.type, each.label, each.triples) for each in description.entities]
        shared += [(f"code/{text[1 : text.index('>')]}", "", "", text) for text in description.codes]
        for path, kind, label, triples in shared:
            target = targets.get(path, path)
            # A controlled heading is described by its authority alone.
            triples = resolved(triples, targets, self._derive.iris) if target == path else ""
            digest = blake2b(triples.encode(), digest_size=8).digest() if triples else b""
            entered = self._db.execute(
                "INSERT OR IGNORE INTO mentions VALUES (?, ?, ?, ?)", (n, path, digest, target)
            )
            if triples and entered.rowcount:
                self._db.execute(
                    "INSERT INTO variants VALUES (?, ?, ?, ?, ?, 1) ON CONFLICT DO UPDATE SET mentions = "
                    "mentions + 1",
                    (target, digest, kind, label, triples),
                )
        self._mark_entities(targets.get(path, path) for path, *_ in shared)

    def _apply(self, n: int, derived: Derived, targets: dict[str, str], sign: int) -> list[Facet]:
        """What is simply added for a record, and taken away again. Gives its facets."""
        description = derived.description
        uses = {(targets.get(path := f"{use.kind}/{use.key}", path), use.role) for use in description.uses}
        subjects = {
            ("subject" if role in ("subject", "genre") else "author", path)
            for path, role in uses
            if role in ("subject", "genre") or path.startswith("agent/")
        }
        uses |= {(path, "") for path, _ in uses}  # The empty role lists a record once, whatever its roles.
        year = derived.card.year or 0
        links = {
            (each, n)
            for entity in description.entities
            for each in entities.linked_ids(entity, derived.prefix)
        }
        self._rows("uses", "target, role, year, record", [(*use, year, n) for use in uses], sign)
        self._rows("local_links", "id, record", list(links), sign)
        self._rows(
            "record_links", "record, tag, agency, id", [(n, *link) for link in derived.record_links], sign
        )
        own = resolved(description.triples, targets, self._derive.iris)
        self.write(derived.tag_triples + own, sign)
        counted = [*derived.facets, *derived.counted, *((f"role {path}", role) for path, role in uses)]
        (self._counts.update if sign > 0 else self._counts.subtract)(counted)
        if len(self._counts) > _PENDING_COUNTS:
            self._flush_counts()
        return [*derived.facets, *sorted(subjects)]

    def _rows(self, table: str, columns: str, rows: list[tuple[object, ...]], sign: int) -> None:
        if rows:
            marks = ", ".join("?" * len(rows[0]))
            insert, delete = (
                f"INSERT OR IGNORE INTO {table} VALUES ({marks})",
                f"DELETE FROM {table} WHERE ({columns}) = ({marks})",
            )
            self._db.executemany(insert if sign > 0 else delete, rows)

    def write(self, triples: str, sign: int) -> None:
        (self._added if sign > 0 else self._removed).write(triples.encode())
        self._counts["graph", "triples"] += sign * triples.count("\n")

    def _flush_counts(self) -> None:
        changed = [(*facet, count) for facet, count in self._counts.items() if count]
        upsert = (
            "INSERT INTO counts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count"
        )
        self._db.executemany(upsert, changed)
        emptied = [row[:2] for row in changed if row[2] < 0]
        self._db.executemany("DELETE FROM counts WHERE name = ? AND value = ? AND count = 0", emptied)
        self._counts.clear()

    def _mark_entities(self, paths: Iterable[str]) -> None:
        self._db.executemany("INSERT OR IGNORE INTO stale_entities VALUES (?)", [(path,) for path in paths])

    def _mark_users(self, identifier: str, paths: set[str]) -> None:
        start = "INSERT OR IGNORE INTO stale_records SELECT record FROM"
        self._db.execute(f"{start} local_links WHERE id = ?", (identifier,))
        self._db.executemany(f"{start} mentions WHERE path = ?", [(path,) for path in paths])


def _controlled_paths(derived: Derived) -> set[str]:
    authority = derived.description.authority
    keys = (authority.heading_key, *authority.variant_keys) if authority else ()
    return {f"{authority.entity.kind}/{key}" for key in keys} if authority else set()
