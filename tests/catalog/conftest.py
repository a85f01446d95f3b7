import pytest

from marc2rdf import Catalog


@pytest.fixture(autouse=True)
def without_the_vocabulary(monkeypatch):
    """It is a hundred thousand triples, the same in every graph, which would take most of the time."""
    monkeypatch.setattr("marc2rdf.catalog.load.steps.reference_triples", lambda _: b"")
    monkeypatch.setattr("marc2rdf.exchange.export.reference_triples", lambda _: b"")


@pytest.fixture
def catalog(tmp_path):
    return Catalog(tmp_path / "catalog")
