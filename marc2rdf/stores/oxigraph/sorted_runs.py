"""Fills a new store in short sorted runs, which takes less time and memory than the bulk loader's own."""

import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

import pyoxigraph as ox

from marc2rdf.parallel import usable_cores

# Each call of the bulk loader sorts its triples into one run. One this short fits the processor's cache.
_SHORTEST_RUN_BYTES = 12_000_000
# The bulk loader's own length, about a million triples.
LONGEST_RUN_BYTES = 140_000_000
# Runs lengthen past this many, since the merge opens all of them at once.
_SHORT_RUNS = 200
_LOWEST_PRIORITY = 19


def write_runs(path: Path, chunks: Iterator[bytes]) -> None:
    """Make a store of unmerged runs. Another process must merge them: this one would be slow at it."""
    # RocksDB would merge after every run, which costs more than the runs save. Its threads keep the priority
    # of the one that first opens a store, so with the lowest they use only idle time.
    with ThreadPoolExecutor(1, initializer=os.nice, initargs=(_LOWEST_PRIORITY,)) as opener:
        store = opener.submit(ox.Store, path).result()
    threads, added = usable_cores(), 0
    loading: deque[Future[None]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        while run := take(chunks, min(max(added // _SHORT_RUNS, _SHORTEST_RUN_BYTES), LONGEST_RUN_BYTES)):
            added += len(run)
            loading.append(pool.submit(store.bulk_load, run, ox.RdfFormat.N_TRIPLES, lenient=True))
            if len(loading) > threads:
                loading.popleft().result()
        for each in loading:
            each.result()


def take(chunks: Iterator[bytes], size: int) -> bytes:
    """Return the next whole chunks: at least `size` bytes of them, unless they end first."""
    taken = []
    while size > 0 and (chunk := next(chunks, None)) is not None:
        taken.append(chunk)
        size -= len(chunk)
    return b"".join(taken)
