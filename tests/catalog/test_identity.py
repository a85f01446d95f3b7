"""Which record an OAI-PMH deletion means, and a version that is older than the stored one."""

import io

import pytest
from exports import export, oai_page, oai_record, second
from records import authority, book, file


def harvest(catalog, *records, **options):
    return catalog.load(io.BytesIO(oai_page(*records)), **options)


def ids(catalog):
    with catalog.view() as view:
        return sorted(each.id for each in view.record_table)


def as_authority(record):
    return record.replace("nam a22", "nz  a22").replace('"245"', '"150"')


def with_999(record, number):
    field = f'<datafield tag="999"><subfield code="c">{number}</subfield></datafield>'
    return record.replace("</datafield>", f"</datafield>{field}")


def test_a_deletion_finds_its_record_by_its_identifier(catalog):
    harvest(catalog, oai_record("KOHA:7", "A"), oai_record("KOHA:8", "7"))
    assert harvest(catalog, oai_record("KOHA:7")).deleted == 1
    assert ids(catalog) == ["7"]


@pytest.mark.parametrize(
    "live",
    [
        [],
        [oai_record("KOHA:9", "B")],
        [oai_record("KOHA:9", "9"), oai_record("KOHA:10", "B")],
        [oai_record("OTHER:9", "9")],
        [as_authority(oai_record("KOHA:9", "9"))],
    ],
    ids=["none", "another 001", "one of two", "another stem", "another kind"],
)
def test_an_unknown_identifier_deletes_nothing(catalog, caplog, live):
    catalog.load(file(book(7)))
    assert harvest(catalog, oai_record("KOHA:7"), *live).deleted == 0
    assert "1 (KOHA:7)" in caplog.text


@pytest.mark.parametrize("prefix", ["", "b-"])
def test_unless_the_file_shows_that_identifiers_are_001s(catalog, caplog, prefix):
    catalog.load(file(book("a:7"), authority("100 1# $a Paz, Ana", id="a:7")), id_prefix=prefix)
    totals = harvest(catalog, oai_record("oai:x/a:7"), oai_record("oai:x/9", "9"), id_prefix=prefix)
    assert (totals.deleted, caplog.messages) == (1, [])
    with catalog.view() as view:
        assert view.record_table.get("authority", f"{prefix}a:7")


def test_a_record_with_another_identifier_is_never_taken_for_it(catalog):
    harvest(catalog, oai_record("KOHA:8", "7"))
    assert harvest(catalog, oai_record("KOHA:9", "9"), oai_record("KOHA:7")).deleted == 0


def test_what_one_file_shows_says_nothing_of_another(catalog):
    catalog.load(file(book(7)))
    pages = oai_page(oai_record("KOHA:9", "9")), oai_page(oai_record("KOHA:7"))
    assert catalog.load(*map(io.BytesIO, pages)).deleted == 0


def test_with_id_field_the_identifiers_are_compared_with_that(catalog):
    catalog.load(file(book("A", "999 ## $c 7"), book("7", "999 ## $c 8")), id_field="999c")
    harvest(catalog, with_999(oai_record("KOHA:9", "B"), 9), oai_record("KOHA:7"), id_field="999c")
    assert ids(catalog) == ["8", "9"]


def test_each_prefix_has_its_own_identifiers(catalog):
    for prefix in ("a-", "b-"):
        harvest(catalog, oai_record("KOHA:7", "A"), id_prefix=prefix)
    harvest(catalog, oai_record("KOHA:7"), id_prefix="b-")
    assert ids(catalog) == ["a-A"]


def test_an_authority_is_deleted_unless_a_book_has_its_identifier_too(catalog, caplog):
    headings = (as_authority(oai_record(f"KOHA:{n}", f"h{n}", f"Tema {n}")) for n in (1, 2))
    harvest(catalog, *headings, oai_record("KOHA:2", "b2"))
    harvest(catalog, oai_record("KOHA:1"), oai_record("KOHA:2"))
    assert ids(catalog) == ["b2", "h2"] and "several kinds" in caplog.text


def test_a_record_whose_001_changed_goes_under_both(catalog):
    harvest(catalog, oai_record("KOHA:7", "A"), oai_record("KOHA:7", "B"))
    assert harvest(catalog, oai_record("KOHA:7")).deleted == 2


def test_pica_is_deleted_by_a_page_that_does_not_show_its_format(catalog):
    header = "<header><identifier>oai:k10:x</identifier></header>"
    harvest(catalog, f"<record>{header}<metadata>{second('pica-xml').decode()}</metadata></record>")
    assert harvest(catalog, oai_record("oai:k10:x")).deleted == 1


def test_an_identifier_is_learnt_with_no_change_and_outlives_a_plain_export_and_a_rebuild(catalog):
    catalog.load(io.BytesIO(export("marcxml", {"A": "Libro"}).encode()))
    assert harvest(catalog, oai_record("KOHA:7", "A")).unchanged == 1
    assert catalog.load(file(book("A"))).changed == 1
    catalog.rebuild()
    assert harvest(catalog, oai_record("KOHA:7")).deleted == 1


def test_older_versions_are_loaded_with_one_warning(catalog, caplog):
    catalog.load(file(*(book(n, "005 20240301120000.0") for n in range(10))))
    times = ["20230301120000.0"] * 7 + ["20240301120001.0", "00000000000000.0", "2023"]
    assert catalog.load(file(*(book(n, f"005 {time}") for n, time in enumerate(times)))).changed == 10
    (warning,) = caplog.messages
    assert "005: 7 (0, 1, 2, 3, 4, …)" in warning
