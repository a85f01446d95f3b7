"""One small catalogue for the tests of the commands."""

import shutil

import pytest
from records import authority, book, file

from marc2rdf import Catalog


@pytest.fixture(scope="session")
def small_catalog(tmp_path_factory):
    """The folder of books 1 to 3, suppressed book 4, and authority 1. Tests only read it."""
    folder = tmp_path_factory.mktemp("commands") / "catalog"
    records = [
        book(1, "100 1# $a Paz, Ana", "590 ## $a Nota local", "952 ## $a SECRET"),
        book(2),
        book(3),
        book(4, "942 ## $n 1"),
        authority("100 1# $a Paz, Ana"),
    ]
    Catalog(folder).load(file(*records))
    return folder


@pytest.fixture
def own_catalog(small_catalog, tmp_path):
    """A copy that a test may change."""
    return shutil.copytree(small_catalog, tmp_path / "catalog")


@pytest.fixture
def refuses_a_missing_catalog(cli, tmp_path):
    """Check that a command says how to make a catalogue that is not there, and makes none itself."""

    def check(*arguments):
        result = cli(*arguments, "--catalog", tmp_path / "nowhere")
        assert (result.exit_code, result.stdout) == (2, "")
        assert f"There is no catalogue in {tmp_path / 'nowhere'}" in result.stderr
        assert "marc2rdf load" in result.stderr
        assert not (tmp_path / "nowhere").exists()

    return check
