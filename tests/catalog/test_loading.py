"""Loads and updates."""

import io

import pytest
from exports import isis_id
from records import authority, book, file, record

from marc2rdf.errors import CatalogError


def test_an_update_is_counted(catalog):
    catalog.load(file(book(1), book(2), book(3)))
    gone = record("245 00 $a x", id="3", leader="00000dam a2200000 a 4500")
    totals = catalog.load(file(book(1), book(2, "500 ## $a Nota"), gone, book(4)))
    assert (totals.new, totals.changed, totals.unchanged, totals.deleted) == (1, 1, 1, 1)
    with catalog.view() as view:
        assert (view.record("3").status, view.record("5").status) == ("gone", "unknown")


def test_another_agency_is_a_collision(catalog):
    catalog.load(file(book(1, "003 AR-A")))
    assert catalog.load(file(book(1, "003 AR-B"))).rejected == 1


def test_replace_deletes_no_more_than_a_tenth_unless_forced(catalog):
    catalog.load(file(*map(book, range(10))))
    with pytest.raises(CatalogError, match="--force"):
        catalog.load(file(*map(book, range(8))), replace=True)
    assert len(catalog) == 10
    assert catalog.load(file(*map(book, range(8))), replace=True, force=True).deleted == 2


def test_replace_keeps_other_kinds_other_prefixes_and_rejected_records(catalog):
    catalog.load(file(*map(book, range(20)), authority("150 ## $a Agua", id="a")))
    catalog.load(file(book(1)), id_prefix="other-")
    kept = [book(number) for number in range(2, 20)]
    collision = book(1, "003 AR-B")
    catalog.load(file(book(1, "003 AR-A")))
    totals = catalog.load(file(*kept, collision), replace=True)
    assert (totals.deleted, totals.rejected, totals.unchanged) == (1, 1, 18)
    assert {each.id for each in catalog.records()} == {"a", "other-1", *map(str, range(1, 20))}


def test_forms_that_were_written_in_parts_all_count(catalog, monkeypatch):
    monkeypatch.setattr("marc2rdf.catalog.load.entity_forms._MOST_IN_MEMORY", 2)
    catalog.load(file(*(book(number, f"650 #4 $a Tema {number % 3}") for number in range(450))))
    found = catalog.search("libro")
    assert found.page.total == 450
    assert [each.count for each in found.facets["subject"]] == [150] * 3
    with catalog.view() as view:
        assert len(view.works(found.facets["subject"][0].value, size=200).items) == 150


def test_a_load_from_python_uses_the_catalogues_cepal_table(catalog):
    catalog.path.mkdir()
    (catalog.path / "marc2rdf.toml").write_text('cepal-table = "own.tsv"')
    (catalog.path / "own.tsv").write_text("99\t590 ##$a\n")
    catalog.load(io.BytesIO(isis_id({2: "7", 6: "m", 18: "El agua", 99: "local"}).encode()))
    assert [each.first("590", "a") for each in catalog.records()] == ["local"]
