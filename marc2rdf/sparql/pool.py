"""A bounded pool of query workers. One that overruns a limit, or whose client leaves, is ended."""

import signal
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field

from marc2rdf.catalog import View
from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text, number
from marc2rdf.settings import Settings
from marc2rdf.sparql.cache import ResultCache, cache_key
from marc2rdf.sparql.forking import Worker
from marc2rdf.sparql.protocol import BEGUN, Answer, Failure, Request
from marc2rdf.sparql.scheduler import Scheduler, State, Ticket, client_of
from marc2rdf.stores.interface import DAMAGED

_POLL_SECONDS = 0.1
# A large Virtuoso may have to start, or to apply a change. That is not the query's time.
_MOST_SECONDS_TO_OPEN = 60
_TOO_LONG = Text(
    "The query is over the limit of {limit} characters.",
    "La consulta supera el límite de {limit} caracteres.",
)
_BUSY = Failure(
    Text(
        "Every query worker is busy. Try again shortly.",
        "Hay demasiadas consultas en curso. Reintente en breve.",
    ),
    503,
)
_NOT_READY = Failure(
    Text(
        "The store is starting, or applying a change. Try again shortly.",
        "El almacén se está iniciando o aplica un cambio. Reintente en breve.",
    ),
    503,
)
_DISPLACED = Failure(
    Text(
        "The endpoint is busy, and this slow query gave way to others. Try again shortly, or narrow it.",
        "El servicio está ocupado y esta consulta lenta cedió su lugar. Reintente en breve o acótela.",
    ),
    503,
)
# Only the log sees it. The status is the one that nginx logs for the same.
_LEFT = Failure(Text("The client left.", "El cliente se desconectó."), 499)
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


@dataclass
class _SharedRun:
    """A run, and the equal requests that wait for its outcome."""

    followers: int = 0
    outcome: Answer | Failure = _BUSY
    is_over: threading.Event = field(default_factory=threading.Event)


class QueryPool:
    """The workers of one server, started as they are needed."""

    def __init__(self, settings: Settings, places: int = 0) -> None:
        """`places` is how many requests may run or wait: by default, those of half the server's threads."""
        self._settings = settings
        self._idle: list[Worker] = []
        workers = settings.query_workers
        self._scheduler = Scheduler(workers, places or max(settings.threads // 2, workers))
        self._cache = ResultCache(settings.query_cache_mb * 1_000_000)
        self._shared: dict[bytes, _SharedRun] = {}
        self._sharing = threading.Lock()

    def run(
        self,
        view: View,
        query: str,
        table_format: str,
        graph_format: str,
        address: str = "",
        has_left: Callable[[], bool] = lambda: False,
    ) -> Answer:
        """Return the answer to a query, or raise a QueryError if it is refused or overruns a limit.

        `address` is the client's, and `has_left` tells whether it has stopped waiting.
        """
        request = self._request(view, query, table_format, graph_format)
        key = cache_key(request)
        if not (outcome := key and self._cache.get(key)):
            ticket = self._scheduler.admit(client_of(address))
            try:
                outcome = (
                    self._share(key, request, ticket, has_left)
                    if key
                    else self._run(request, ticket, has_left)
                )
            finally:
                self._scheduler.leave(ticket)
        if isinstance(outcome, Failure):
            raise QueryError(*outcome)
        return outcome

    def _request(self, view: View, query: str, table_format: str, graph_format: str) -> Request:
        settings = self._settings
        if len(query) > settings.query_max_length:
            raise QueryError(_TOO_LONG.format(limit=number(settings.query_max_length)), 413)
        if not (view.store.is_external or view.has_graph) and view.rebuild_notice:
            raise QueryError(view.rebuild_notice, 503)
        if view.graph_is_damaged():
            raise QueryError(DAMAGED, 503)
        return Request(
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

    def _share(
        self, key: bytes, request: Request, ticket: Ticket, has_left: Callable[[], bool]
    ) -> Answer | Failure:
        """Wait for the outcome of an equal request that is under way, or else run this one for all."""
        while ticket.state is not State.REFUSED:
            with self._sharing:
                if kept := self._cache.get(key):
                    return kept
                is_first = key not in self._shared
                run = self._shared.setdefault(key, _SharedRun())
            if is_first:
                return self._lead(key, run, request, ticket, has_left)
            self._follow(run, ticket, has_left)
            if has_left():
                return _LEFT
            # What befell the other client, and not the query, is no answer for this one.
            if run.outcome not in (_BUSY, _LEFT):
                return run.outcome
        return _BUSY

    def _lead(
        self, key: bytes, run: _SharedRun, request: Request, ticket: Ticket, has_left: Callable[[], bool]
    ) -> Answer | Failure:
        """Run a query for as long as anybody waits for it."""
        try:
            run.outcome = self._run(request, ticket, lambda: has_left() and not run.followers)
            self._cache.keep(key, run.outcome)
            return run.outcome
        finally:
            with self._sharing:
                del self._shared[key]
            run.is_over.set()

    def _follow(self, run: _SharedRun, ticket: Ticket, has_left: Callable[[], bool]) -> None:
        with self._sharing:
            run.followers += 1
        while not (run.is_over.wait(_POLL_SECONDS) or has_left() or ticket.state is State.REFUSED):
            continue
        with self._sharing:
            run.followers -= 1

    def _run(self, request: Request, ticket: Ticket, has_left: Callable[[], bool]) -> Answer | Failure:
        """Run a query in its turn, and once more if it is displaced."""
        for _ in range(2):
            self._scheduler.ask_for_worker(ticket)
            while not (ticket.woken.wait(_POLL_SECONDS) or has_left()):
                self._scheduler.review()
            if has_left():
                return _LEFT
            if ticket.state is State.REFUSED:
                return _DISPLACED if ticket.was_displaced else _BUSY
            try:
                worker = self._worker()
                outcome = self._ask(worker, request, ticket, has_left)
                self._idle.append(worker)
            finally:
                self._scheduler.return_worker(ticket)
            if outcome is not _DISPLACED:
                break
        return outcome

    def _ask(
        self, worker: Worker, request: Request, ticket: Ticket, has_left: Callable[[], bool]
    ) -> Answer | Failure:
        deadline, too_late = time.monotonic() + _MOST_SECONDS_TO_OPEN, _NOT_READY
        failure = None
        try:
            connection = worker.connection()
            connection.send(request)
            while not failure:
                if connection.poll(min(_POLL_SECONDS, max(deadline - time.monotonic(), 0))):
                    reply: Answer | Failure | None = connection.recv()
                    if reply is not BEGUN:
                        return reply
                    self._scheduler.begin(ticket)
                    deadline = time.monotonic() + request.seconds
                    too_late = Failure(_TOO_SLOW.format(seconds=request.seconds), 504)
                elif time.monotonic() >= deadline:
                    failure = too_late
                elif has_left():
                    failure = _LEFT
                elif ticket.state is State.DISPLACED:
                    failure = _DISPLACED
        except (EOFError, OSError):
            if worker.kill() in (-signal.SIGABRT, -signal.SIGKILL):
                return Failure(_OUT_OF_MEMORY.format(size=self._settings.query_memory_mb), 400)
            return Failure(_CRASHED, 400)
        worker.kill()
        return failure

    def _worker(self) -> Worker:
        """Return an idle worker that is still alive, or else a new one."""
        try:
            while not (worker := self._idle.pop()).is_alive():
                continue
        except IndexError:
            return Worker(self._settings.query_memory_mb)
        return worker
