import io
import struct

import pytest

import marc2rdf
from marc2rdf.errors import InputError, RecordError, SettingsError
from marc2rdf.readers import open_source
from marc2rdf.readers.source import ReadOptions

BOOK = {
    2: "7",
    4: "M",
    6: "m",
    16: "Núñez^bAna M",
    18: "<El> río: una guía",
    40: "Perú",
    44: "19910300",
    64: "Es",
}


def id_text(*records):
    return "".join(
        f"!ID {number:07}\n" + "".join(f"!v{tag:03}!{value}\n" for tag, value in fields.items())
        for number, fields in enumerate(records, 1)
    )


def iso(fields):
    directory = data = ""
    for tag, value in fields.items():
        directory += f"{tag:03}{len(value) + 1:04}{len(data):05}"
        data += f"{value}#"
    base = 25 + len(directory)
    text = f"{base + len(data) + 1:05}0000000{base:05}0004500{directory}#{data}#"
    return "".join(f"{text[start : start + 80]}\r\n" for start in range(0, len(text), 80))


def read(given, **options):
    outcomes = []
    with open_source(
        io.BytesIO(given) if isinstance(given, bytes) else given, ReadOptions(**options)
    ) as source:
        for raw in source.raws:
            try:
                outcomes.append(source.parse(raw))
            except RecordError:
                outcomes.append(None)
    return outcomes


def one(fields, **options):
    return read(id_text(fields).encode(), **options)[0]


def test_a_book():
    record = one(BOOK)
    [title] = record.get("245")
    assert (title.ind1, title.ind2, title.subfields) == ("1", "3", [("a", "El río :"), ("b", "una guía")])
    assert record.first("100", "a") == "Núñez, Ana M."
    fixed = record.control("008")
    assert (record.leader[6:8], len(fixed), fixed[6:18], fixed[35:38]) == ("am", 40, "s1991    pe ", "spa")


def test_an_analytic_gives_its_host_the_standard_number():
    record = one({6: "as", 12: "Sal", 14: "p. 3-9", 30: "Mares", 31: "v. 2", 34: "0000-0019", 43: "1980"})
    assert (record.leader[7], record.control("001"), record.get("022")) == ("a", "mfn-1", [])
    assert record.get("773")[0].subfields == [("t", "Mares"), ("g", "v. 2, 1980, p. 3-9"), ("x", "0000-0019")]


def test_a_serial():
    record = one({6: "s", 30: "Mares", 33: "Mensual", 34: "0000-0019"})
    assert (record.leader[7], record.control("008")[18:20], record.first("022", "a")) == (
        "s",
        "mr",
        "0000-0019",
    )


def test_a_volume_of_a_collection_with_thesis_and_conference():
    record = one(
        BOOK | {6: "mc", 21: "v. 2", 25: "Aguas", 51: "Doctor", 53: "Foro, 6", 54: "Lima", 57: "19900102"}
    )
    assert record.get("490")[0].subfields == [("a", "Aguas ;"), ("v", "v. 2")]
    assert record.get("711")[0].subfields == [("a", "Foro"), ("n", "(6 :"), ("d", "1990 :"), ("c", "Lima)")]
    assert (record.first("502", "b"), record.control("008")[24], record.control("008")[29]) == (
        "Doctor",
        "m",
        "1",
    )


def test_a_compiler_is_no_main_entry_and_descriptors_are_unpacked():
    record = one(BOOK | {16: "Paz, Eva, comp.", 76: "<AGUA> <RIEGO>"})
    assert (record.get("100"), record.first("700", "e")) == ([], "comp.")
    assert [field.first("a") for field in record.get("650")] == ["AGUA", "RIEGO"]


def test_a_confidential_record_stays_suppressed_in_marc():
    assert one(BOOK | {62: "Confidencial"}).first("942", "n") == "1"


def test_a_local_field_needs_a_row_of_the_librarys_own(tmp_path):
    record = one(BOOK | {99: "secreto"})
    graph = marc2rdf.to_graph(record, base="http://example.org/").serialize(format="nt")
    assert "secreto" not in graph
    assert "vocab/cepal/f18>" in graph
    assert [repair.tag for repair in record.repairs] == ["99"]
    table = tmp_path / "own.tsv"
    table.write_text("99\t590 ##$a\n")
    assert one(BOOK | {99: "secreto"}, cepal_table=str(table)).first("590", "a") == "secreto"
    table.write_text("99\tnonsense\n")
    with pytest.raises(SettingsError):
        one(BOOK, cepal_table=str(table))


def test_shapes_check_repeatability_and_patterns():
    [record] = read((id_text(BOOK) + "!v004!S\n").encode())
    assert {"cepal:4/repeated", "cepal:40/pattern"} <= {
        each.rule for each in marc2rdf.validate(record).findings
    }


@pytest.mark.parametrize("encoding", ["cp850", "cp1252", "utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", [id_text(BOOK, BOOK), iso(BOOK) * 2])
def test_however_it_was_saved(text, encoding):
    assert [record.fields for record in read(text.rstrip().encode(encoding))] == [one(BOOK).fields] * 2


def test_a_cut_record_costs_no_neighbour():
    whole = iso(BOOK).encode("cp850")
    for size in range(1, len(whole) - 4):
        records = read(whole + whole[:size] + b"\r\n" + whole)
        assert records[0].fields == records[-1].fields == one(BOOK).fields


@pytest.mark.parametrize("layout", ["<ih6xHHH", "<ih8xHHH"])
def test_a_master_passes_over_deleted_records(tmp_path, layout):
    base = struct.calcsize(layout) + 6
    stored = [
        struct.pack(layout, mfn, base + 4, base, 1, 0) + struct.pack("<HHH", 18, 0, 4) + b"Agua"
        for mfn in (1, 2)
    ]
    master = tmp_path / "base.mst"
    master.write_bytes(struct.pack("<iii", 0, 3, 1).ljust(64, b"\0") + b"".join(stored))
    with pytest.raises(InputError):
        read(master)
    pointers = struct.pack("<iii", -1, -(2048 + 64), 2048 + 64 + base + 4)
    master.with_suffix(".xrf").write_bytes(pointers.ljust(512, b"\0"))
    assert [(each.control("001"), each.first("245", "a")) for each in read(master)] == [("mfn-2", "Agua")]


@pytest.mark.parametrize(
    "fields", [{24: "^tAgua", 28: "^aPaz"}, {12: "Agua", 40: "Es", 65: "19900000"}, {245: "10^aAgua"}]
)
def test_other_formats_in_isis_are_refused(fields):
    with pytest.raises(InputError, match="BIBUN"):
        one(fields)


@pytest.mark.parametrize(("name", "count"), [("bariloche.iso", 100), ("abcd.mst", 236)])
def test_real_databases(corpus, name, count):
    assert [len(record.control("008")) for record in read(corpus / "cepal" / name)] == [40] * count
