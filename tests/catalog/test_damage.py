"""Damage is named with its remedy, and is never copied over a good backup."""

import json
import shutil
import sqlite3
from contextlib import closing

import pytest
from records import book, file

from marc2rdf import Catalog
from marc2rdf.errors import CatalogError
from marc2rdf.web import create_app

GRAPH_DAMAGE = {
    "folder": lambda graph: shutil.rmtree(graph),
    "files": lambda graph: [each.unlink() for each in graph.glob("*/*")],
    "tables": lambda graph: [each.unlink() for each in graph.glob("*/*.sst")],
    "cut": lambda graph: next(graph.glob("*/*.sst")).write_bytes(b"x"),
}


@pytest.fixture
def backup(catalog, tmp_path):
    catalog.load(file(*map(book, range(40))))
    catalog.backup(tmp_path / "copy")
    return Catalog(tmp_path / "copy")


def zero_the_first_page_of(table, path):
    with closing(sqlite3.connect(path)) as db:
        (page,) = db.execute("SELECT rootpage FROM sqlite_master WHERE name = ?", (table,)).fetchone()
        (size,) = db.execute("PRAGMA page_size").fetchone()
    with path.open("r+b") as data:
        data.seek((page - 1) * size)
        data.write(bytes(size))


@pytest.mark.parametrize("kind", GRAPH_DAMAGE)
def test_a_damaged_graph_asks_for_a_rebuild_which_mends_it(catalog, backup, cli, kind):
    client = create_app(catalog.path).test_client()
    GRAPH_DAMAGE[kind](catalog.path / "graph")
    for work in (
        lambda: catalog.load(file(book(99))),
        lambda: catalog.query("ASK {}"),
        lambda: catalog.backup(backup.path),
    ):
        with pytest.raises(CatalogError, match="marc2rdf rebuild"):
            work()
    for path in ("/healthz", "/sparql?query=ASK{}"):
        answer = client.get(path)
        assert answer.status_code == 503 and "marc2rdf rebuild" in answer.text
    status = cli("status", "--catalog", catalog.path, "--to", "json")
    assert status.exit_code == 1 and json.loads(status.stdout)["due"]["rebuild"]
    catalog.rebuild()
    assert client.get("/healthz").status_code == 200
    for each in (catalog, backup):
        assert len(list(each.query("SELECT ?s { ?s a bf:Instance }"))) == 40


def test_backup_finds_a_changed_byte_in_the_graph(catalog, backup):
    table = next(catalog.path.glob("graph/*/*.sst"))
    table.write_bytes(bytes([table.read_bytes()[0] ^ 1]) + table.read_bytes()[1:])
    with pytest.raises(CatalogError, match="marc2rdf rebuild"):
        catalog.backup(backup.path)


@pytest.mark.parametrize("table", ["records", "cards", "uses", "state"])
def test_a_zeroed_page_fails_with_a_message_and_the_backup_stays(catalog, backup, cli, table, tmp_path):
    before = sorted(backup.path.rglob("*"))
    zero_the_first_page_of(table, catalog.path / "catalog.sqlite")
    for command in (["backup", backup.path], ["backup", tmp_path / "new"], ["export"], ["dump"]):
        result = cli(*command, "--catalog", catalog.path)
        assert result.exit_code == 2 and "is damaged" in result.stderr and "Restore a backup" in result.stderr
    assert cli("status", "--catalog", catalog.path).exit_code != 0
    assert sorted(backup.path.rglob("*")) == before and len(list(backup.records())) == 40
    assert not (tmp_path / "new").exists() and not list(catalog.path.glob("dumps/*"))


def test_a_damaged_record_fails_with_a_message(catalog, backup, cli):
    with closing(sqlite3.connect(catalog.path / "catalog.sqlite")) as db, db:
        db.execute("UPDATE records SET data = substr(data, 1, 20) WHERE id = '7'")
    for command in (["backup", backup.path], ["export"]):
        result = cli(*command, "--catalog", catalog.path)
        assert result.exit_code == 2 and "damaged" in result.stderr


def test_the_site_answers_503_where_the_database_is_damaged(catalog, backup):
    client = create_app(catalog.path).test_client()
    zero_the_first_page_of("records", catalog.path / "catalog.sqlite")
    assert client.get("/work/1.html").status_code == 503


def test_an_old_sqlite_is_named(catalog, monkeypatch):
    monkeypatch.setattr(sqlite3, "sqlite_version_info", (3, 34, 1))
    with pytest.raises(CatalogError, match=r"needs SQLite 3\.35 or later, and this Python has 3\.34\.1"):
        catalog.load(file(book(1)))
