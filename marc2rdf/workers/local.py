"""Hands batches to worker processes on this machine."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from typing import Any

from marc2rdf.errors import Marc2RdfError
from marc2rdf.language import Text
from marc2rdf.workers import tune_memory

_WORKER_LOST = Text(
    "A worker process ended unexpectedly, perhaps for lack of memory. Try again with fewer --jobs.",
    "Un proceso de trabajo terminó de forma inesperada, quizá por falta de memoria. Pruebe con menos --jobs.",
)

_work: Callable[[Any], Any]


@contextmanager
def local_submitter(jobs: int, work: Callable[[Any], Any]) -> Iterator[Callable[[Any], Any]]:
    """A function that submits one batch."""
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker, (work,))
    try:
        yield lambda batch: pool.submit(_run, batch)
    except BrokenProcessPool:
        raise Marc2RdfError(_WORKER_LOST) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(work: Callable[[Any], Any]) -> None:
    global _work
    _work = work
    tune_memory()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers, so they watch it."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(batch: object) -> object:
    return _work(batch)
