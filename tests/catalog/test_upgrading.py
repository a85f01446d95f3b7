"""Catalogues of another format, mapping or settings."""

import json
import sqlite3
import zlib
from contextlib import closing
from pathlib import Path

import pytest
from records import BOOK_LEADER, book, file

from marc2rdf.catalog.locking import sole_writer
from marc2rdf.errors import CatalogError


def test_a_second_writer_and_a_newer_format_are_refused(catalog):
    catalog.load(file(book(1)))
    with sole_writer(catalog.path), pytest.raises(CatalogError, match="Another process"):
        catalog.delete("1")
    sqlite3.connect(catalog.path / "catalog.sqlite").execute("PRAGMA user_version = 99").connection.close()
    with pytest.raises(CatalogError, match="format 99"):
        len(catalog)


def test_a_change_of_settings_or_mapping_asks_for_a_rebuild(catalog, monkeypatch):
    settings = catalog.path / "marc2rdf.toml"
    catalog.load(file(book(1, "590 ## $a SECRET")))
    settings.write_text('# Ours.\nwithhold = ["590"]\n')
    with pytest.raises(CatalogError, match=r"withhold.*rebuild"):
        catalog.search("secret")
    catalog.rebuild(base="https://example.org/")
    assert catalog.search("secret").page.total == 0 and "# Ours." in settings.read_text()
    monkeypatch.setattr("marc2rdf.mapping.VERSION", 999)
    with pytest.raises(CatalogError, match=r"mapping.*rebuild"):
        catalog.load(file(book(2)))
    assert len(catalog) == 1


def test_a_catalogue_of_format_1_is_upgraded_whole(catalog):
    fields = [["001", " ", " ", [], "7"], ["245", "0", "0", [["a", "Antiguo"]], None]]
    stored = zlib.compress(json.dumps([BOOK_LEADER, "7", "", "marc", False, fields, [], []]).encode())
    catalog.path.mkdir()
    with closing(sqlite3.connect(catalog.path / "catalog.sqlite")) as db, db:
        db.executescript((Path(__file__).parent / "format-1.sql").read_text())
        db.execute("INSERT INTO records VALUES (1, 'bibliographic', '7', 'marc', '', '', ?)", (stored,))
    with pytest.raises(CatalogError, match=r"older format 1.*rebuild"):
        len(catalog)
    catalog.rebuild()
    assert [card.id for card in catalog.search("antiguo").page.items] == ["7"]
    with catalog.view() as view:
        assert [view.record("8").status, view.entity("agent/gone").status] == ["gone", "gone"]
