"""The process that makes a generation of the graph: `python -m marc2rdf.graph.builder PATH [SOCKET]`.

It loads while the records are still being converted, and its memory and its failures are its own.
With no socket to read changes from, it only merges.
"""

import os
import queue
import resource
import signal
import sys
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain
from multiprocessing.connection import Connection
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.graph import writing
from marc2rdf.graph.generations import allow_more_files
from marc2rdf.workers.tuning import take_long_turns

COMMAND = (sys.executable, "-P", "-m", "marc2rdf.graph.builder")
ADD, REMOVE, END = b"+", b"-", b"."
_WAITING_CHUNKS = 200
# Each thread of the bulk loader may hold a million triples in memory.
_MOST_CORES = 3


def _changes(connection: Connection) -> Iterator[tuple[bytes, bytes]]:
    """Each action and its triples. The sender is told once all are read."""
    chunks: queue.Queue[bytes] = queue.Queue(_WAITING_CHUNKS)
    threading.Thread(target=_receive, args=(connection, chunks), daemon=True).start()
    for chunk in iter(chunks.get, END):
        yield chunk[:1], chunk[1:]
    connection.send_bytes(END)


def _receive(connection: Connection, chunks: "queue.Queue[bytes]") -> None:
    with suppress(EOFError, OSError):
        while True:
            chunks.put(connection.recv_bytes())
    os._exit(1)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(1)


def _additions(store: ox.Store, changes: Iterable[tuple[bytes, bytes]]) -> Iterator[bytes]:
    """Removals are made on the way, so all of them come before the additions commit."""
    for action, triples in changes:
        if action == ADD:
            yield triples
        else:
            store.update(f"DELETE DATA {{ {triples.decode()} }}")


def _update(path: Path, changes: Iterable[tuple[bytes, bytes]]) -> None:
    stored = sum(file.stat().st_size for file in path.glob("*.sst"))
    store = ox.Store(path)
    added = writing.add(store, _additions(store, changes))
    writing.settle(store, merge=added > max(writing.LONGEST_RUN, stored // 10))


def _create(path: Path, changes: Iterable[tuple[bytes, bytes]]) -> None:
    rest = (triples for action, triples in changes if action == ADD)
    first = writing.take(rest, writing.WORTH_BULK)
    chunks = chain([first], rest)
    if len(first) >= writing.WORTH_BULK and (store := writing.opened_for_runs(path)) is not None:
        writing.add_in_runs(store, chunks)
        os.execv(sys.executable, [*COMMAND, str(path)])
    _update(path, ((ADD, triples) for triples in chunks))


def _main(path: Path, connection: Connection | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    allow_more_files()
    take_long_turns()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-_MOST_CORES:])
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        if connection:
            (_update if path.exists() else _create)(path, _changes(connection))
        else:
            writing.settle(ox.Store(path), merge=True)
    except (OSError, RuntimeError, SyntaxError, MemoryError) as error:
        print(error or repr(error), flush=True)
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    _main(Path(sys.argv[1]), Connection(int(sys.argv[2])) if sys.argv[2:] else None)
