"""The process that makes a generation of the graph: `python -m marc2rdf.graph.builder SOCKET PATH`.

It loads while the records are still being converted, and its memory and its failures are its own.
"""

import io
import os
import queue
import resource
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain
from multiprocessing.connection import Connection
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.graph.generations import allow_more_files
from marc2rdf.writers.rdf import ChunkReader

ADD, REMOVE, END = b"+", b"-", b"."
_WAITING_CHUNKS = 200
# Less than this is quicker through the write buffer; the bulk loader makes new files.
_WORTH_BULK = 3_000_000
# The bulk loader leaves one sorted run for each million triples, and a query seeks in every run.
_ONE_RUN = 140_000_000
# Each thread of the bulk loader holds a million triples in memory.
_MOST_CORES = 3
_SETTLING_SECONDS = 0.02


def _receive(connection: Connection, chunks: "queue.Queue[bytes]") -> None:
    with suppress(EOFError, OSError):
        while True:
            chunks.put(connection.recv_bytes())
    os._exit(1)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(1)


class _Additions:
    """The triples to add. Removals are made on the way, so all of them come before the additions commit."""

    def __init__(self, store: ox.Store, chunks: "queue.Queue[bytes]", caught_up: Callable[[], None]) -> None:
        self._store, self._chunks, self._caught_up, self.size = store, chunks, caught_up, 0

    def __iter__(self) -> Iterator[bytes]:
        while (chunk := self._chunks.get()) != END:
            if chunk[:1] == ADD:
                self.size += len(chunk)
                yield chunk[1:]
            else:
                self._store.update(f"DELETE DATA {{ {chunk[1:].decode()} }}")
        self._caught_up()


def _build(path: Path, chunks: "queue.Queue[bytes]", caught_up: Callable[[], None]) -> None:
    stored = sum(file.stat().st_size for file in path.glob("*.sst"))
    store = ox.Store(path)
    additions = _Additions(store, chunks, caught_up)
    rest, first = iter(additions), []
    for chunk in rest:
        first.append(chunk)
        if additions.size > _WORTH_BULK:
            stream = ChunkReader(chain(first, rest))
            store.bulk_load(io.BufferedReader(stream, 1 << 20), ox.RdfFormat.N_TRIPLES, lenient=True)
            if stream.failure:
                raise stream.failure
            break
    else:
        store.load(b"".join(first), ox.RdfFormat.N_TRIPLES, lenient=True)
    store.flush()
    if additions.size > max(_ONE_RUN, stored // 10):
        store.optimize()
    _let_merges_finish()


def _let_merges_finish() -> None:
    """RocksDB merges the small files of past updates in the background, and gives up if it is closed."""
    while True:
        busy = time.process_time()
        time.sleep(_SETTLING_SECONDS)
        if time.process_time() - busy < _SETTLING_SECONDS / 20:
            return


def _main(connection: Connection, path: Path) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    allow_more_files()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-_MOST_CORES:])
    chunks: queue.Queue[bytes] = queue.Queue(_WAITING_CHUNKS)
    threading.Thread(target=_receive, args=(connection, chunks), daemon=True).start()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        _build(path, chunks, lambda: connection.send_bytes(END))
    except (OSError, RuntimeError, SyntaxError, MemoryError) as error:
        print(error or repr(error), flush=True)
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    _main(Connection(int(sys.argv[1])), Path(sys.argv[2]))
