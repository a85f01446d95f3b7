"""A store that the library runs itself. A load sends it nothing: `push` keeps it in step."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from marc2rdf.errors import QueryError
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
        yield _RemoteGraph(self.endpoint, self.graph).ask

    def is_damaged(self, generation: int) -> bool:
        return False

    def copy(self, generation: int, catalog: Path) -> None:
        """Copy nothing: `push` fills a store again from the records."""

    def clean_up(self, generation: int) -> None:
        """Remove nothing: the store keeps no old generations."""


@dataclass
class _RemoteGraph:
    """Learns from an answer that the store is a Virtuoso, and from then on asks it as one."""

    endpoint: str
    graph: str
    is_virtuoso: bool = False

    def ask(self, query: Query) -> QueryResult:
        client = StoreClient(self.endpoint, query.seconds)
        if not self.is_virtuoso:
            try:
                result = ask_server(client, self.graph, query, is_virtuoso=False)
                if not client.is_virtuoso:
                    return result
            except QueryError:
                if not client.is_virtuoso:
                    raise
            self.is_virtuoso = True
        return ask_server(client, self.graph, query, is_virtuoso=True)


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
