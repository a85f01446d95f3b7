"""The process that makes a generation of the graph: `python -m marc2rdf.graph.builder STEP PATH SOCKET`.

It loads while the records are still being converted, and its memory and its failures are its own.
"""

import os
import queue
import resource
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from itertools import chain
from multiprocessing.connection import Connection
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.graph import writing
from marc2rdf.graph.generations import allow_more_files
from marc2rdf.workers.tuning import take_long_turns

COMMAND = (sys.executable, "-P", "-m", "marc2rdf.graph.builder")
ADD, REMOVE, NEARLY_DONE, END = b"+", b"-", b"~", b"."
_WAITING_CHUNKS = 200
# Each thread of the bulk loader may hold a million triples in memory.
_MOST_CORES = 3
# A long merge waits this many seconds at most for the disk.
_LONG_MERGE_PAUSE = 3


class _Received:
    """Each action and its triples, up to the end or to a `pause`. The sender is told of the end."""

    def __init__(self, connection: Connection, pause: bytes = END) -> None:
        self._connection, self._stops, self.has_ended = connection, (pause, END), False

    def __iter__(self) -> Iterator[tuple[bytes, bytes]]:
        chunks: queue.Queue[bytes] = queue.Queue(_WAITING_CHUNKS)
        threading.Thread(target=self._receive, args=(chunks,), daemon=True).start()
        while (chunk := chunks.get()) not in self._stops:
            yield chunk[:1], chunk[1:]
        if chunk == END:
            self.has_ended = True
            self._connection.send_bytes(END)

    def added(self) -> Iterator[bytes]:
        return (triples for action, triples in self if action == ADD)

    def _receive(self, chunks: "queue.Queue[bytes]") -> None:
        """It reads nothing past a pause, which the next step would miss."""
        chunk = b""
        try:
            while chunk not in self._stops:
                chunks.put(chunk := self._connection.recv_bytes())
        except (EOFError, OSError):
            os._exit(1)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(1)


def _additions(store: ox.Store, changes: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    """Removals are made on the way, so all of them come before the additions commit."""
    for action, triples in changes:
        if action == ADD:
            yield triples
        elif action == REMOVE:
            store.update(f"DELETE DATA {{ {triples.decode()} }}")


def _apply(path: Path, changes: Iterable[tuple[bytes, bytes]]) -> None:
    stored = sum(file.stat().st_size for file in path.glob("*.sst"))
    store = ox.Store(path)
    added = writing.add(store, _additions(store, changes))
    writing.settle(store, merge=added > max(writing.LONGEST_RUN, stored // 10))


def _update(path: Path, connection: Connection) -> None:
    _apply(path, _Received(connection))


def _create(path: Path, connection: Connection) -> None:
    received = _Received(connection, pause=NEARLY_DONE)
    first = writing.take(rest := received.added(), writing.WORTH_BULK)
    chunks = chain([first], rest)
    if len(first) >= writing.WORTH_BULK and (store := writing.opened_for_runs(path)) is not None:
        writing.add_in_runs(store, chunks)
        step = "merge" if received.has_ended else "complete"
        os.execv(sys.executable, [*COMMAND, step, str(path), str(connection.fileno())])

    def changes() -> Iterator[tuple[bytes, bytes]]:
        yield from ((ADD, triples) for triples in chunks)
        if not received.has_ended:
            yield from _Received(connection)

    _apply(path, changes())


def _merge(path: Path, _: Connection) -> None:
    writing.settle(ox.Store(path), merge=True)


def _complete(path: Path, connection: Connection) -> None:
    """RocksDB merges the runs meanwhile, and then the last triples into a level of their own."""
    store = ox.Store(path)
    writing.add_in_runs(store, _Received(connection).added())
    writing.settle(store, merge=False, quiet_seconds=_LONG_MERGE_PAUSE)


_STEPS = {"create": _create, "merge": _merge, "complete": _complete, "update": _update}


def _main(step: str, path: Path, connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    allow_more_files()
    take_long_turns()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-_MOST_CORES:])
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        _STEPS[step](path, connection)
    except (OSError, RuntimeError, SyntaxError, MemoryError) as error:
        print(error or repr(error), flush=True)
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    _main(sys.argv[1], Path(sys.argv[2]), Connection(int(sys.argv[3])))
