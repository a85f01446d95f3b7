"""Records that FOLIO or Alma marks as suppressed or deleted."""

import io
import json

import pytest
from exports import export, outcomes
from records import book, file

import marc2rdf
from marc2rdf import Catalog


def folio(id, suppressed=False, deleted=False):
    content = json.loads(export("json-lines", {id: "Libro"}))
    return {
        "recordId": "4c0f",
        "parsedRecord": {"id": "4c0f", "content": content, "formattedContent": 'LEADER "{['},
        "deleted": deleted,
        "additionalInfo": {"suppressDiscovery": suppressed},
    }


def folio_page(*records, **options):
    return json.dumps({"sourceRecords": records, "totalRecords": len(records)}, **options).encode()


def alma(id, suppressed=False, is_flag_last=False):
    flag = f"<suppress_from_publishing>{str(suppressed).lower()}</suppress_from_publishing>"
    record = export("marcxml", {id: "Libro"}).split("\n", 1)[1].removesuffix("</collection>\n")
    return f"<bib><mms_id>{id}</mms_id>{record + flag if is_flag_last else flag + record}</bib>"


def states(data):
    return [each.payload.is_suppressed if each.payload else each.status for each in outcomes(data)]


SYSTEMS = {
    "folio": lambda suppressed: folio_page(folio("1", suppressed)),
    "alma": lambda suppressed: alma("1", suppressed).encode(),
    "folio's 999": lambda suppressed: file(book(1, f"999 ff $i 1b74 $t {suppressed:d}")).read(),
}


@pytest.mark.parametrize("sort_keys", [False, True])
def test_folios_flags_belong_to_their_own_record(sort_keys):
    records = [folio("1"), folio("2", suppressed=True), folio("3"), folio("4", deleted=True), folio("5")]
    lines = "\n".join(json.dumps(each, sort_keys=sort_keys) for each in records).encode()
    by_key = json.dumps(dict(enumerate(records)), sort_keys=sort_keys).encode()
    for data in (folio_page(*records, sort_keys=sort_keys, indent=2), lines, by_key):
        assert states(data) == [False, True, False, "deleted", False]


@pytest.mark.parametrize("is_flag_last", [False, True])
def test_almas_flag_belongs_to_its_own_record(is_flag_last):
    bibs = "".join(alma(str(n), n == 1, is_flag_last) for n in range(3))
    assert states(f"<bibs>{bibs}</bibs>".encode()) == [False, True, False]


@pytest.mark.parametrize(
    "whole",
    [folio_page(folio("1", True)), alma("1", True, is_flag_last=True).encode()],
    ids=["folio", "alma"],
)
def test_a_cut_never_loses_the_flag(whole):
    for length in range(whole.index(b"Libro"), len(whole)):
        assert False not in states(whole[:length]), whole[:length]


def test_a_damaged_record_lends_its_flags_to_no_other():
    data = folio_page(folio("1", deleted=True), folio("2"), folio("3"), sort_keys=True)
    assert states(data.replace(b'"ind2"', b"ind2", 1)) == ["rejected", "rejected", False]


@pytest.mark.parametrize("system", SYSTEMS)
def test_the_flag_alone_changes_the_record(catalog, system):
    catalog.load(io.BytesIO(SYSTEMS[system](False)))
    for suppressed in (True, False):
        assert catalog.load(io.BytesIO(SYSTEMS[system](suppressed))).changed == 1
        assert len(catalog) == (not suppressed)


@pytest.mark.parametrize("to", ["marcxml", "mrc"])
@pytest.mark.parametrize("system", SYSTEMS)
def test_it_survives_a_rebuild_and_a_private_export(cli, catalog, tmp_path, system, to):
    catalog.load(io.BytesIO(SYSTEMS[system](True)), file(book(2)))
    catalog.rebuild()
    exported = cli("export", "--catalog", catalog.path, "--include-private", "--to", to).stdout_bytes
    copy = Catalog(tmp_path / "copy")
    assert (copy.load(io.BytesIO(exported)).new, len(copy), len(catalog)) == (2, 1, 1)
    assert catalog.load(io.BytesIO(exported)).unchanged == 2


@pytest.mark.parametrize("system", SYSTEMS)
def test_convert_and_the_python_api_withhold_it_too(cli, system):
    assert "Libro" not in cli("convert", "-", "--jobs", 1, stdin=SYSTEMS[system](True)).stdout
    (record,) = marc2rdf.read(io.BytesIO(SYSTEMS[system](True)))
    assert len(marc2rdf.to_graph(record)) == 0


def test_another_systems_999_is_no_mark(catalog):
    catalog.load(file(book(1, "999 ## $t 1")))
    assert len(catalog) == 1


def test_the_real_folio_record(catalog, shared):
    real = (shared / "exports/folio-srs.json").read_bytes()
    assert (catalog.load(io.BytesIO(real)).new, len(catalog)) == (1, 1)
    suppressed = real.replace(b'Discovery" : false', b'Discovery" : true')
    assert (catalog.load(io.BytesIO(suppressed)).changed, len(catalog)) == (1, 0)
    assert catalog.load(io.BytesIO(real.replace(b'"deleted" : false', b'"deleted" : true'))).deleted == 1
