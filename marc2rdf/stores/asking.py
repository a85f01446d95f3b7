"""Asks a store that runs as a server, and so has a parser of its own."""

import pyoxigraph as ox

from marc2rdf.stores.http_client import StoreClient
from marc2rdf.stores.interface import Query, QueryResult
from marc2rdf.stores.standard_query import standard_query


def ask_server(client: StoreClient, graph: str, query: Query) -> QueryResult:
    """Run a query on one graph of a server, unless it is more than standard SPARQL."""
    text = standard_query(query.text, query.prefixes)
    # An empty store here refuses the functions that are not SPARQL's own, and tells the form of the answer.
    is_graph = isinstance(ox.Store().query(text), ox.QueryTriples)
    return client.query(text, graph, is_graph=is_graph, max_bytes=query.max_bytes)
