"""Runs batches of work in order: in this process, in a pool of processes, or on a Dask cluster."""

import gc
import logging
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import chain, islice
from types import ModuleType
from typing import Any, Protocol, TypeVar

from marc2rdf.errors import Marc2RdfError, SettingsError
from marc2rdf.i18n import Text

Item = TypeVar("Item")
Batch = TypeVar("Batch")
Result = TypeVar("Result")

BATCH_RECORDS = 200
# With fewer batches than this, starting a pool costs more than it saves.
_FEWEST_BATCHES_FOR_A_POOL = 4
_BATCHES_AHEAD_PER_WORKER = 3
_CONNECT_SECONDS = 10
_MOST_WORKERS_ON_WINDOWS = 61
_POOL_STARTED = Text("Using {count} worker processes.", "Se usan {count} procesos de trabajo.")
_WORKER_LOST = Text(
    "A worker process ended unexpectedly, perhaps for lack of memory. Try again with fewer --jobs.",
    "Un proceso de trabajo terminó de forma inesperada, quizá por falta de memoria. Pruebe con menos --jobs.",
)
_NO_DASK = Text(
    "--scheduler needs Dask: install marc2rdf with its `cluster` extra.",
    "--scheduler necesita Dask: instale marc2rdf con el extra `cluster`.",
)
_CLUSTER_FAILED = Text(
    "The Dask cluster at {address} cannot be used: {cause}",
    "No se puede usar el clúster de Dask en {address}: {cause}",
)

_log = logging.getLogger(__name__)
_main_module_lock = threading.Lock()


@dataclass(frozen=True)
class Workers:
    """Where batches run: in `jobs` processes (0 is one for each core), or on the cluster at `scheduler`."""

    jobs: int = 1
    scheduler: str = ""

    def map(self, work: Callable[[Batch], Result], batches: Iterable[Batch]) -> Iterator[Result]:
        """Yield the result of each batch, in order. `work`, the batches and the results must pickle."""
        batches = iter(batches)
        if self.scheduler:
            yield from _on_cluster(self.scheduler, work, batches)
            return
        jobs = self.jobs or usable_cores()
        if sys.platform == "win32":
            jobs = min(jobs, _MOST_WORKERS_ON_WINDOWS)
        first = list(islice(batches, _FEWEST_BATCHES_FOR_A_POOL)) if jobs > 1 else []
        if len(first) < _FEWEST_BATCHES_FOR_A_POOL:
            yield from map(work, chain(first, batches))
        else:
            yield from _in_pool(jobs, work, chain(first, batches))


def batched(items: Iterable[Item], size: int = BATCH_RECORDS) -> Iterator[list[Item]]:
    rest = iter(items)
    while batch := list(islice(rest, size)):
        yield batch


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_garbage_seldom() -> None:
    """Keep Python's cycle collector from scanning the caches again every few records."""
    gc.set_threshold(400_000)


class _Future(Protocol):
    def result(self) -> Any: ...


def _in_order(submit: Callable[[Batch], _Future], batches: Iterator[Batch], workers: int) -> Iterator[Any]:
    """Yield results in order, with only a few batches under way, so that memory stays flat."""
    under_way: deque[_Future] = deque()
    for batch in batches:
        under_way.append(submit(batch))
        if len(under_way) > workers * _BATCHES_AHEAD_PER_WORKER:
            yield under_way.popleft().result()
    while under_way:
        yield under_way.popleft().result()


def _in_pool(jobs: int, work: Callable[[Batch], Result], batches: Iterator[Batch]) -> Iterator[Result]:
    _log.info(_POOL_STARTED.format(count=jobs))
    # A spawned worker inherits no state, so it works the same on every system and in every program.
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker)

    def submit(batch: Batch) -> _Future:
        with _main_module_hidden(), _signals_held():
            return pool.submit(work, batch)

    try:
        yield from _in_order(submit, batches, jobs)
    except BaseException as error:
        _kill_workers(pool)
        if isinstance(error, BrokenProcessPool):
            raise Marc2RdfError(_WORKER_LOST) from None
        raise
    finally:
        pool.shutdown()


def _kill_workers(pool: ProcessPoolExecutor) -> None:
    """End a pool's workers now, without waiting for their batches. Python has no public way before 3.14."""
    for process in list(pool._processes.values()):
        process.kill()
    # A worker may die halfway through sending a result. The pool would wait for the rest for as long as any
    # process can write to that pipe, and this one can.
    pool._result_queue._writer.close()  # type: ignore[attr-defined]


@contextmanager
def _signals_held() -> Iterator[None]:
    """Hold back Ctrl-C and SIGTERM while a worker may be starting. It inherits that, until it is ready."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGTERM))
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def _main_module_hidden() -> Iterator[None]:
    """Keep a new worker from running the caller's script again, which need have no `__main__` guard."""
    with _main_module_lock:
        main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
        try:
            yield
        finally:
            sys.modules["__main__"] = main


def _start_worker() -> None:
    collect_garbage_seldom()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, (signal.SIGINT, signal.SIGTERM))
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    """End this worker when its parent ends, since a parent that is killed cannot stop it."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _on_cluster(address: str, work: Callable[[Batch], Result], batches: Iterator[Batch]) -> Iterator[Result]:
    """Yield results from Dask, which runs a batch again if its worker dies."""
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise SettingsError(_NO_DASK) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise SettingsError(_CLUSTER_FAILED.format(address=address, cause=error)) from None
    with client:
        threads = sum(client.nthreads().values())
        try:
            yield from _in_order(lambda batch: client.submit(work, batch, pure=False), batches, threads)
        except KilledWorker as error:
            raise SettingsError(_CLUSTER_FAILED.format(address=address, cause=error)) from None
