"""A dump makes the graph, `push --adopt` takes it over, and `push` notices a store that was altered."""

import gzip
import io
import shutil
import sqlite3
from contextlib import closing
from urllib.parse import urlencode
from urllib.request import Request

import pyoxigraph as ox
import pytest
import servers
from mock_store import mock_store
from records import authority, book, file

from marc2rdf import Catalog, sample
from marc2rdf.catalog.reference import reference_triples
from marc2rdf.errors import CatalogError, QueryError
from marc2rdf.exchange.push import push
from marc2rdf.i18n import Text
from marc2rdf.rdf import ntriples
from marc2rdf.stores.http_client import StoreClient

GRAPH = "urn:ours"
ALL = "CONSTRUCT WHERE { ?s ?p ?o }"
REFERENCE = b'<http://localhost:8000/vocab/a> <urn:p> "a" .\n<http://id.loc.gov/vocabulary/b> <urn:p> "b" .\n'


class Server:
    """An Oxigraph server, whose address for updates takes no queries."""

    def __init__(self, queries, updates):
        self.queries, self.updates = queries, updates

    def update(self, update):
        StoreClient(self.updates, 60).update(update)

    def fill(self, triples):
        address = f"{self.queries.removesuffix('query')}store?{urlencode({'graph': GRAPH})}"
        request = Request(address, triples, {"Content-Type": "application/n-triples"}, method="PUT")
        assert servers.fetch(request)[0] in (201, 204)

    def triples(self):
        return set(StoreClient(self.queries, 60).query(ALL, GRAPH, is_graph=True))

    def push(self, catalog, **options):
        return push(catalog, self.updates, GRAPH, query_endpoint=self.queries, **options)

    def is_in_step(self, catalog):
        return self.triples() == set(catalog.query(ALL))


@pytest.fixture(scope="module")
def server(tmp_path_factory, require):
    require(shutil.which("oxigraph"), "oxigraph")
    with servers.oxigraph(tmp_path_factory.mktemp("store")) as addresses:
        yield Server(*addresses)


@pytest.fixture
def store(server):
    server.update("DROP ALL")
    return server


@pytest.fixture
def catalog(tmp_path, monkeypatch):
    for module in ("catalog.load.steps", "exchange.export", "exchange.push"):
        monkeypatch.setattr(f"marc2rdf.{module}.reference_triples", lambda _: REFERENCE)
    made = Catalog(tmp_path / "catalog")
    books = [book(id, f"100 1# $a Autor {id}", "500 ## $a Nota") for id in ("1", "2", "a/ñ.nt")]
    made.load(file(*books, authority("100 1# $a Autor 1")))
    return made


@pytest.fixture
def dump(catalog, store, tmp_path):
    """A copy of the dump, which the store holds."""
    catalog.dump()
    path = shutil.copy(catalog.path / "dumps/catalog.nt.gz", tmp_path / "loaded.nt.gz")
    store.fill(gzip.decompress(path.read_bytes()))
    return path


def exported(catalog, to="nt", *layers):
    with catalog.view() as view:
        view.export(output := io.BytesIO(), to, *layers)
    return output.getvalue()


def correct(catalog, note):
    """Change one text, and so leave the number of triples as it is."""
    catalog.load(file(book(1, "100 1# $a Autor 1", f"500 ## $a {note}")))


def test_a_dump_is_the_graph_and_each_subject_tells_its_resource(catalog):
    catalog.load(*sample.paths())
    dumped = gzip.decompress(catalog.dump()[0].path.read_bytes())
    # Through a store, which writes some numbers and dates in its own way.
    (made := ox.Store()).load(dumped, ox.RdfFormat.N_TRIPLES)
    assert {quad.triple for quad in made} == set(catalog.query(ALL))
    assert ntriples.count(dumped) == len(made)
    with catalog.view() as view:
        reference = ntriples.by_subject(reference_triples(view.iris))
        for resource in view.described():
            for subject in ntriples.by_subject(view.triples_of(*resource).encode()):
                assert view.resource_of(subject.partition("#")[0]) == resource and subject not in reference


def test_only_an_export_of_every_layer_has_the_vocabulary(catalog):
    formats = {"ttl": ox.RdfFormat.TURTLE, "jsonld": ox.RdfFormat.JSON_LD, "rdfxml": ox.RdfFormat.RDF_XML}
    for to, syntax in formats.items():
        assert {quad.triple for quad in ox.parse(exported(catalog, to), syntax)} == set(catalog.query(ALL))
    for layers in (("bibframe",), ("marc",), ("bibframe", "marc")):
        assert b"<urn:p>" not in exported(catalog, "nt", layers)


def test_adoption_publishes_only_later_records_though_a_newer_dump_was_made(
    catalog, store, dump, monkeypatch
):
    catalog.load(file(book(9)))
    catalog.dump()
    monkeypatch.setattr("marc2rdf.catalog.View.triples_of", lambda _, kind, id: seen.append(id) or "")
    seen = []
    pushed = store.push(catalog, adopt=dump)
    assert "9" in seen and not {"1", "2"} & set(seen)
    assert (pushed.sent_triples, pushed.cleared_subjects, pushed.unchecked) == (0, 0, None)


@pytest.mark.parametrize("since", ["withdrawn", "rebuilt"])
def test_only_what_changed_since_the_dump_is_sent(catalog, store, dump, since):
    before = store.triples()
    correct(catalog, "Otra")
    catalog.load(file(book(9, "100 1# $a Nueva")))
    catalog.delete("2")
    if since == "rebuilt":
        catalog.rebuild()
        # Nor need the file be as it was written.
        dump.write_bytes(b"".join(sorted(ntriples.split(gzip.decompress(dump.read_bytes())))))
    pushed = store.push(catalog, adopt=dump)
    assert store.is_in_step(catalog) and "autor-2" in str(before) and "autor-2" not in str(store.triples())
    changed = {each.subject for each in before ^ store.triples()}
    assert pushed.sent_triples == sum(each.subject in changed for each in store.triples())
    catalog.delete("a/ñ.nt")
    assert store.push(catalog).sent_triples == 0 and store.is_in_step(catalog)


def test_a_store_that_does_not_hold_the_dump_is_refused(catalog, store, dump):
    whole = gzip.decompress(dump.read_bytes())
    correct(catalog, "Otra")
    cases = {
        "it is empty": b"",
        "triples, and the file": whole.partition(b"\n")[2],
        "differ": exported(catalog),
    }
    for cause, triples in cases.items():
        store.fill(triples)
        before = store.triples()
        with pytest.raises(CatalogError, match=cause):
            store.push(catalog, adopt=dump)
        assert store.triples() == before


def test_what_cannot_be_adopted_is_explained(catalog, store, dump, cli, tmp_path):
    def refusal(path, *flags):
        where = ("--catalog", catalog.path, "--endpoint", store.updates, "--graph", GRAPH)
        result = cli("push", *where, "--adopt", path, *flags)
        assert result.exit_code == 2
        return result.stderr

    asked = ("--query-endpoint", store.queries)
    (cut := tmp_path / "cut.gz").write_bytes(dump.read_bytes()[:-20])
    assert "--query-endpoint" in refusal(dump)
    assert "not both" in refusal(dump, "--replace")
    assert "cannot be read" in refusal(cut, *asked)
    assert "cannot be read" in refusal(catalog.path / "dumps/catalog.marcxml.gz", *asked)
    catalog.rebuild(base="https://example.org/")
    assert "nothing under this catalogue's base" in refusal(dump, *asked)


def test_an_emptied_store_is_filled_again_or_not_called_in_step(catalog, store, cli):
    command = ("push", "--catalog", catalog.path, "--endpoint", store.updates, "--graph", GRAPH)
    cli(*command)
    store.update("DROP ALL")
    blind = cli(*command)
    assert blind.exit_code == 0 and "was not checked" in blind.stderr and "in step" not in blind.stderr
    assert "in step" in cli(*command, "--query-endpoint", store.queries).stderr and store.is_in_step(catalog)


def test_a_store_that_went_back_in_time_is_mended(catalog, store):
    store.push(catalog)
    for change in (lambda: correct(catalog, "Otra"), lambda: catalog.delete("2")):
        older = exported(catalog)
        change()
        store.push(catalog)
        store.fill(older)
        assert store.push(catalog).cleared_subjects and store.is_in_step(catalog)


def test_one_lost_triple_is_found_by_the_count_and_others_stay(catalog, store, monkeypatch):
    monkeypatch.setattr("marc2rdf.exchange.push_state.PushState.samples", lambda _: {})
    store.fill(b"<urn:a> <urn:b> <urn:c> .\n")
    assert store.push(catalog).found_others
    store.update(f"DELETE WHERE {{ GRAPH <{GRAPH}> {{ ?s <urn:p> 'a' }} }}")
    pushed = store.push(catalog)
    assert (pushed.sent_triples, pushed.found_others) == (1, False)
    assert [each.subject.value for each in store.triples() ^ set(catalog.query(ALL))] == ["urn:a"]


def test_a_store_that_cuts_its_answers_is_asked_for_less(catalog, store, monkeypatch):
    def cutting(client, query, graph, **options):
        if query.count("<") > 20:
            raise QueryError(Text("cut", "recortado"), 413)
        return ask(client, query, graph, **options)

    ask = StoreClient.query
    monkeypatch.setattr(StoreClient, "query", cutting)
    store.push(catalog)
    store.update(f"DELETE WHERE {{ GRAPH <{GRAPH}> {{ ?s <urn:p> 'a' }} }}")
    assert store.push(catalog).sent_triples == 1


def test_updates_that_go_to_another_store_are_not_called_in_step(catalog, store):
    with mock_store() as other, pytest.raises(CatalogError, match="same store"):
        push(catalog, other.address, GRAPH, query_endpoint=store.queries)


def test_the_record_of_a_released_push_goes_on(catalog, store):
    store.push(catalog)
    (path,) = catalog.path.glob("pushes/*.sqlite")
    with closing(sqlite3.connect(path)) as db:
        db.executescript(
            "DROP INDEX units_by_size; ALTER TABLE units DROP COLUMN triples; DROP TABLE samples;"
            " DELETE FROM state WHERE name IN ('others', 'is_in_doubt')"
        )
    pushed = store.push(catalog)
    assert (pushed.sent_triples, pushed.found_others) == (0, False)
