"""Describes each shared entity from the forms that records give it."""

import sqlite3
from collections.abc import Iterator
from hashlib import blake2b

from marc2rdf.catalog.change.postponed import Postponed
from marc2rdf.iris import Iris
from marc2rdf.mapping.description import Entity

_MOST_WAITING = 50_000


class Entities:
    """Counts how many records give each form, in memory first, since most forms recur."""

    def __init__(self, db: sqlite3.Connection, iris: Iris, later: Postponed, now: str) -> None:
        self._db, self._iris, self._later, self._now = db, iris, later, now
        self._forms: dict[tuple[str, bytes], tuple[Entity, bytes]] = {}
        self._mentions: dict[tuple[str, bytes], int] = {}
        db.execute("CREATE TEMP TABLE stale_entities (path PRIMARY KEY) WITHOUT ROWID")

    def form(self, path: str, entity: Entity, triples: bytes) -> bytes:
        """The digest that stands for this form of the entity."""
        digest = blake2b(triples, digest_size=8).digest()
        self._forms.setdefault((path, digest), (entity, triples))
        return digest

    def count(self, path: str, digest: bytes, change: int) -> None:
        """With no digest, the entity's uses changed but its description did not."""
        self._mentions[path, digest] = self._mentions.get((path, digest), 0) + change

    def flush_if_many(self) -> None:
        if len(self._mentions) > _MOST_WAITING:
            self._flush()

    def refreshed(self) -> Iterator[tuple[str, str, str]]:
        """Each entity that was touched, with its triples before and after."""
        self._flush()
        for (path,) in self._db.execute("SELECT path FROM stale_entities"):
            yield path, *self._refresh(path)

    def _flush(self) -> None:
        keys = sorted(self._mentions)
        self._db.executemany(
            "INSERT INTO variants VALUES (?, ?, ?, ?, ?, ?)"
            " ON CONFLICT DO UPDATE SET mentions = mentions + excluded.mentions",
            [(*key, *self._columns(key), count) for key in keys if key[1] and (count := self._mentions[key])],
        )
        self._db.executemany("INSERT OR IGNORE INTO stale_entities VALUES (?)", [key[:1] for key in keys])
        self._forms.clear()
        self._mentions.clear()

    def _columns(self, key: tuple[str, bytes]) -> tuple[str, str, str]:
        """A form that was only withdrawn is stored already."""
        if key not in self._forms:
            return "", "", ""
        entity, triples = self._forms[key]
        return entity.type, entity.label, triples.decode()

    def _refresh(self, path: str) -> tuple[str, str]:
        db = self._db
        (before,) = db.execute("SELECT triples FROM entities WHERE path = ?", (path,)).fetchone() or ("",)
        forms = db.execute(
            "SELECT mentions, label, triples, type FROM variants WHERE target = ?", (path,)
        ).fetchall()
        if not all(mentions for mentions, *_ in forms):
            db.execute("DELETE FROM variants WHERE target = ? AND mentions = 0", (path,))
        if not (forms := sorted((form for form in forms if form[0]), reverse=True)):
            db.execute("DELETE FROM entities WHERE path = ?", (path,))
            if before:
                retire = "INSERT INTO retired VALUES (?1, ?2, '') ON CONFLICT DO UPDATE SET time = ?2"
                db.execute(retire, (path, self._now))
            return before, ""
        _, label, after, kind = forms[0]
        if len(forms) > 1:
            after = "".join(dict.fromkeys(self._lines(path, forms)))
        self._later.rows["entities"].append((path, kind, label, after))
        self._later.spill_if_many()
        return before, after

    def _lines(self, path: str, forms: list[tuple[int, str, str, str]]) -> Iterator[str]:
        """Every form gives its links, but only the commonest spelling gives the label and the title."""
        iri = self._iris.base + path
        spelt = (
            f"<{iri}> <{self._iris.namespace('rdfs')}label>",
            f"<{iri}> <{self._iris.namespace('bf')}title>",
        )
        for _, label, triples, _ in forms:
            for line in triples.split("\n")[:-1]:
                if label == forms[0][1] or not line.startswith((*spelt, f"<{iri}#title-")):
                    yield line + "\n"
