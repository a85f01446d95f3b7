"""What passes between the pool and its workers, and the formats of results."""

from datetime import datetime
from typing import Final, NamedTuple

from marc2rdf.i18n import Text
from marc2rdf.rdf.serializing import MEDIA_TYPES
from marc2rdf.stores.interface import GraphStore

TABLE_TYPES = {
    "json": "application/sparql-results+json",
    "xml": "application/sparql-results+xml",
    "csv": "text/csv",
    "tsv": "text/tab-separated-values",
}
GRAPH_TYPES = MEDIA_TYPES
# A worker sends this once the graph is open, before its Answer or Failure.
BEGUN: Final = None


class Request(NamedTuple):
    """A query for a worker, with the format for each form of result, since the form is not yet known."""

    query: str
    store: GraphStore
    generation: int
    # A catalogue that was made again or restored uses a generation's number again, but not its time.
    committed: datetime
    prefixes: dict[str, str]
    table_format: str
    graph_format: str
    seconds: float
    max_bytes: int


class Answer(NamedTuple):
    media_type: str
    body: bytes


class Failure(NamedTuple):
    """Why a query has no answer, with the HTTP status for that."""

    text: Text
    status: int
