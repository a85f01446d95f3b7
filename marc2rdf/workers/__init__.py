"""Runs batches in order: in this process, in local worker processes, or on a Dask cluster."""

import atexit
import gc
import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

Item = TypeVar("Item")
Batch = TypeVar("Batch")
Result = TypeVar("Result")

BATCH_RECORDS = 200
# Starting workers costs more than this many batches do.
_WORTH_A_POOL = 4
_AHEAD_PER_WORKER = 3
_LARGE_BLOCK = 30 << 20


class _Future(Protocol):
    def result(self) -> Any: ...


@dataclass(frozen=True)
class Workers:
    """Where batches run. `jobs` 0 is one for each core."""

    jobs: int = 1
    scheduler: str = ""

    def map(self, work: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """Results in the order of the batches, with only a few in flight, so that memory stays flat."""
        batches = iter(batches)
        if self.scheduler:
            from marc2rdf.workers.cluster import cluster_submitter

            with cluster_submitter(self.scheduler, work) as (submit, size):
                yield from _in_order(submit, batches, size)
            return
        jobs = self.jobs or _cores()
        first = list(islice(batches, _WORTH_A_POOL if jobs > 1 else 0))
        if len(first) < _WORTH_A_POOL:
            yield from map(work, chain(first, batches))
            return
        from marc2rdf.workers.local import local_submitter

        with local_submitter(jobs, work) as submit:
            yield from _in_order(submit, chain(first, batches), jobs)


def batched(items: Iterable[Item], size: int = BATCH_RECORDS) -> Iterator[list[Item]]:
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])


def _in_order(submit: Callable[[Batch], _Future], batches: Iterator[Batch], size: int) -> Iterator[Any]:
    pending: deque[_Future] = deque()
    for batch in batches:
        pending.append(submit(batch))
        if len(pending) > size * _AHEAD_PER_WORKER:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def tune_memory() -> None:
    """For a process that does nothing but batches."""
    # Once it has freed a block this large, glibc keeps a batch's buffers for the next, and faults in no more.
    bytes(_LARGE_BLOCK)
    # Records are many small, short-lived objects, which Python's collector would scan far too often.
    gc.set_threshold(400_000)
    # Nor need it go through the caches once more at exit.
    atexit.register(gc.freeze)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
