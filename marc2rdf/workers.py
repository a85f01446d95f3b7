"""Runs batches in order: in this process, in local worker processes, or on a Dask cluster."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from itertools import chain, islice
from typing import Any, Protocol, TypeVar

from marc2rdf.errors import Marc2RdfError
from marc2rdf.language import Text

Batch = TypeVar("Batch")
Result = TypeVar("Result")

# Starting workers costs more than this many batches do.
_WORTH_A_POOL = 4
_AHEAD_PER_WORKER = 3
_WORKER_LOST = Text(
    "A worker process ended unexpectedly, perhaps for lack of memory. Try again with fewer --jobs.",
    "Un proceso de trabajo terminó de forma inesperada, quizá por falta de memoria. Pruebe con menos --jobs.",
)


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
            from marc2rdf.cluster import cluster_submitter

            with cluster_submitter(self.scheduler, work) as (submit, size):
                yield from _in_order(submit, batches, size)
            return
        jobs = self.jobs or _cores()
        first = list(islice(batches, _WORTH_A_POOL if jobs > 1 else 0))
        if len(first) < _WORTH_A_POOL:
            yield from map(work, chain(first, batches))
            return
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (work,))
        try:
            yield from _in_order(lambda batch: pool.submit(_run, batch), chain(first, batches), jobs)
        except BrokenProcessPool:
            raise Marc2RdfError(_WORKER_LOST) from None
        finally:
            pool.shutdown(cancel_futures=True)


def _in_order(submit: Callable[[Batch], _Future], batches: Iterator[Batch], size: int) -> Iterator[Any]:
    pending: deque[_Future] = deque()
    for batch in batches:
        pending.append(submit(batch))
        if len(pending) > size * _AHEAD_PER_WORKER:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


def collect_seldom() -> None:
    """Records are many small, short-lived objects, which Python's collector would scan far too often."""
    gc.set_threshold(100_000)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


_work: Callable[[Any], Any]


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    collect_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so they watch it."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(batch: object) -> object:
    return _work(batch)
