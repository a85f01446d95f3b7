"""Refuses updates and SERVICE before a query runs, here or in an external store."""

import re

import pyoxigraph as ox

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text
from marc2rdf.sparql.protocol import Request
from marc2rdf.sparql.syntax_errors import explain
from marc2rdf.stores.interface import Graph, Query, QueryResult
from marc2rdf.stores.standard_query import standard_query, with_tight_calls

READ_ONLY = Text(
    "This endpoint is read-only: it takes no updates.", "Este servicio es de solo lectura: no admite cambios."
)
_NO_SERVICE = Text(
    "SERVICE is not allowed: this endpoint answers from its own data only.",
    "No se permite SERVICE: este servicio responde solo con sus propios datos.",
)
_SERVICE = re.compile("(servi)c(e)", re.I)
_ESCAPED_LETTER = re.compile(r"\\(?:u|U0000)00([46][1-9A-Fa-f]|[57][0-9Aa])")
_NOT_KEYWORDS = re.compile(r"""<[^<>\s]*>|"[^"\n]*"|'[^'\n]*'|#.*|[?$:]\w+""")
_EXTENSION = re.compile(r"\b(DEFINE|bif|sql)\b", re.I)
_UPDATE = re.compile(r"\b(INSERT|DELETE|LOAD|CLEAR|DROP|CREATE|COPY|MOVE|ADD)\b", re.I)


def ask(graph: Graph, request: Request) -> QueryResult:
    """Run a query, unless it is an update or could reach anything but the catalogue's own graph."""
    if request.store.is_embedded:
        return _ask_locally(graph, request.query, request.prefixes)
    # An empty store here first finds syntax errors, and functions that are not SPARQL's own.
    try:
        _ask_locally(_empty_graph, request.query, request.prefixes)
    except QueryError:
        if _EXTENSION.search(_NOT_KEYWORDS.sub(" ", request.query)):
            standard_query(request.query, request.prefixes)  # It names what is refused.
        raise
    try:
        return graph(Query(request.query, request.prefixes, request.seconds + 1, request.max_bytes))
    except SyntaxError:
        raise _explained(request.query, request.prefixes) from None


def unescaped(query: str) -> str:
    """Return a query with its escaped letters spelt out, as a parser may read its keywords."""
    return _ESCAPED_LETTER.sub(lambda escape: chr(int(escape[1], 16)), query)


def _ask_locally(graph: Graph, text: str, prefixes: dict[str, str]) -> QueryResult:
    text = with_tight_calls(text)
    _refuse_service(text, prefixes)
    try:
        return graph(Query(text, prefixes))
    except SyntaxError:
        raise _explained(text, prefixes) from None


def _empty_graph(query: Query) -> QueryResult:
    return ox.Store().query(query.text, prefixes=query.prefixes)


def _refuse_service(query: str, prefixes: dict[str, str]) -> None:
    """Refuse SERVICE. The real parser decides, so that no spelling gets past a lexer of ours.

    With every "service" misspelt, a query still parses if the word was only in strings, names and comments.
    """
    plain = unescaped(query)
    if not _SERVICE.search(plain):
        return
    try:
        _parse_without_service(query, prefixes)
    except SyntaxError:
        if _SERVICE.search(_NOT_KEYWORDS.sub(" ", plain)):
            raise QueryError(_NO_SERVICE) from None
        raise _explained(query, prefixes) from None


def _parse_without_service(query: str, prefixes: dict[str, str]) -> None:
    ox.Store().query(_SERVICE.sub(r"\1q\2", unescaped(query)), prefixes=prefixes)


def _explained(query: str, prefixes: dict[str, str]) -> QueryError:
    """Return the error to show. An update never parses as a query; this only gives it a clearer message."""
    if _UPDATE.search(_NOT_KEYWORDS.sub(" ", query)):
        return QueryError(READ_ONLY)
    return QueryError(explain(query, prefixes, lambda text: _parse_without_service(text, prefixes)))
