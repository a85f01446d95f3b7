"""The writers of a generation: one fills a new database, and one keeps the files of a change."""

import shutil
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path

from marc2rdf.stores.folders import sync
from marc2rdf.stores.virtuoso import bulk_loader
from marc2rdf.stores.virtuoso.configuration import PASSWORDS, write_passwords
from marc2rdf.stores.virtuoso.database import ADDED, REMOVED, Database

_ADDED_FILE_BYTES = 32_000_000
# Virtuoso reads such a file as one string, which has at most 10 MB.
_REMOVED_FILE_BYTES = 2_000_000
_MOST_WAITING_FILES = 16
_PAUSE_SECONDS = 0.05
_DATABASE_BYTES_A_RECORD = 7000


class _Files:
    """Writes triples to numbered files of a bounded size, and announces each that is whole."""

    def __init__(self, folder: Path, name: str, size: int, on_whole: Callable[[Path], object]) -> None:
        self._folder, self._name, self._size, self._on_whole = folder, name, size, on_whole
        self._buffer, self._count = bytearray(), 0

    def write(self, triples: bytes) -> None:
        self._buffer += triples
        if len(self._buffer) >= self._size:
            self.flush()

    def flush(self) -> None:
        if self._buffer:
            self._count += 1
            (path := self._folder / f"{self._name}-{self._count:06}.nt").write_bytes(self._buffer)
            self._buffer.clear()
            self._on_whole(path)


class ChangeWriter:
    """Keeps a change in files. The database gets it once it is committed."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        folder.mkdir(parents=True)
        self._added = _Files(folder, ADDED, _ADDED_FILE_BYTES, sync)
        self._removed = _Files(folder, REMOVED, _REMOVED_FILE_BYTES, sync)

    def add(self, triples: bytes) -> None:
        self._added.write(triples)

    def remove(self, triples: bytes) -> None:
        self._removed.write(triples)

    def close(self) -> None:
        self._added.flush()
        self._removed.flush()

    def finish(self) -> None:
        sync(self._folder, *self._folder.parents[:2])

    def abandon(self) -> None:
        shutil.rmtree(self._folder, ignore_errors=True)


class FirstWriter:
    """Fills a new database while the records are still being converted, so that few files wait on disk."""

    def __init__(self, database: Database, generation: int, records: int) -> None:
        self._database, self._generation = database, generation
        self._files = _Files(database.folder, ADDED, _ADDED_FILE_BYTES, self._queue)
        self._waiting: list[Path] = []
        self._resources, self._loader = ExitStack(), ThreadPoolExecutor(1)
        database.remove()
        database.create_folder()
        write_passwords(database.folder)
        self._resources.enter_context(database.server.in_use())
        self._work: Future[object] = self._loader.submit(
            database.server.start, records * _DATABASE_BYTES_A_RECORD
        )

    def add(self, triples: bytes) -> None:
        self._files.write(triples)

    def remove(self, triples: bytes) -> None:
        """A new database has nothing to remove."""

    def close(self) -> None:
        self._files.flush()
        self._load_waiting()

    def finish(self) -> None:
        self._work.result()
        self._database.checkpoint(self._generation)
        sync(self._database.folder / PASSWORDS, self._database.folder.parent)
        self._release()

    def abandon(self) -> None:
        while not wait([self._work], _PAUSE_SECONDS).done:
            self._database.server.stop()
        self._release()
        self._database.remove()

    def _queue(self, path: Path) -> None:
        self._waiting.append(path)
        if self._work.done() or len(self._waiting) >= _MOST_WAITING_FILES:
            self._load_waiting()

    def _load_waiting(self) -> None:
        self._work.result()
        self._work, self._waiting = self._loader.submit(self._load, self._waiting), []

    def _load(self, files: list[Path]) -> None:
        bulk_loader.load(self._database.server, files)
        for each in files:
            each.unlink()

    def _release(self) -> None:
        self._loader.shutdown()
        self._resources.close()
