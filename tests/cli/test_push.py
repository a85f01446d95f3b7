"""`push`, from the command line. tests/sparql/test_external_store.py pushes to real stores."""

import pytest
from mock_store import mock_store


@pytest.fixture
def store():
    with mock_store() as store:
        yield store


def has(store, text):
    return bool(store.data.query(f"ASK {{ GRAPH <urn:ours> {{ ?s ?p '{text}' }} }}"))


def test_it_sends_the_public_graph_and_then_only_changes(cli, own_catalog, store):
    command = ("push", "--catalog", own_catalog, "--endpoint", store.address, "--graph", "urn:ours")
    first = cli(*command)
    assert (first.exit_code, first.stdout) == (0, "") and "The store is in step" in first.stderr
    assert has(store, "Libro 2") and not has(store, "SECRET") and not has(store, "Libro 4")

    store.updates.clear()
    assert ": 0 triples sent, 0 subjects" in cli(*command).stderr and store.updates == []

    cli("delete", 2, "--catalog", own_catalog)
    assert cli(*command).exit_code == 0
    assert has(store, "Libro 3") and not has(store, "Libro 2")


def test_a_store_that_wants_a_password_is_explained(cli, own_catalog, store):
    store.status = 403
    result = cli("push", "--catalog", own_catalog, "--endpoint", store.address, "--graph", "urn:ours")
    assert result.exit_code == 2 and "403" in result.stderr and "MARC2RDF_STORE_PASSWORD" in result.stderr


def test_it_sends_nothing_without_a_graph(cli, own_catalog, store):
    result = cli("push", "--catalog", own_catalog, "--endpoint", store.address)
    assert result.exit_code == 2 and "--endpoint and --graph" in result.stderr
    assert store.queries == store.updates == []


def test_no_catalogue(refuses_a_missing_catalog, store):
    refuses_a_missing_catalog("push", "--endpoint", store.address, "--graph", "urn:ours")
