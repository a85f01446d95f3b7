"""What the graph does not need. It waits on disk until the graph's files are merged, which frees a core."""

import marshal
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

Rows = defaultdict[str, list[tuple[Any, ...]]]
_MOST_WAITING = 100_000


class Postponed:
    """`rows` is by name, and holds plain tuples."""

    def __init__(self, folder: Path) -> None:
        self.rows: Rows = defaultdict(list)
        self._file = TemporaryFile(dir=folder)  # noqa: SIM115 (`close` does)
        self._sizes: list[int] = []

    def spill_if_many(self) -> None:
        if sum(map(len, self.rows.values())) > _MOST_WAITING:
            self._sizes.append(self._file.write(marshal.dumps(dict(self.rows))))
            self.rows.clear()

    def __iter__(self) -> Iterator[Rows]:
        """A part at a time, in the order in which they came."""
        self._file.seek(0)
        for size in self._sizes:
            yield defaultdict(list, marshal.loads(self._file.read(size)))
        yield self.rows

    def close(self) -> None:
        self._file.close()
