"""Catalogues that may not be written."""

import sqlite3

import pytest
from records import book, file

from marc2rdf.catalog.locking import sole_writer
from marc2rdf.errors import CatalogError


def test_a_second_writer_and_a_newer_format_are_refused(catalog):
    catalog.load(file(book(1)))
    with sole_writer(catalog.path), pytest.raises(CatalogError, match="Another process"):
        catalog.delete("1")
    sqlite3.connect(catalog.path / "catalog.sqlite").execute("PRAGMA user_version = 99").connection.close()
    with pytest.raises(CatalogError, match="format 99"):
        len(catalog)
