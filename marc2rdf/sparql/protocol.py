"""What passes between the pool and its workers, and the formats of results."""

from typing import NamedTuple

from marc2rdf.errors import QueryError
from marc2rdf.language import Text
from marc2rdf.writers.rdf import MEDIA_TYPES

TABLE_TYPES = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
}
GRAPH_TYPES = MEDIA_TYPES


class Request(NamedTuple):
    """A format is chosen for either form of query. With an `endpoint`, its `graph` answers."""

    query: str
    graph_path: str
    endpoint: str
    graph: str
    prefixes: dict[str, str]
    table_format: str
    graph_format: str
    seconds: float
    max_bytes: int


class Answer(NamedTuple):
    media_type: str
    body: bytes


class QueryFailed(QueryError):
    """`status` is the HTTP status that says why."""

    def __init__(self, text: Text, status: int = 400) -> None:
        super().__init__(text)
        self.status = status
