"""Hands batches to worker processes on this machine."""

import gc
import multiprocessing
import os
import re
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from typing import Any

from marc2rdf.errors import Marc2RdfError
from marc2rdf.language import Text
from marc2rdf.workers import Submit
from marc2rdf.workers.trays import Parcel, Tray, new_trays, put, take
from marc2rdf.workers.tuning import tune_process

_LARGEST_FORK_KB = 100_000
_WORKER_LOST = Text(
    "A worker process ended unexpectedly, perhaps for lack of memory. Try again with fewer --jobs.",
    "Un proceso de trabajo terminó de forma inesperada, quizá por falta de memoria. Pruebe con menos --jobs.",
)

_work: Callable[[Any], Any]
_trays: dict[int, Tray]


@contextmanager
def local_submitter(jobs: int, in_flight: int, work: Callable[[Any], Any]) -> Iterator[Submit]:
    """A result must be taken before `in_flight` more batches are submitted, since their trays go round."""
    trays, places = dict(enumerate(new_trays(in_flight))), cycle(range(in_flight))
    context = multiprocessing.get_context(_start_method())
    pool = ProcessPoolExecutor(jobs, context, _start_worker, (work, trays))

    def submit(batch: object) -> Callable[[], Any]:
        tray = trays.get(place := next(places))
        future = pool.submit(_run, put(batch, tray), place)
        return lambda: take(future.result(), tray)

    try:
        yield submit
    except BrokenProcessPool:
        raise Marc2RdfError(_WORKER_LOST) from None
    finally:
        pool.shutdown(cancel_futures=True)
        for tray in trays.values():
            tray.close()


def _start_method() -> str:
    """A fork has its modules already. It is safe only with no other thread, and cheap only while small."""
    try:
        status = Path("/proc/self/status").read_bytes()
    except OSError:
        return "spawn"
    facts = dict(re.findall(rb"^(Threads|VmRSS):\s*([0-9]+)", status, re.MULTILINE))
    is_small = int(facts.get(b"VmRSS", _LARGEST_FORK_KB)) < _LARGEST_FORK_KB
    return "fork" if facts.get(b"Threads") == b"1" and is_small else "spawn"


def _start_worker(work: Callable[[Any], Any], trays: dict[int, Tray]) -> None:
    global _work, _trays
    _work, _trays = work, trays
    gc.freeze()  # What a fork inherits is its parent's to close.
    tune_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so they watch it."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(batch: Parcel, place: int) -> Parcel:
    tray = _trays.get(place)
    return put(_work(take(batch, tray)), tray)
