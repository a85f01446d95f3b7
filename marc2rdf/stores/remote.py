"""A store that the library runs itself. A load sends it nothing: `push` keeps it in step."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from marc2rdf.stores.asking import ask_server
from marc2rdf.stores.http_client import StoreClient
from marc2rdf.stores.interface import Graph, GraphWriter, Query, QueryResult


@dataclass(frozen=True)
class RemoteStore:
    """One graph at a SPARQL endpoint. It has only the generation that was last pushed."""

    is_external: ClassVar[bool] = True
    is_embedded: ClassVar[bool] = False
    endpoint: str
    graph: str

    def writer(self, generation: int, *, from_scratch: bool, records: int) -> GraphWriter:
        return _Discarding()

    @contextmanager
    def opened(self, generation: int) -> Iterator[Graph]:
        yield self._ask

    def is_damaged(self, generation: int) -> bool:
        return False

    def copy(self, generation: int, catalog: Path) -> None:
        """Copy nothing: `push` fills a store again from the records."""

    def clean_up(self, generation: int) -> None:
        """Remove nothing: the store keeps no old generations."""

    def _ask(self, query: Query) -> QueryResult:
        return ask_server(StoreClient(self.endpoint, query.seconds), self.graph, query)


class _Discarding:
    """The writer for a store that gets its changes later."""

    def add(self, triples: bytes) -> None:
        pass

    def remove(self, triples: bytes) -> None:
        pass

    def close(self) -> None:
        pass

    def finish(self) -> None:
        pass

    def abandon(self) -> None:
        pass
