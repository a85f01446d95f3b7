"""Writes triples to a store: a first load in small sorted runs, an update as one batch, then the merge."""

import io
import os
import resource
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import chain
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.workers.tuning import take_only_idle_time
from marc2rdf.writers.rdf import ChunkReader

# Less than this is quicker through the write buffer; the bulk loader makes new files.
WORTH_BULK = 3_000_000
# The bulk loader sorts up to a million triples at a time, into a run. A query seeks in every run.
LONGEST_RUN = 140_000_000
# A run this short is sorted in the processor's cache, in three fifths of the time a triple.
_SHORTEST_RUN = 12_000_000
# Runs lengthen past this many, since the merge opens all of them at once.
_SHORT_RUNS = 200
_FILES_NEEDED = 8192


def add(store: ox.Store, chunks: Iterable[bytes]) -> int:
    """Nothing is added until the chunks end. Gives their size."""
    rest = iter(chunks)
    first = take(rest, WORTH_BULK)
    if len(first) < WORTH_BULK:
        store.load(first, ox.RdfFormat.N_TRIPLES, lenient=True)
        return len(first)
    stream = ChunkReader(chain([first], rest))
    store.bulk_load(io.BufferedReader(stream, 1 << 20), ox.RdfFormat.N_TRIPLES, lenient=True)
    if stream.failure:
        raise stream.failure
    return stream.size


def take(chunks: Iterator[bytes], size: int) -> bytes:
    """Whole chunks, of at least this size together unless they end first."""
    taken = []
    while size > 0 and (chunk := next(chunks, None)) is not None:
        taken.append(chunk)
        size -= len(chunk)
    return b"".join(taken)


def opened_for_runs(path: Path) -> ox.Store | None:
    """A store that merges only in idle time, or None where the system does not allow it.

    RocksDB would otherwise merge again after every run, which costs all that short runs save. Its threads
    take the priority of the one that starts them, for good, so the merge needs another process.
    """
    if not hasattr(os, "SCHED_IDLE") or resource.getrlimit(resource.RLIMIT_NOFILE)[0] < _FILES_NEEDED:
        return None
    with ThreadPoolExecutor(1) as thread:
        if thread.submit(take_only_idle_time).exception():
            return None
        return thread.submit(ox.Store, path).result()


def add_in_runs(store: ox.Store, chunks: Iterator[bytes]) -> None:
    threads, size = len(os.sched_getaffinity(0)), 0
    loading: deque[Future[None]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        while run := take(chunks, min(max(size // _SHORT_RUNS, _SHORTEST_RUN), LONGEST_RUN)):
            size += len(run)
            loading.append(pool.submit(store.bulk_load, run, ox.RdfFormat.N_TRIPLES, lenient=True))
            if len(loading) > threads:
                loading.popleft().result()
        for each in loading:
            each.result()


def settle(store: ox.Store, *, merge: bool, quiet_seconds: float = 0.02) -> None:
    """RocksDB merges the small files of past updates in the background, and gives up if it is closed."""
    store.flush()
    if merge:
        store.optimize()
    while True:
        busy = time.process_time()
        time.sleep(quiet_seconds)
        if time.process_time() - busy < quiet_seconds / 20:
            break
    store.flush()  # It raises the error of a merge, which nothing else does.
