"""A private Virtuoso has the graph that SQLite says, whatever is killed."""

import io
import os
import shutil
import signal
import subprocess
from contextlib import contextmanager

import pyoxigraph as ox
import pytest
from records import book, file
from servers import fetch, site, wait_until

from marc2rdf import Catalog
from marc2rdf.errors import CatalogError, QueryError
from marc2rdf.stores.interface import Query
from marc2rdf.stores.virtuoso import bulk_loader
from marc2rdf.stores.virtuoso.configuration import running
from marc2rdf.stores.virtuoso.server import Server

pytestmark = pytest.mark.skipif(
    not (shutil.which("virtuoso-t") or os.environ.get("CI")), reason="Virtuoso is not installed"
)
COUNT = "SELECT (COUNT(*) AS ?n) { ?p a m:Publication }"


def edition(number, note="Nota"):
    return book(
        number, "100 1# $a Peña, Ana", "260 ## $a Salta : $b Sur, $c 1948", f'500 ## $a {note} "ñ" \\'
    )


@pytest.fixture(scope="module")
def first_load(tmp_path_factory):
    """A new database takes seconds, so tests copy this one."""
    made = Catalog(tmp_path_factory.mktemp("virtuoso") / "catalog")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("marc2rdf.catalog.load.steps.reference_triples", lambda _: b"")
        made.load(file(edition(1), edition(2)), store="virtuoso")
    return made.path


@pytest.fixture
def catalog(first_load, tmp_path):
    return Catalog(shutil.copytree(first_load, tmp_path / "catalog"))


def server_of(catalog):
    return Server(next((catalog.path / "graph").glob("virtuoso-*")))


@contextmanager
def kept_running(catalog):
    with server_of(catalog).in_use():
        yield


def assert_graph_is_the_export(catalog):
    exported = io.BytesIO()
    with catalog.view() as view:
        view.export(exported, "nt")
    ours = {each.triple for each in ox.parse(exported.getvalue(), ox.RdfFormat.N_TRIPLES)}
    ours = {
        each for each in ours if each.subject.value.split("/")[3] in ("work", "instance", "record", "agent")
    }
    stored = set(catalog.query("CONSTRUCT WHERE { ?s ?p ?o }"))
    stored = {
        each for each in stored if each.subject.value.split("/")[3] in ("work", "instance", "record", "agent")
    }
    assert stored == ours and ours


def test_updates_undo_backup_and_another_store(catalog, tmp_path, cli):
    assert catalog.settings().store == "virtuoso" and not server_of(catalog).folder.stat().st_mode & 0o077
    with kept_running(catalog):
        catalog.load(file(edition(1, "Otra"), edition(3)))
        catalog.delete("2")
        assert_graph_is_the_export(catalog)
        catalog.undo()
        assert_graph_is_the_export(catalog)
        assert cli("status", "--catalog", catalog.path).exit_code == 0
        catalog.backup(tmp_path / "copy")
    assert not server_of(catalog).is_running()
    assert_graph_is_the_export(Catalog(tmp_path / "copy"))
    with pytest.raises(CatalogError, match=r"\(store\)"):
        catalog.load(file(edition(4)), store="oxigraph")
    catalog.rebuild(store="oxigraph")
    assert catalog.settings().store == "oxigraph" and not list(catalog.path.glob("graph/virtuoso-*"))
    assert_graph_is_the_export(catalog)


@pytest.mark.parametrize("is_server_killed", [False, True])
def test_a_change_that_is_cut_off_is_finished_by_the_next_reader(
    catalog, monkeypatch, caplog, is_server_killed
):
    def cut_off(server, files, holding):
        if is_server_killed:
            server.stop()
        server.run(["select no_such_column"])

    with kept_running(catalog):
        with monkeypatch.context() as patch:
            # The old triples are gone by then, and the new ones have not come.
            patch.setattr(bulk_loader, "load", cut_off)
            assert catalog.load(file(edition(1, "Otra"))).changed == 1
        assert "only at its next use" in caplog.text
        assert_graph_is_the_export(catalog)


def test_the_site_starts_it_again_and_stops_it(catalog):
    server = server_of(catalog)
    with site(catalog.path) as address:
        assert fetch(f"{address}sparql?format=csv", {"query": COUNT})[1].split() == ["n", "2"]
        started = running(server.folder)
        listening = subprocess.run(["ss", "-Hltn"], capture_output=True, text=True, check=True).stdout
        for port in started[:2]:
            assert [each for each in listening.split() if each.endswith(f":{port}")] == [f"127.0.0.1:{port}"]
        for path, status in (("sparql", 404), ("sparql-auth", 401)):
            assert fetch(f"http://127.0.0.1:{started.http_port}/{path}", {"query": "ASK { }"})[0] == status
        assert fetch(f"http://127.0.0.1:{started.http_port}/passwords")[0] == 404
        os.killpg(int((server.folder / "server.lock").read_text()), signal.SIGKILL)
        wait_until(lambda: server.is_running() and running(server.folder) != started, seconds=30)
        catalog.load(file(edition(3)))
        assert fetch(f"{address}sparql?format=csv", {"query": COUNT})[1].split() == ["n", "3"]
    wait_until(lambda: not server.is_running(), seconds=10)


def test_a_query_that_heeds_no_limit_ends_with_the_server(catalog):
    with catalog.view() as view, view.store.opened(view.generation) as graph:
        # A stopped process heeds nothing, as one that is deep in a regular expression.
        process = (server_of(catalog).folder / "virtuoso.lck").read_text().partition("=")[2]
        os.kill(int(process), signal.SIGSTOP)
        with pytest.raises(QueryError):
            graph(Query("ASK { }", {}, seconds=0.2))
        wait_until(lambda: not server_of(catalog).is_running(), seconds=30)


def test_a_lost_database_asks_for_a_rebuild(catalog):
    (server_of(catalog).folder / "virtuoso.db").unlink()
    for action in (lambda: catalog.query(COUNT), lambda: catalog.load(file(edition(3)))):
        with pytest.raises(CatalogError, match="run `marc2rdf rebuild`"):
            action()


def test_damaged_pages_fail_a_backup(catalog, tmp_path):
    path = server_of(catalog).folder / "virtuoso.db"
    data = bytearray(path.read_bytes())
    used = [at for at in range(0, len(data), 8192) if data[at : at + 8192].count(0) < 6000]
    for at in used[len(used) * 4 // 5 :]:
        data[at : at + 8192] = bytes(8192)
    path.write_bytes(data)
    with pytest.raises(CatalogError, match="run `marc2rdf rebuild`"):
        catalog.backup(tmp_path / "copy")
    assert not (tmp_path / "copy").exists()


def test_it_says_what_to_install(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(CatalogError, match="apt install virtuoso-opensource-7-bin"):
        Catalog(tmp_path / "new").load(file(edition(1)), store="virtuoso")
    assert not (tmp_path / "new").exists()


def test_only_a_large_first_load_advises_it(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr("marc2rdf.catalog.load.steps._MANY_FOR_OXIGRAPH", 2)
    for note in ("Una", "Otra"):
        Catalog(tmp_path).load(file(edition(1, note), edition(2, note)))
    assert caplog.text.count("install virtuoso-opensource-7-bin") == 1
