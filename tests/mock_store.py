"""A stand-in for an external SPARQL store, on loopback, that keeps what it is asked."""

import threading
from contextlib import contextmanager
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs

import pyoxigraph as ox


@dataclass
class MockStore:
    """While `status` is not 200, it answers every request with that status."""

    address: str = ""
    status: int = 200
    queries: list[str] = field(default_factory=list)
    updates: list[str] = field(default_factory=list)
    data: ox.Store = field(default_factory=ox.Store)

    def answer(self, content_type, body):
        if content_type.startswith("application/sparql-update"):
            self.updates.append(body)
            self.data.update(body)
            return b""
        self.queries.append(query := parse_qs(body)["query"][0])
        result = self.data.query(query, use_default_graph_as_union=True)
        return result.serialize(format=ox.QueryResultsFormat.JSON)


@contextmanager
def mock_store():
    store = MockStore()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"])).decode()
            answer = store.answer(self.headers["Content-Type"], body) if store.status == 200 else b""
            self.send_response(store.status)
            self.send_header("Content-Type", "application/sparql-results+json")
            self.send_header("Content-Length", str(len(answer)))
            self.end_headers()
            self.wfile.write(answer)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        store.address = f"http://127.0.0.1:{server.server_port}/sparql"
        thread = threading.Thread(target=server.serve_forever, args=(0.02,))
        thread.start()
        try:
            yield store
        finally:
            server.shutdown()
            thread.join()
