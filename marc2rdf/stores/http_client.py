"""Talks to a SPARQL 1.1 store over HTTP."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPException, HTTPResponse
from typing import NamedTuple
from urllib import request
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit

import pyoxigraph as ox

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text
from marc2rdf.stores.interface import QueryResult, too_large
from marc2rdf.stores.virtuoso import answers

USER, PASSWORD, TOKEN = (f"MARC2RDF_STORE_{name}" for name in ("USER", "PASSWORD", "TOKEN"))
# Virtuoso says only in these that it cut a result short.
_CUT_HEADERS = ("X-SPARQL-MaxRows", "X-SQL-State")
_NO_ADDRESS = Text(
    "The store's address must be http or https, with no credentials in it: set {user} and {password}.",
    "La dirección del almacén debe ser http o https, sin credenciales: defina {user} y {password}.",
).format(user=USER, password=PASSWORD)
_UNREACHABLE = Text("The store gave no answer: {cause}", "El almacén no respondió: {cause}")
_REFUSED = Text("The store answered {status}: {cause}", "El almacén respondió {status}: {cause}")
_CREDENTIALS = Text(f"check {USER} and {PASSWORD}.", f"revise {USER} y {PASSWORD}.")
CUT = Text(
    "The store cut the result short, at its own limit of rows or time. Use LIMIT, or download from /dumps.",
    "El almacén recortó el resultado, por su propio límite de filas o de tiempo. Use LIMIT o vaya a /dumps.",
)


class RefusedError(QueryError):
    """An error that the store answered with. `explanation` is how its own words begin."""

    def __init__(self, code: int, explanation: Text | str) -> None:
        super().__init__(_REFUSED.format(status=code, cause=explanation), 400 if code == 400 else 502)
        self.explanation = str(explanation)


class Credentials(NamedTuple):
    user: str = ""
    password: str = ""
    token: str = ""


class StoreClient:
    """A client of one endpoint. It follows no redirect, so credentials go only to the address given."""

    def __init__(self, endpoint: str, seconds: float, credentials: Credentials | None = None) -> None:
        """With no `credentials`, it uses those in the environment."""
        parts = urlsplit(endpoint)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.username is not None:
            raise QueryError(_NO_ADDRESS, 502)
        self.endpoint, self._seconds = endpoint, seconds
        # Whether the last answer said that it came from one.
        self.is_virtuoso = False
        self._credentials = credentials or Credentials(
            *(os.environ.get(name, "") for name in (USER, PASSWORD, TOKEN))
        )

    def update(self, update: str) -> None:
        with self._post(update.encode(), {"Content-Type": "application/sparql-update"}) as response:
            response.read()

    def query(
        self,
        query: str,
        graph: str,
        *,
        is_graph: bool = False,
        max_bytes: int = 1 << 30,
        variables: list[str] | None = None,
    ) -> QueryResult:
        """Run a query, with the protocol's parameters pinning the dataset to one graph.

        A table gets its `variables`, in their order, whatever the store calls them.
        """
        form = urlencode({"query": query, "default-graph-uri": graph, "named-graph-uri": graph})
        accept = "application/n-triples, text/turtle;q=0.9" if is_graph else "application/sparql-results+json"
        with self._post(form.encode(), {"Accept": accept}) as response:
            if response.status == 206 or any(name in response.headers for name in _CUT_HEADERS):
                raise QueryError(CUT, 413)
            if len(body := response.read(max_bytes + 1)) > max_bytes:
                raise too_large(max_bytes)
            if response.length:
                raise HTTPException(CUT.en)
            has_made_iris = "IRI(" in query or "URI(" in query
            if is_graph:
                quads = ox.parse(body, ox.RdfFormat.TURTLE, lenient=True)
                return answers.mended_triples((quad.triple for quad in quads), has_made_iris=has_made_iris)
            return answers.mended_table(body, variables, has_made_iris=has_made_iris)

    @contextmanager
    def _post(self, body: bytes, headers: dict[str, str]) -> Iterator[HTTPResponse]:
        if token := self._credentials.token:
            headers["Authorization"] = f"Bearer {token}"
        try:
            with self._opener().open(
                request.Request(self.endpoint, body, headers), None, self._seconds
            ) as response:
                self.is_virtuoso = response.headers.get("Server", "").startswith("Virtuoso")
                yield response
        except HTTPError as error:
            self.is_virtuoso = error.headers.get("Server", "").startswith("Virtuoso")
            explanation = " ".join(error.read(300).decode(errors="replace").split()) if error.fp else ""
            cause = _CREDENTIALS if error.code in (401, 403) else explanation or error.reason
            raise RefusedError(error.code, cause) from None
        except (OSError, HTTPException, SyntaxError, ValueError) as error:
            raise QueryError(_UNREACHABLE.format(cause=getattr(error, "reason", error)), 502) from None

    def _opener(self) -> request.OpenerDirector:
        handlers: list[request.BaseHandler] = [
            request.HTTPHandler(),
            request.HTTPSHandler(),
            request.HTTPErrorProcessor(),
            request.HTTPDefaultErrorHandler(),
        ]
        if user := self._credentials.user:
            passwords = request.HTTPPasswordMgrWithDefaultRealm()
            passwords.add_password(None, self.endpoint, user, self._credentials.password)
            handlers += [request.HTTPDigestAuthHandler(passwords), request.HTTPBasicAuthHandler(passwords)]
        opener = request.OpenerDirector()
        for handler in handlers:
            opener.add_handler(handler)
        return opener
