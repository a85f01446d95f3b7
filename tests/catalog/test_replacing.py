"""`--replace` on an export with a record that cannot be read."""

import io

import pytest
from records import book, file, iso2709

from marc2rdf import Catalog
from marc2rdf.errors import CatalogError

TORN = b"00099 torn"


@pytest.fixture
def twenty(tmp_path):
    """One record of twenty is under the tenth that `--replace` may delete."""
    catalog = Catalog(tmp_path / "catalog")
    catalog.load(file(*map(book, range(20))))
    return catalog


@pytest.mark.parametrize("force", [False, True])
def test_nothing_changes_if_the_missing_record_may_be_the_unreadable_one(twenty, force):
    export = iso2709(*map(book, range(1, 20))) + TORN + iso2709(book("new"))
    with pytest.raises(CatalogError, match="no readable id"):
        twenty.load(io.BytesIO(export), replace=True, force=force)
    assert {each.id for each in twenty.records()} == set(map(str, range(20)))


def test_an_unreadable_record_stops_no_load_that_would_delete_nothing(twenty):
    export = iso2709(*map(book, range(20))) + TORN + iso2709(book(20))
    totals = twenty.load(io.BytesIO(export), replace=True)
    assert (totals.new, totals.rejected, totals.deleted) == (1, 1, 0)
