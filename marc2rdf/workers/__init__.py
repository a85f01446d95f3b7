"""Runs batches in order: in this process, in local worker processes, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, TypeVar

Item = TypeVar("Item")
Batch = TypeVar("Batch")
Result = TypeVar("Result")
# It takes a batch, and gives a function that waits for the result.
Submit = Callable[[Any], Callable[[], Any]]

BATCH_RECORDS = 200
# Starting workers costs more than this many batches do.
_WORTH_A_POOL = 4
_AHEAD_PER_WORKER = 3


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
                yield from _in_order(submit, batches, _in_flight(size))
            return
        jobs = self.jobs or _cores()
        first = list(islice(batches, _WORTH_A_POOL if jobs > 1 else 0))
        if len(first) < _WORTH_A_POOL:
            yield from map(work, chain(first, batches))
            return
        from marc2rdf.workers.local import local_submitter

        with local_submitter(jobs, _in_flight(jobs), work) as submit:
            yield from _in_order(submit, chain(first, batches), _in_flight(jobs))


def batched(items: Iterable[Item], size: int = BATCH_RECORDS) -> Iterator[list[Item]]:
    rest = iter(items)
    return iter(lambda: list(islice(rest, size)), [])


def _in_flight(workers: int) -> int:
    return workers * _AHEAD_PER_WORKER + 1


def _in_order(submit: Submit, batches: Iterator[Batch], in_flight: int) -> Iterator[Any]:
    pending: deque[Callable[[], Any]] = deque()
    for batch in batches:
        pending.append(submit(batch))
        if len(pending) == in_flight:
            yield pending.popleft()()
    while pending:
        yield pending.popleft()()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
