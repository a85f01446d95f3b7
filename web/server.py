"""Serves the site with waitress, and logs each request."""

import logging
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from flask import Response, request
from waitress.server import create_server

from marc2rdf.catalog.watching import watch_store
from marc2rdf.settings import Settings
from marc2rdf.sparql.pool import QueryPool
from marc2rdf.web import create_app
from marc2rdf.web.served_catalog import ServedCatalog
from marc2rdf.web.views.sparql import POOL

_log = logging.getLogger("marc2rdf.requests")


def serve(catalog: Path, settings: Settings, announce: Callable[[str], None]) -> None:
    """Serve the site until SIGINT or SIGTERM. `announce` gets the address once it is listening."""
    app = create_app(catalog)
    app.extensions[POOL] = QueryPool(settings)
    app.after_request(_log_request)
    proxy: dict[str, Any] = {}
    if settings.trusted_proxy:
        headers = "x-forwarded-for x-forwarded-proto x-forwarded-host"
        proxy = {"trusted_proxy": settings.trusted_proxy, "trusted_proxy_headers": headers}
    limit = max(settings.check_max_bytes, 12 * settings.query_max_length) * 4
    server = create_server(
        app,
        host=settings.host,
        port=settings.port,
        threads=settings.threads,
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
