"""The process that builds a generation: `python -m marc2rdf.stores.oxigraph.builder PATH SOCKET`.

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
from collections.abc import Iterator
from itertools import chain
from multiprocessing.connection import Connection
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.rdf.serializing import ChunkReader
from marc2rdf.stores.oxigraph.files import allow_more_open_files
from marc2rdf.stores.oxigraph.writer import ADD, END

_QUEUED_MESSAGES = 200
# Each thread of the bulk loader may hold a million triples in memory.
_MOST_CORES = 3
# Fewer bytes than this are quicker through the write buffer; the bulk loader makes new files.
_WORTH_THE_BULK_LOADER = 3_000_000
# The bulk loader sorts about this many bytes into each of its files. A query seeks in every one of them.
_WORTH_A_MERGE = 140_000_000
_IDLE_SECONDS = 0.02


def build(path: Path, connection: Connection) -> None:
    stored_bytes = sum(file.stat().st_size for file in path.glob("*.sst"))
    store = ox.Store(path)
    added_bytes = _add(store, _additions(store, _messages(connection)))
    store.flush()
    if added_bytes > max(_WORTH_A_MERGE, stored_bytes // 10):
        store.optimize()
    _wait_until_idle()
    store.flush()  # It raises the error of a merge, which nothing else does.


def _messages(connection: Connection) -> Iterator[bytes]:
    """Yield the writer's messages. A thread takes them, so that the load goes on while a file is sorted."""
    messages: queue.Queue[bytes] = queue.Queue(_QUEUED_MESSAGES)

    def receive() -> None:
        try:
            while True:
                messages.put(connection.recv_bytes())
        except (EOFError, OSError):
            os._exit(1)

    threading.Thread(target=receive, daemon=True).start()
    return iter(messages.get, END)


def _additions(store: ox.Store, messages: Iterator[bytes]) -> Iterator[bytes]:
    """Yield the triples to add. Removals are made on the way, so all of them come before the additions."""
    for message in messages:
        action, triples = message[:1], message[1:]
        if action == ADD:
            yield triples
        elif triples:
            store.update(f"DELETE DATA {{ {triples.decode()} }}")


def _add(store: ox.Store, chunks: Iterator[bytes]) -> int:
    """Add triples, and return how many bytes they were."""
    first = b""
    for chunk in chunks:
        first += chunk
        if len(first) >= _WORTH_THE_BULK_LOADER:
            break
    else:
        store.load(first, ox.RdfFormat.N_TRIPLES, lenient=True)
        return len(first)
    stream = ChunkReader(chain([first], chunks))
    store.bulk_load(io.BufferedReader(stream, 1 << 20), ox.RdfFormat.N_TRIPLES, lenient=True)
    if stream.failure:
        raise stream.failure
    return stream.size


def _wait_until_idle() -> None:
    """Let RocksDB finish merging the small files of past updates, which it gives up if it is closed."""
    while True:
        busy = time.process_time()
        time.sleep(_IDLE_SECONDS)
        if time.process_time() - busy < _IDLE_SECONDS / 20:
            return


def _exit_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(1)


def _main(path: Path, connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    allow_more_open_files()
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[-_MOST_CORES:])
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    try:
        build(path, connection)
    except (OSError, RuntimeError, SyntaxError, MemoryError) as error:
        print(str(error) or repr(error), flush=True)
        os._exit(1)
    os._exit(0)


if __name__ == "__main__":
    _main(Path(sys.argv[1]), Connection(int(sys.argv[2])))
