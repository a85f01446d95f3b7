"""Serves the site with waitress, and logs each request."""

import logging
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from flask import Response, request
from waitress.server import create_server

from marc2rdf.catalog.watching import watch_store
from marc2rdf.settings import Settings
from marc2rdf.sparql.pool import QueryPool
from marc2rdf.web import create_app
from marc2rdf.web.served_catalog import ServedCatalog
from marc2rdf.web.views.sparql import POOL, WAITING

# What waitress allows by default.
_CONNECTIONS = 100
_log = logging.getLogger("marc2rdf.requests")


class _Limited:
    """An application that works on so many requests at once. One that waits for a query does not count."""

    def __init__(self, app: WSGIApplication, requests: int) -> None:
        self._app = app
        self._working = threading.Semaphore(requests)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        environ[WAITING] = self._waiting
        with self._working:
            return self._app(environ, start_response)

    @contextmanager
    def _waiting(self) -> Iterator[None]:
        self._working.release()
        try:
            yield
        finally:
            self._working.acquire()


def serve(catalog: Path, settings: Settings, announce: Callable[[str], None]) -> None:
    """Serve the site until SIGINT or SIGTERM. `announce` gets the address once it is listening."""
    app = create_app(catalog)
    # Each query that runs or waits has a thread and a connection of its own, so none is taken from the pages.
    places = settings.query_workers + settings.query_queue
    app.extensions[POOL] = QueryPool(settings, places)
    app.after_request(_log_request)
    proxy: dict[str, Any] = {}
    if settings.trusted_proxy:
        headers = "x-forwarded-for x-forwarded-proto x-forwarded-host"
        proxy = {"trusted_proxy": settings.trusted_proxy, "trusted_proxy_headers": headers}
    limit = max(settings.check_max_bytes, 12 * settings.query_max_length) * 4
    server = create_server(
        _Limited(app, settings.threads),
        host=settings.host,
        port=settings.port,
        threads=settings.threads + places,
        connection_limit=_CONNECTIONS + places,
        # Waitress notices that a client has left only if it goes on reading from it.
        channel_request_lookahead=1,
        url_prefix=settings.url_prefix,
        max_request_body_size=limit,
        **proxy,
    )
    if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    host = f"[{settings.host}]" if ":" in settings.host else settings.host
    announce(f"http://{host}:{getattr(server, 'effective_port', settings.port)}{settings.url_prefix}/")
    threading.Thread(target=watch_store, args=(ServedCatalog(catalog),), daemon=True).start()
    server.run()


def _log_request(response: Response) -> Response:
    _log.info("%s %s %r %s", request.remote_addr, request.method, request.path, response.status_code)
    return response
