"""Sends a load's changes to the process that builds the next generation of the graph."""

import os
import shutil
import subprocess
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path

from marc2rdf.errors import CatalogError
from marc2rdf.graph import generations
from marc2rdf.graph.builder import ADD, COMMAND, END, NEARLY_DONE, REMOVE
from marc2rdf.language import Text

_CHUNK = 1 << 20
# The bulk loader sorts scattered keys. It is quicker in huge pages, kept from one run for the next.
_MALLOC = "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=67108864:glibc.malloc.trim_threshold=1000000000"
# The merge takes one core, so it starts while the other has work left. With the entities, under a tenth of
# the triples come later: RocksDB keeps that much in a level of its own, in a store large enough to have two.
_NEARLY_ALL = 0.95
_TWO_LEVELS = 30_000_000
_FAILED = Text(
    "The graph could not be written in {path}: {cause}. Nothing was changed.",
    "No se pudo escribir el grafo en {path}: {cause}. No se cambió nada.",
)
_NO_CAUSE = Text(
    "its process ended, perhaps for lack of memory or disk",
    "su proceso terminó, quizá por falta de memoria o disco",
)


def _count(triples: bytes) -> int:
    """`bytes.count` takes four times as long."""
    return len(triples) - len(triples.replace(b"\n", b""))


class Changes:
    """Counts triples and drops them, for a catalogue whose graph is in an external store."""

    def __init__(self) -> None:
        self.net_triples = 0

    def add(self, triples: bytes) -> None:
        self.net_triples += _count(triples)

    def remove(self, triples: bytes) -> None:
        self.net_triples -= _count(triples)

    def replace(self, before: bytes, after: bytes) -> None:
        """Only the lines that differ."""
        if before and after:
            old, new = set(before.splitlines(keepends=True)), set(after.splitlines(keepends=True))
            before, after = b"".join(old - new), b"".join(new - old)
        self.remove(before)
        self.add(after)

    def advanced(self, share: float) -> None:
        """This share of the records is done."""

    def end(self) -> None:
        """There are no more changes. Returns once they are all read: merging them leaves a core free."""

    def finish(self) -> None:
        """Returns once the generation is whole on disk."""

    def abandon(self) -> None:
        """Leaves nothing behind."""


class Generation(Changes):
    """No triple may be both added and removed."""

    def __init__(self, previous: Path | None, path: Path) -> None:
        super().__init__()
        self._path, self._may_merge_early = path, previous is None
        path.parent.mkdir(exist_ok=True)
        if previous:
            generations.copy(previous, path)
        self._connection, theirs = Pipe()
        self._waiting = {ADD: bytearray(ADD), REMOVE: bytearray(REMOVE)}
        with theirs:
            self._process = subprocess.Popen(
                [*COMMAND, "update" if previous else "create", path, str(theirs.fileno())],
                env={"GLIBC_TUNABLES": _MALLOC, **os.environ},
                pass_fds=[theirs.fileno()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )

    def add(self, triples: bytes) -> None:
        super().add(triples)
        self._queue(ADD, triples)

    def remove(self, triples: bytes) -> None:
        super().remove(triples)
        self._queue(REMOVE, triples)

    def advanced(self, share: float) -> None:
        if self._may_merge_early and share >= _NEARLY_ALL and self.net_triples >= _TWO_LEVELS:
            self._may_merge_early = False
            self._send(NEARLY_DONE)

    def end(self) -> None:
        for chunk in self._waiting.values():
            self._send(chunk)
        self._send(END)
        with suppress(EOFError, OSError):  # `finish` says why the builder failed.
            self._connection.recv_bytes()

    def finish(self) -> None:
        if self._process.wait():
            raise self._failure()
        self._close()
        generations.publish(self._path)

    def abandon(self) -> None:
        self._process.kill()
        self._close()
        shutil.rmtree(self._path, ignore_errors=True)

    def _queue(self, action: bytes, triples: bytes) -> None:
        waiting = self._waiting[action]
        waiting += triples
        if len(waiting) > _CHUNK:
            self._send(waiting)
            del waiting[1:]

    def _send(self, chunk: bytes | bytearray) -> None:
        try:
            self._connection.send_bytes(chunk)
        except OSError:
            raise self._failure() from None

    def _failure(self) -> CatalogError:
        said = self._process.stdout.read().decode(errors="replace").strip() if self._process.stdout else ""
        return CatalogError(_FAILED.format(path=self._path.parent, cause=said or _NO_CAUSE))

    def _close(self) -> None:
        with self._process, self._connection:
            pass
