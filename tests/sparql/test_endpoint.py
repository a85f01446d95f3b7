"""The endpoint of a real server on loopback."""

import re
import socket
import subprocess
import time
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import Request, urlopen

import pytest
import SPARQLWrapper
from rdflib import Graph
from rdflib.plugins.stores.sparqlstore import SPARQLStore

from marc2rdf import Catalog, sample
from marc2rdf.sparql.examples import EXAMPLES

ONE_TRIPLE = "CONSTRUCT { ?s a bf:Work } { ?s a bf:Work } LIMIT 1"


@pytest.fixture(scope="module")
def endpoint(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalog")
    (folder / "marc2rdf.toml").write_text("query-max-result-mb = 1")
    Catalog(folder).load(*sample.paths())
    log = folder / "log"
    command = ["marc2rdf", "serve", "--catalog", folder, "--port", "0", "--query-timeout", "4"]
    with log.open("w") as output, subprocess.Popen(command, stderr=output) as server:
        while not (address := re.search(r"http://\S+", log.read_text())):
            assert server.poll() is None, log.read_text()
            time.sleep(0.1)
        yield address[0] + "sparql"
        server.terminate()
    assert server.returncode == 0


def ask(endpoint, query):
    try:
        response = urlopen(endpoint + "?lang=en", urlencode({"query": query}).encode())
    except HTTPError as error:
        response = error
    with response:
        return response.status, response.read().decode()


def converted(endpoint, query, form):
    client = SPARQLWrapper.SPARQLWrapper(endpoint, returnFormat=form)
    client.setQuery(query)
    return client.query().convert()


def test_sparqlwrapper_counts_works_by_language(endpoint):
    query = "SELECT ?l (COUNT(*) AS ?n) { ?w a bf:Work ; bf:language ?l } GROUP BY ?l"
    rows = converted(endpoint, query, "json")["results"]["bindings"]
    # Hopscotch, and One hundred years of solitude.
    assert {row["l"]["value"][-3:]: row["n"]["value"] for row in rows}["eng"] == "2"


def test_sparqlwrapper_converts_every_format(endpoint):
    select = "SELECT ?n { BIND(7 AS ?n) }"
    assert converted(endpoint, select, "xml").getElementsByTagName("literal")[0].firstChild.data == "7"
    assert converted(endpoint, select, "csv") == b"n\r\n7\r\n"
    assert converted(endpoint, select, "tsv") == b"?n\n7\n"
    for form in ("xml", "rdf+xml", "json-ld"):
        assert len(converted(endpoint, ONE_TRIPLE, form)) == 1
    for form in ("turtle", "n3"):
        assert len(Graph().parse(data=converted(endpoint, ONE_TRIPLE, form), format="turtle")) == 1


def test_rdflib_and_a_direct_post(endpoint):
    assert SPARQLStore(endpoint).query("ASK { ?s a bf:Work }").askAnswer
    direct = Request(endpoint, b"ASK {} #" + b"x" * 10_000, {"Content-Type": "application/sparql-query"})
    assert b"true" in urlopen(direct).read()


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title.en)
def test_each_example_gives_rows(endpoint, example):
    assert converted(endpoint, example.query, "json")["results"]["bindings"]


@pytest.mark.parametrize(
    "form",
    [
        "SERVICE <{}>",
        "sErViCe#\n<{}>",
        "\\u0053ERVICE <{}>",
        "FILTER(1<2)SERVICE<{}>",
        "?a ?b 1SERVICE SILENT <{}>",
    ],
)
def test_service_is_refused_before_it_runs(endpoint, form):
    with socket.create_server(("127.0.0.1", 0)) as mock:
        clause = form.format(f"http://127.0.0.1:{mock.getsockname()[1]}/")
        assert ask(endpoint, f"SELECT * {{ {clause} {{ ?s ?p ?o }} }}")[0] == 400
        mock.setblocking(False)
        with pytest.raises(BlockingIOError):
            mock.accept()


def test_the_word_service_is_fine_elsewhere(endpoint):
    assert ask(endpoint, 'ASK { ?service <urn:service> "SERVICE <x>" } # SERVICE')[0] == 200


@pytest.mark.parametrize(
    ("query", "status", "words"),
    [
        ("SELECT *\n{ ?s ?p }", 400, "line 2"),
        ("INSERT DATA { <urn:a> <urn:b> 1 }", 400, "read-only"),
        ("SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }", 504, "/dumps"),
        ("SELECT * { ?s ?p ?o }", 413, "1 MB"),
        ("ASK " + "{" * 40_000 + "}" * 40_000, 400, "nested"),
        ("ASK {} #" + "x" * 100_000, 413, "characters"),
    ],
    ids=["syntax", "update", "slow", "large", "crash", "long"],
)
def test_a_refusal_says_why_and_the_next_query_works(endpoint, query, status, words):
    answer = ask(endpoint, query)
    assert answer[0] == status and words in answer[1]
    assert ask(endpoint, "ASK {}")[0] == 200
