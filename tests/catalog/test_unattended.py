"""What keeps a nightly load from doubling records, and from showing or announcing what is private."""

import pytest
from records import book, file

from marc2rdf.errors import CatalogError

KOHA = [book("A", "999 ## $c 7"), book("B", "999 ## $c 8")]


@pytest.mark.parametrize("settings", [None, "title = 'Mío'  # a comment\n"])
def test_the_first_load_keeps_its_id_field(catalog, settings):
    if settings:
        catalog.path.mkdir()
        (catalog.path / "marc2rdf.toml").write_text(settings)
    catalog.load(file(*KOHA), id_field="999c")
    assert catalog.load(file(*KOHA)).unchanged == 2
    assert (settings or "") in (catalog.path / "marc2rdf.toml").read_text()


def test_a_load_that_takes_ids_from_another_field_says_so(catalog, caplog):
    catalog.load(file(*KOHA), id_field="999c", id_prefix="k")
    catalog.load(file(book("C")), id_prefix="other")
    assert not caplog.text and catalog.settings().id_field == ""
    catalog.load(file(*KOHA), id_prefix="k")
    assert "takes ids from 001" in caplog.text and "999c" in caplog.text


@pytest.mark.parametrize("lose", [lambda path: path.unlink(), lambda path: path.write_text("")])
def test_nothing_changes_a_catalogue_whose_settings_are_lost(catalog, lose, tmp_path):
    catalog.path.mkdir()
    (settings := catalog.path / "marc2rdf.toml").write_text('withhold = ["590"]')
    catalog.load(file(book(1, "590 ## $a Secreto")), base="https://example.org/")
    lose(settings)
    changes = (
        catalog.rebuild,
        catalog.undo,
        lambda: catalog.load(file(book(2))),
        lambda: catalog.backup(tmp_path / "b"),
    )
    for change in changes:
        with pytest.raises(CatalogError, match="missing or empty") as caught:
            change()
    settings.write_text(str(caught.value).partition("\n")[2])
    assert catalog.load(file(book(2))).new == 1
    assert not catalog.query('ASK { ?s ?p "Secreto" }')


@pytest.mark.parametrize(
    ("later", "is_offered"),
    [
        (["541 1# $a Ana Paz", "942 ## $n 1"], False),
        (["541 0# $a Ana Paz"], False),
        (["541 1# $a Eva Sol"], True),
        (["541 1# $a Ana Paz", "952 ## $p 1"], True),
    ],
)
def test_dumps_are_withdrawn_when_something_in_them_becomes_private(catalog, cli, later, is_offered):
    catalog.load(file(book(1, "541 1# $a Ana Paz")))
    catalog.dump()
    said = cli("load", "-", "--catalog", catalog.path, stdin=file(book(1, *later)).getvalue()).stderr
    catalog.load(file(book(2)))
    with catalog.view() as view:
        assert bool(view.dumps()) == is_offered == ("marc2rdf dump" not in said)
    assert len(catalog.dump()) == 2


@pytest.mark.parametrize("remove", [lambda catalog: catalog.undo(), lambda catalog: catalog.delete("1")])
def test_dumps_are_withdrawn_when_a_record_is_taken_out_by_hand(catalog, remove):
    catalog.load(file(book(1)))
    catalog.dump()
    remove(catalog)
    with catalog.view() as view:
        assert view.dumps() == []


def test_a_loan_is_stored_but_not_announced(catalog):
    def feed():
        with catalog.view() as view:
            return view.changes().items, view.sitemap(1)

    catalog.load(file(book(1, "952 ## $p 123")))
    before = feed()
    assert catalog.load(file(book(1, "952 ## $p 123 $q 2027-01-15"))).changed == 1
    assert feed() == before
    assert next(catalog.records()).first("952", "q") == "2027-01-15"
    catalog.load(file(book(1, "500 ## $a Nota")))
    assert [each.action for each in feed()[0]] == ["changed"]


def test_a_load_that_corrects_the_id_field_keeps_it(catalog):
    catalog.load(file(*KOHA))
    catalog.load(file(*KOHA), id_field="999c", replace=True, force=True)
    assert catalog.load(file(*KOHA), replace=True).unchanged == 2
    (catalog.path / "marc2rdf.toml").unlink()
    with pytest.raises(CatalogError, match='id-field = "999c"'):
        catalog.rebuild()


def test_a_lost_database_is_not_taken_for_a_new_catalogue(catalog):
    catalog.load(file(book(1)))
    (catalog.path / "catalog.sqlite").unlink()
    with pytest.raises(CatalogError, match="Restore a backup"):
        catalog.load(file(book(2)))
