"""Changes to the table of counts, added up in memory first."""

import sqlite3
from collections import Counter

from marc2rdf.catalog.derivation import Facet

_MOST_WAITING = 200_000
_UPSERT = "INSERT INTO counts VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = count + excluded.count"


class Counts:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db
        self.changes: Counter[Facet] = Counter()

    def flush_if_many(self) -> None:
        if len(self.changes) > _MOST_WAITING:
            self.flush()

    def flush(self) -> None:
        changed = [(*facet, count) for facet, count in self.changes.items() if count]
        changed.sort(key=lambda row: row[0])
        self._db.executemany(_UPSERT, changed)
        emptied = [row[:2] for row in changed if row[2] < 0]
        self._db.executemany("DELETE FROM counts WHERE name = ? AND value = ? AND count = 0", emptied)
        self.changes.clear()
