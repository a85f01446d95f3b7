"""One Virtuoso database, and the changes that take it from one generation to the next.

A change is written to files before SQLite commits, and applied after. Whoever finds the database behind, or
half changed, applies them, while no query runs. To apply a change again does no harm, so a crash of either
process at any moment is made good by the next user.
"""

import fcntl
import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from marc2rdf.errors import CatalogError
from marc2rdf.stores.folders import sync
from marc2rdf.stores.interface import DAMAGED
from marc2rdf.stores.virtuoso import bulk_loader
from marc2rdf.stores.virtuoso.bulk_loader import GRAPH
from marc2rdf.stores.virtuoso.configuration import DATABASE, PASSWORDS, Running
from marc2rdf.stores.virtuoso.server import GRAPH_LOCK, Server, locked

STATE = "state.json"
ADDED, REMOVED = "added", "removed"
_CHANGES = "changes"
# How many times its size as N-Triples a graph is smaller in Virtuoso.
_COMPRESSION = 5


class State(NamedTuple):
    """The generation at the last checkpoint, the one being applied, and the file's size at the first."""

    applied: int
    applying: int
    size: int


class Database:
    """A database is finished once it has its state."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.server = folder, Server(folder)

    def create_folder(self) -> None:
        """Only its owner may enter it, since the database has the passwords."""
        self.folder.mkdir(0o700, parents=True)

    def state(self) -> State:
        try:
            return State(**json.loads((self.folder / STATE).read_text()))
        except (FileNotFoundError, ValueError, TypeError):
            raise CatalogError(DAMAGED) from None

    def changes(self, generation: int) -> Path:
        """Return the folder of the files that make a generation from the one before."""
        return self.folder / _CHANGES / str(generation)

    def is_whole(self, generation: int) -> bool:
        """Return whether it has all the files that a generation needs."""
        try:
            state = self.state()
            missing = [n for n in range(state.applied + 1, generation + 1) if not self.changes(n).is_dir()]
            # Another process may have applied and removed them just now.
            is_lacking = bool(missing) and self.state().applied < missing[-1]
            if is_lacking or self.server.has_found_damage():
                return False
            return (self.folder / PASSWORDS).is_file() and self._size() >= state.size
        except (CatalogError, FileNotFoundError):
            return False

    @contextmanager
    def settled(self, generation: int) -> Iterator[State]:
        """Keep the graph from changing, once it is whole and at this generation or a later one."""
        while True:
            with locked(self.folder / GRAPH_LOCK, fcntl.LOCK_SH):
                if not self.is_whole(generation):
                    raise CatalogError(DAMAGED)
                if (state := self.state()).applied >= max(generation, state.applying):
                    yield state
                    return
            self._catch_up(generation)

    @contextmanager
    def answering(self, generation: int) -> Iterator[Running]:
        """Give a server whose graph is settled."""
        with self.settled(generation):
            yield self.server.start()

    def checkpoint(self, generation: int, *, holding: IO[bytes] | None = None) -> None:
        """Make what the server has outlast it, as this generation."""
        self.server.run(["checkpoint"], holding=holding)
        self._write_state(State(generation, generation, self._size()))

    def remove(self) -> None:
        """Remove a database that was never committed."""
        if self.folder.exists():
            self.server.stop()
            shutil.rmtree(self.folder, ignore_errors=True)

    def remove_changes(self, committed: int) -> None:
        """Remove the changes that are applied, and those that a crash left uncommitted."""
        applied = self.state().applied
        for path in (self.folder / _CHANGES).glob("*"):
            if not applied < int(path.name) <= committed:
                shutil.rmtree(path, ignore_errors=True)

    def _catch_up(self, generation: int) -> None:
        with locked(self.folder / GRAPH_LOCK, fcntl.LOCK_EX) as lock:
            state = self.state()
            if (wanted := max(generation, state.applying)) <= state.applied:
                return
            folders = [self.changes(each) for each in range(state.applied + 1, wanted + 1)]
            growth = (
                sum(file.stat().st_size for each in folders for file in each.glob(f"{ADDED}-*"))
                // _COMPRESSION
            )
            is_too_small = self.server.start(growth).buffers < self.server.buffers_wanted(growth) // 2
            # One that was left half changed may still be at work.
            if is_too_small or state.applying > state.applied:
                self.server.stop()
                self.server.start(growth)
            self._write_state(state._replace(applying=wanted))
            for each in folders:
                self._remove(sorted(each.glob(f"{REMOVED}-*")), lock)
                bulk_loader.load(self.server, sorted(each.glob(f"{ADDED}-*")), holding=lock)
            self.checkpoint(wanted, holding=lock)

    def _remove(self, files: list[Path], lock: IO[bytes]) -> None:
        parsed = (
            f"DB.DBA.RDF_TTL2HASH(file_to_string('{each.relative_to(self.folder)}'), '', '{GRAPH}')"
            for each in files
        )
        removals = [f"DB.DBA.RDF_DELETE_TRIPLES('{GRAPH}', dict_list_keys({each}, 2))" for each in parsed]
        if removals:
            self.server.run([bulk_loader.WITHOUT_LOG, *removals], holding=lock)

    def _size(self) -> int:
        return (self.folder / DATABASE).stat().st_size

    def _write_state(self, state: State) -> None:
        (partial := self.folder / f"{STATE}.partial").write_text(json.dumps(state._asdict()))
        sync(partial)
        partial.replace(self.folder / STATE)
        sync(self.folder)
