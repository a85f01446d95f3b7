"""Rows that nothing reads during a load. They are inserted last, while the graph's files are merged."""

import marshal
import sqlite3
from collections import defaultdict
from operator import itemgetter
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

_MOST_WAITING = 200_000
_COLUMNS = {"search": "(rowid, title, names, rest, facets)"}
# Their keys do not start with the record, so they go in much faster in order.
_SORTED = ("uses", "wants")


class Postponed:
    """`rows` is by table. They wait on disk, so that memory stays flat."""

    def __init__(self, folder: Path) -> None:
        self.rows: defaultdict[str, list[tuple[Any, ...]]] = defaultdict(list)
        self._file = TemporaryFile(dir=folder)  # noqa: SIM115 (`close` does)
        self._sizes: list[int] = []

    def spill_if_many(self) -> None:
        if sum(map(len, self.rows.values())) > _MOST_WAITING:
            self._sizes.append(self._file.write(marshal.dumps(dict(self.rows))))
            self.rows.clear()

    def insert(self, db: sqlite3.Connection) -> None:
        self._file.seek(0)
        for size in self._sizes:
            _insert(db, marshal.loads(self._file.read(size)))
        _insert(db, self.rows)

    def close(self) -> None:
        self._file.close()


def _insert(db: sqlite3.Connection, tables: dict[str, list[tuple[Any, ...]]]) -> None:
    for table, rows in tables.items():
        if table in _SORTED:
            rows.sort(key=itemgetter(0))
        if rows:
            places = ", ".join("?" * len(rows[0]))
            db.executemany(f"INSERT INTO {table} {_COLUMNS.get(table, '')} VALUES ({places})", rows)
