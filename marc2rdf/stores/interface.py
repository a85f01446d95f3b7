"""What a catalogue asks of a store. A generation is the graph as one committed change left it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from pathlib import Path
from typing import ClassVar, NamedTuple, Protocol

import pyoxigraph as ox

from marc2rdf.errors import QueryError
from marc2rdf.i18n import Text

QueryResult = ox.QuerySolutions | ox.QueryBoolean | ox.QueryTriples | list[ox.Triple]
DAMAGED = Text(
    "Files of the graph are missing or damaged. The records are not affected: run `marc2rdf rebuild`.",
    "Faltan archivos del grafo o están dañados. Los registros siguen intactos: ejecute `marc2rdf rebuild`.",
)
REPLACED = Text("The graph was just replaced. Try again.", "El grafo acaba de cambiar. Vuelva a intentarlo.")
_TOO_LARGE = Text(
    "The result is over the limit of {size} MB. Use LIMIT, or download the data from /dumps.",
    "El resultado supera el límite de {size} MB. Use LIMIT o descargue los datos de /dumps.",
)


class Query(NamedTuple):
    """A SPARQL query. A store in another process also needs to know its limits."""

    text: str
    prefixes: dict[str, str]
    seconds: float = 600
    max_bytes: int = 1 << 30


Graph = Callable[[Query], QueryResult]


class GraphWriter(Protocol):
    """Takes the changes that make the next generation. No triple may be both added and removed."""

    def add(self, triples: bytes) -> None: ...

    def remove(self, triples: bytes) -> None: ...

    def close(self) -> None:
        """Say that there are no more changes. The store may go on working."""

    def finish(self) -> None:
        """Wait until the generation is whole and will outlast a crash, or raise a CatalogError."""

    def abandon(self) -> None:
        """Stop, and leave nothing of the generation behind."""


class GraphStore(Protocol):
    """A store. It is a plain value that says where the graph is, so it can go to a query worker."""

    # Whether the library runs it, and `push` fills it.
    is_external: ClassVar[bool]
    # Whether it runs in the process that asks it. Any other has a parser of its own.
    is_embedded: ClassVar[bool]

    def writer(self, generation: int, *, from_scratch: bool, records: int) -> GraphWriter:
        """Start a generation for so many changed records: an empty one, or a copy of the one before."""

    def opened(self, generation: int) -> AbstractContextManager[Graph]:
        """Open a generation for queries. No load removes it meanwhile."""

    def is_damaged(self, generation: int) -> bool:
        """Return whether a committed generation lacks any of its files. It is quick, and asks no server."""

    def copy(self, generation: int, catalog: Path) -> None:
        """Copy a generation into the folder of a backup, or raise a CatalogError if the copy is not sound."""

    def clean_up(self, generation: int) -> None:
        """Remove what crashes left, and the old generations that nobody reads."""


def too_large(max_bytes: int) -> QueryError:
    return QueryError(_TOO_LARGE.format(size=max_bytes // 1_000_000), 413)
