"""VoID's counts are the graph's, or are absent."""

import socket
from collections import Counter

import pytest
from rdflib import RDF, RDFS, VOID, Graph
from records import book, file

from marc2rdf import Catalog
from marc2rdf.web import create_app


def described(client):
    graph = Graph().parse(data=client.get("/.well-known/void.nt").data, format="nt")
    classes, properties = (
        {
            str(graph.value(each, VOID[kind])): int(graph.value(each, VOID[measure]))
            for each in graph.objects(None, VOID[f"{kind}Partition"])
        }
        for kind, measure in (("class", "entities"), ("property", "triples"))
    )
    return classes, properties, (None, RDFS.comment, None) in graph


def counted(catalog):
    triples = [(p.value, o.value) for _, p, o in catalog.query("SELECT ?s ?p ?o { ?s ?p ?o }")]
    return Counter(o for p, o in triples if p == str(RDF.type)), Counter(p for p, _ in triples)


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    monkeypatch.setattr("marc2rdf.catalog.load.steps.reference_triples", lambda _: b"")
    return Catalog(tmp_path)


def test_the_counts_are_the_graphs(sample_site, visitor):
    assert described(visitor) == (*counted(sample_site.extensions["marc2rdf"]), False)


def test_after_a_change_only_true_counts_are_given_until_the_next_dump(catalog):
    catalog.load(file(book(1)))
    catalog.dump()
    catalog.load(file(book(2, "260 ## $a Salta : $b Sur, $c 1948", "830 #0 $a Breviarios")))
    client = create_app(catalog.path).test_client()
    classes, properties, says_so = described(client)
    assert len(classes) == 4 and classes.items() <= counted(catalog)[0].items()
    assert says_so and not properties
    catalog.dump()
    assert described(client) == (*counted(catalog), False)


def test_an_external_store_that_is_behind_is_not_counted(catalog, cli):
    with socket.create_server(("127.0.0.1", 0)) as mock:
        settings = f'endpoint = "http://127.0.0.1:{mock.getsockname()[1]}/"\ngraph = "http://example.org/g"'
        (catalog.path / "marc2rdf.toml").write_text(settings)
        catalog.load(file(book(1)))
        done = cli("dump", "--catalog", catalog.path, "--jobs", 1)
    assert done.exit_code == 0 and "`marc2rdf push` before" in done.stderr
