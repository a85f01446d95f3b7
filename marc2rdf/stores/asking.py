"""Asks a store that runs as a server, and so has a parser of its own."""

import pyoxigraph as ox

from marc2rdf.stores.http_client import RefusedError, StoreClient
from marc2rdf.stores.interface import Query, QueryResult
from marc2rdf.stores.standard_query import standard_query, with_tight_calls
from marc2rdf.stores.virtuoso.refusals import NO_START, explained
from marc2rdf.stores.virtuoso.rewriting import rewritten

# No Virtuoso is set to cut a smaller graph than this.
_FEW_TRIPLES = 1000


def ask_server(client: StoreClient, graph: str, query: Query, *, is_virtuoso: bool) -> QueryResult:
    """Run a query on one graph of a server, unless it is more than standard SPARQL."""
    tokens = standard_query(query.text, query.prefixes)
    # An empty store here refuses the functions that are not SPARQL's own, and tells the form of the answer.
    form = ox.Store().query(with_tight_calls(" ".join(tokens)))
    variables = [each.value for each in form.variables] if isinstance(form, ox.QuerySolutions) else None

    def ask(*, with_starts: bool) -> QueryResult:
        text = rewritten(tokens, variables or [], is_virtuoso=is_virtuoso, with_starts=with_starts)
        is_graph = isinstance(form, ox.QueryTriples)
        return client.query(text, graph, is_graph=is_graph, max_bytes=query.max_bytes, variables=variables)

    try:
        try:
            result = ask(with_starts=False)
        except RefusedError as error:
            if NO_START not in error.explanation:
                raise
            result = ask(with_starts=True)
        if is_virtuoso and isinstance(result, list) and len(result) >= _FEW_TRIPLES:
            _refuse_if_cut(client, graph, len(result))
    except RefusedError as error:
        raise explained(error.explanation) or error from None
    return result


def _refuse_if_cut(client: StoreClient, graph: str, triples: int) -> None:
    """Virtuoso cuts a graph at its limit of rows without a word, but owns up for a table of that size."""
    client.query(f"SELECT ?none {{ ?s ?p ?o . ?t ?q ?r }} LIMIT {triples}", graph)
