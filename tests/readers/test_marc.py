"""Reading MARC 21 as libraries export it."""

import gzip
import io
import random

import pymarc
import pytest
from records import iso2709, record

from marc2rdf.errors import InputError
from marc2rdf.pipeline import Reading
from marc2rdf.writers import iso2709 as iso_writer
from marc2rdf.writers import marcxml

THREE = [record(f"245 00 $a Año {number}", id=str(number)) for number in (1, 2, 3)]
MRK = "=LDR  00000nam\\a2200000\\a\\4500\n=001  1\n=245  00$aAño de la revolución\n"


def outcomes(data):
    return list(Reading([io.BytesIO(data)]).run(lambda read: read))


def titles(data):
    return [each.payload.first("245", "a") for each in outcomes(data) if each.payload]


def as_xml(*records):
    return marcxml.HEADER + b"".join(map(marcxml.record_bytes, records)) + marcxml.FOOTER


@pytest.mark.parametrize(
    ("leader_09", "title", "expected"),
    [
        (b" ", b"A\xc3\xb1o", "Año"),
        (b"a", b"A\xe4no", "Año"),
        (b" ", "Año de la revolución".encode("latin-1"), "Año de la revolución"),
        (b" ", "Año de la revolución".encode("cp850"), "Año de la revolución"),
    ],
)
def test_the_bytes_decide_the_encoding(leader_09, title, expected):
    data = iso2709(record("245 00 $a " + "@" * len(title))).replace(b"@" * len(title), title)
    (outcome,) = outcomes(data[:9] + leader_09 + data[10:])
    assert outcome.payload.first("245", "a") == expected
    assert [repair.rule for repair in outcome.repairs] == ["encoding/leader"]


def test_marc8_switches_scripts():
    assert titles(iso2709(record("245 00 $a \x1b(NmIR\x1b(B!"))) == ["Мир!"]


def test_a_wrong_length_and_line_breaks_are_mended():
    first, second, third = map(iso2709, THREE)
    assert titles(b"\r\n".join([first, b"00007" + second[5:], third, b""])) == ["Año 1", "Año 2", "Año 3"]


@pytest.mark.parametrize("write", [iso2709, marcxml.record_bytes])
def test_damage_never_costs_a_neighbour(write):
    first, second, third = map(write, THREE)
    chance = random.Random(1)
    for _ in range(300):
        cut = chance.randrange(1, len(second))
        damaged = second[:cut] + chance.choice([b"", bytes([chance.randrange(256)]) + second[cut + 1 :]])
        assert {"Año 1", "Año 3"} <= set(titles(first + damaged + third))


@pytest.mark.parametrize(
    "data",
    [
        MRK.encode(),
        MRK.encode("utf-8-sig"),
        MRK.encode("utf-16"),
        MRK.encode("cp1252"),
        MRK.replace("\n", "\r\n").encode(),
        gzip.compress(MRK.encode(), mtime=0),
    ],
)
def test_text_reads_the_same_however_it_was_saved(data):
    assert titles(data) == ["Año de la revolución"]


def test_aleph_takes_the_system_number_as_id():
    (outcome,) = outcomes(b"000000042 LDR   L 00000nam^a22^^^^^^a^4500\n000000042 1001  L $$aPaz, Ana\n")
    assert (outcome.id, outcome.payload.leader[8], outcome.payload.first("100", "a")) == (
        "000000042",
        " ",
        "Paz, Ana",
    )


def test_xml_entities_are_never_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("SECRET")
    body = as_xml(*THREE).split(b"\n", 1)[1].replace("Año 2".encode(), b"&x;")
    assert titles(f'<!DOCTYPE c [<!ENTITY x SYSTEM "{secret}">]>'.encode() + body) == ["Año 1", "Año 3"]


@pytest.mark.parametrize("data", [b"just some words", b"<html><p>Error</p></html>"])
def test_what_is_not_records_is_refused(data):
    with pytest.raises(InputError):
        outcomes(data)


@pytest.mark.parametrize("data", [b"", as_xml()])
def test_an_empty_update_is_fine(data):
    assert outcomes(data) == []


def test_the_writers_round_trip(corpus):
    records = [each.payload for each in outcomes((corpus / "international/gwu.xml").read_bytes())]
    for data in (as_xml(*records), b"".join(map(iso_writer.record_bytes, records))):
        assert [each.payload.fields for each in outcomes(data)] == [each.fields for each in records]


@pytest.mark.parametrize("layout", ["[{},\n{}]", "{}\n{}\n"])
def test_json_as_an_array_or_as_lines(layout):
    one = next(pymarc.MARCReader(iso2709(THREE[0]))).as_json()
    assert titles(layout.format(one, one).encode()) == ["Año 1", "Año 1"]
