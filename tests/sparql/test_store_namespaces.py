"""A query that names anything of Virtuoso's own never reaches the external store."""

import pytest
from mock_store import mock_store
from records import book, file

from marc2rdf import Catalog
from marc2rdf.web import create_app

# A function would be refused in any namespace, so these have the name as a term of a pattern.
QUERIES = [
    "SELECT * { ?s <http://www.openlinksw.com/schemas/virtrdf#item> ?o }",
    "SELECT * { ?s <http://www.OpenLinkSW.com/schemas/virtrdf#item> ?o }",
    "PREFIX v: <http://www.openlinksw.com/schemas/virtrdf#> SELECT * { ?s v:item ?o }",
    "BASE <http://www.openlinksw.com/schemas/> SELECT * { ?s <virtrdf#item> ?o }",
    "SELECT * { ?s <bif:contains> 'agua' }",
]


@pytest.fixture(scope="module")
def store():
    with mock_store() as store:
        yield store


@pytest.fixture(scope="module")
def client(store, tmp_path_factory):
    folder = tmp_path_factory.mktemp("external")
    (folder / "marc2rdf.toml").write_text(f'endpoint = "{store.address}"\ngraph = "urn:ours"\n')
    Catalog(folder).load(file(book(1)))
    return create_app(folder).test_client()


@pytest.mark.parametrize("query", QUERIES)
def test_the_stores_own_names_are_refused_without_asking_it(client, store, query):
    store.queries.clear()
    answer = client.get("/sparql", query_string={"query": query, "lang": "en"})
    assert store.queries == []
    assert answer.status_code == 400 and "only standard SPARQL" in answer.text


def test_the_same_query_in_another_namespace_reaches_the_store(client, store):
    store.queries.clear()
    query = "SELECT * { ?s <http://example.org/schemas/virtrdf#item> ?o }"
    assert client.get("/sparql", query_string={"query": query}).status_code == 200
    assert len(store.queries) == 1 and "example.org" in store.queries[0]
