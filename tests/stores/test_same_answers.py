"""Both stores give the standard's answers, except where docs/sparql-differences.md says otherwise."""

import re
import shutil
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import pyoxigraph as ox
import pytest

from marc2rdf.errors import QueryError
from marc2rdf.stores.interface import Query
from marc2rdf.stores.oxigraph.store import OxigraphStore
from marc2rdf.stores.standard_query import with_tight_calls
from marc2rdf.stores.virtuoso.refusals import explained
from marc2rdf.stores.virtuoso.server import Server
from marc2rdf.stores.virtuoso.store import VirtuosoStore

HERE = Path(__file__).parent
XSD = "http://www.w3.org/2001/XMLSchema#"
PREFIXES = {"": "http://example.org/", "xsd": XSD}
DECLARED = "".join(f"@prefix {name}: <{iri}> . " for name, iri in PREFIXES.items())
# Over the 10,000 at which Virtuoso usually cuts.
ROWS, LONG = 10_050, "ñandú " * 100_000
CASE = re.compile(r"(.*) →(.*?)(?: ≠ (.*?):(.*))?")
LINES = (HERE / "same_answers.txt").read_text().splitlines()
CASES = [CASE.fullmatch(line).groups() for line in LINES if line and not line.startswith("#")]
TERM = re.compile(r'"(?:[^"\\]|\\.)*"\S*|\S+')


@pytest.fixture(scope="module")
def graphs(tmp_path_factory, require):
    require(shutil.which("virtuoso-t"), "Virtuoso")
    turtle = (HERE / "same_answers.ttl").read_text() + f':x :long "{LONG}" .'
    turtle += "".join(f":r{n} :row {n} . " for n in range(ROWS))
    triples = ox.serialize(ox.parse(turtle, ox.RdfFormat.TURTLE), format=ox.RdfFormat.N_TRIPLES)
    with ExitStack() as stack:
        opened = {}
        for name, kind in (("oxigraph", OxigraphStore), ("virtuoso", VirtuosoStore)):
            store = kind(tmp_path_factory.mktemp(name))
            writer = store.writer(1, from_scratch=True, records=1)
            if kind is VirtuosoStore:
                # The server that loads then also answers.
                stack.enter_context(Server(store.catalog / "graph" / "virtuoso-1").in_use())
            writer.add(triples)
            writer.close()
            writer.finish()
            opened[name] = stack.enter_context(store.opened(1))
        yield opened


def whole_query(text):
    if re.match("SELECT|ASK|CONSTRUCT|DESCRIBE|BASE", text, re.I):
        return text
    names = {"two", *re.findall(r"\?(\w+)", text)} - {"none"}
    pattern = " ".join(f":x :{name} ?{name} ." for name in sorted(names))
    pattern += " OPTIONAL { :x :none ?none }" if "?none" in text else ""
    return (
        f"ASK {{ {pattern} {text} }}"
        if text.startswith("FILTER")
        else f"SELECT ?v {{ {pattern} BIND({text} AS ?v) }}"
    )


def comparable(term):
    """A number may be spelt in any way, and a blank node have any label."""
    if isinstance(term, ox.Literal) and term.datatype.value in (f"{XSD}decimal", f"{XSD}double"):
        return term.datatype, re.sub(r"\.0$", "", term.value.removesuffix("e0"))
    return "blank" if isinstance(term, ox.BlankNode) else term


def written_rows(text):
    def term(token):
        return (
            None
            if token == "-"
            else next(ox.parse(f"{DECLARED} :s :p {token} .", ox.RdfFormat.TURTLE)).object
        )

    rows = [row.replace("()", "") for row in text.split(" | ")] if text.strip() else []
    return [tuple(comparable(term(each)) for each in TERM.findall(row)) for row in rows]


def answered_rows(graph, query):
    result = graph(Query(query, PREFIXES))
    if isinstance(result, ox.QueryBoolean):
        return [(ox.Literal(bool(result)),)]
    return [tuple(map(comparable, row)) for row in result]


@pytest.mark.parametrize(
    ("text", "standard", "difference", "instead"), CASES, ids=[case[0] for case in CASES]
)
def test_an_answer(graphs, text, standard, difference, instead):
    query = whole_query(text)
    arranged = list if "ORDER BY" in query else Counter
    assert arranged(answered_rows(graphs["oxigraph"], query)) == arranged(written_rows(standard))
    if refusal := difference and re.fullmatch(r" (4\d\d) (.*)", instead):
        with pytest.raises(QueryError, match=refusal[2]) as caught:
            answered_rows(graphs["virtuoso"], query)
        assert caught.value.status == int(refusal[1]) and "SELECT" not in str(caught.value).upper()
    else:
        expected = written_rows(instead if difference else standard)
        assert arranged(answered_rows(graphs["virtuoso"], query)) == arranged(expected)


def test_the_manual_lists_exactly_the_differences():
    page = (HERE.parents[1] / "docs" / "sparql-differences.md").read_text()
    assert set(re.findall(r"(?m)^\| \*\*(.*?)\*\*", page)) == {case[2] for case in CASES if case[2]}


@pytest.mark.parametrize("form", ["SELECT ?s", "CONSTRUCT { ?s :row ?n }", "DESCRIBE ?s"])
def test_a_large_result_is_whole(graphs, form):
    assert len(list(graphs["virtuoso"](Query(f"{form} {{ ?s :row ?n }}", PREFIXES)))) == ROWS


def test_oxigraph_merges_the_rows_of_alternative_paths(graphs):
    query = "SELECT ?t { :x :ascii|:typed ?t }"
    assert [len(answered_rows(graphs[name], query)) for name in ("oxigraph", "virtuoso")] == [1, 2]


def test_a_long_text_is_whole(graphs):
    assert answered_rows(graphs["virtuoso"], whole_query("?long")) == [(ox.Literal(LONG),)]


def test_a_variable_keeps_its_accents(graphs):
    assert next(graphs["virtuoso"](Query("SELECT ?año { :a :n ?año }", PREFIXES)))["año"] == ox.Literal(1)


def test_text_that_looks_like_a_term_is_not_mended(graphs):
    text = f'{XSD}boolean", "value": "1" CONCAT ('
    assert answered_rows(graphs["virtuoso"], whole_query(f"'{text}'")) == [(ox.Literal(text),)]


def test_a_rewriting_that_would_double_without_end_is_refused(graphs):
    with pytest.raises(QueryError, match="nested too deeply"):
        graphs["virtuoso"](Query(whole_query("1 / (" * 30 + "?two" + ")" * 30), PREFIXES))


def test_only_the_bracket_of_a_call_is_moved():
    query = 'concat # CONCAT (\n ("CONCAT (") ?concat (1)'
    assert with_tight_calls(query) == 'concat( # CONCAT (\n "CONCAT (") ?concat (1)'


@pytest.mark.parametrize(
    ("said", "status", "words"),
    [
        ("42000 Error TN...: Exceeded 1000000000 bytes in transitive temp memory.", 413, "too many nodes"),
        ("22023 Error SR...: The result vector is too large", 413, "more memory"),
        ("42000 Error SQ200: Bad column in SELECT x FROM DB.DBA.RDF_QUAD", 502, "SQLSTATE 42000"),
    ],
)
def test_an_error_is_explained_without_its_sql(said, status, words):
    error = explained(f"Virtuoso {said} SPARQL query: define input:default-graph-uri <urn:a> SELECT")
    assert error.status == status and words in str(error) and "SELECT" not in str(error)
