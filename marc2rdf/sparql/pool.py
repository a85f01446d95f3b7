"""A bounded pool of query workers. One that overruns a limit is ended, and another takes its place."""

import signal
import subprocess
import sys
import threading
import weakref
from multiprocessing import Pipe

from marc2rdf.catalog import View
from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text, number
from marc2rdf.settings import Settings
from marc2rdf.sparql.protocol import Answer, Request
from marc2rdf.stores.interface import DAMAGED

_WAIT_FOR_A_WORKER = 2.0
_TOO_LONG = Text(
    "The query is over the limit of {limit} characters.",
    "La consulta supera el límite de {limit} caracteres.",
)
_BUSY = Text(
    "Every query worker is busy. Try again shortly.", "Hay demasiadas consultas en curso. Reintente en breve."
)
_TOO_SLOW = Text(
    "The query was ended at the time limit of {seconds:g} seconds. Narrow it, or download "
    "the data from /dumps.",
    "La consulta se interrumpió al llegar al tiempo límite de {seconds:g} segundos. "
    "Acótela o descargue los datos de /dumps.",
)
_OUT_OF_MEMORY = Text(
    "The query was ended at the memory limit of {size} MB. Narrow it, or download the data from /dumps.",
    "La consulta se interrumpió al llegar al límite de memoria de {size} MB. Acótela o "
    "descargue los datos de /dumps.",
)
_CRASHED = Text(
    "The query crashed its worker, as one that is nested too deeply does. Simplify it.",
    "La consulta hizo caer su proceso, como ocurre si está demasiado anidada. Simplifíquela.",
)


class _Worker:
    """A process that runs queries, and the connection to it."""

    def __init__(self, megabytes: int) -> None:
        self.connection, theirs = Pipe()
        # A new interpreter, not multiprocessing, which would import the caller's main module again.
        command = [sys.executable, "-P", "-m", "marc2rdf.sparql.worker", str(theirs.fileno()), str(megabytes)]
        with theirs:
            quiet = subprocess.DEVNULL
            self.process = subprocess.Popen(
                command, pass_fds=[theirs.fileno()], stdin=quiet, stdout=quiet, stderr=quiet
            )
        self.end = weakref.finalize(self, _end, self.process)


def _end(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()


class QueryPool:
    """The workers of one server, started as they are needed."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._idle: list[_Worker] = []
        self._running = threading.Semaphore(settings.query_workers)
        # Queries that run or wait never take more than half of the server's threads, so pages stay quick.
        self._admitted = threading.Semaphore(max(settings.threads // 2, settings.query_workers))

    def run(self, view: View, query: str, table_format: str, graph_format: str) -> Answer:
        """Return the answer to a query, or raise a QueryError if it is refused or overruns a limit."""
        settings = self._settings
        if len(query) > settings.query_max_length:
            raise QueryError(_TOO_LONG.format(limit=number(settings.query_max_length)), 413)
        request = Request(
            query=query,
            store=view.store,
            generation=view.generation,
            committed=view.modified,
            prefixes=view.iris.prefixes(),
            table_format=table_format,
            graph_format=graph_format,
            seconds=settings.query_timeout,
            max_bytes=settings.query_max_result_mb * 1_000_000,
        )
        if not (view.store.is_external or view.has_graph) and view.rebuild_notice:
            raise QueryError(view.rebuild_notice, 503)
        if view.graph_is_damaged():
            raise QueryError(DAMAGED, 503)
        if not self._admitted.acquire(blocking=False):
            raise QueryError(_BUSY, 503)
        try:
            if not self._running.acquire(timeout=_WAIT_FOR_A_WORKER):
                raise QueryError(_BUSY, 503)
            try:
                return self._ask(request)
            finally:
                self._running.release()
        finally:
            self._admitted.release()

    def _ask(self, request: Request) -> Answer:
        worker = self._worker()
        try:
            worker.connection.send(request)
            if not worker.connection.poll(request.seconds):
                worker.end()
                raise QueryError(_TOO_SLOW.format(seconds=request.seconds), 504)
            reply = worker.connection.recv()
        except (EOFError, OSError):
            is_out_of_memory = worker.process.wait() in (-signal.SIGABRT, -signal.SIGKILL)
            raise QueryError(
                _OUT_OF_MEMORY.format(size=self._settings.query_memory_mb) if is_out_of_memory else _CRASHED
            ) from None
        self._idle.append(worker)
        if isinstance(reply, Answer):
            return reply
        raise QueryError(*reply)

    def _worker(self) -> _Worker:
        """Return an idle worker that is still alive, or else a new one."""
        try:
            while (worker := self._idle.pop()).process.poll() is not None:
                continue
        except IndexError:
            return _Worker(self._settings.query_memory_mb)
        return worker
