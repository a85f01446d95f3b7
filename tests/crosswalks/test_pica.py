import io
import json
import random

import pytest

import marc2rdf
from marc2rdf.errors import RecordError
from marc2rdf.readers import open_source
from marc2rdf.readers.source import ReadOptions, SetAside

ROWS = [["002@", "0", "Aau"], ["003@", "0", "123"], ["021A", "a", "El @túnel de 5 $"]]
LINES = "".join(f"{tag} ƒ{code}{value}\n" for tag, code, value in ROWS)
XML = "".join(f'<datafield tag="{t}"><subfield code="{c}">{v}</subfield></datafield>' for t, c, v in ROWS)
FORMS = {
    "plain": LINES.replace("$", "$$").replace("ƒ", "$") + "\n",
    "download": f"SET: S1\n\nEingabe: 1\n{LINES}\n",
    "normalized": LINES.replace("ƒ", "\x1f").replace("\n", "\x1e") + "\n",
    "xml": f"<record>{XML}</record>\n",
    "json": json.dumps([[tag, "", *rest] for tag, *rest in ROWS], ensure_ascii=False) + "\n",
}


def read(data):
    outcomes = []
    with open_source(io.BytesIO(data), ReadOptions()) as source:
        for raw in source.raws:
            try:
                outcomes.append(source.parse(raw))
            except RecordError:
                outcomes.append(None)
    return outcomes


def one(kind, lines=""):
    return read(f"002@ $0{kind}\n003@ $0123\n{lines}".replace(";;", "\n").encode())[0]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_however_it_was_saved(form, encoding):
    records = read((FORMS[form] * 2).replace("\n", "\r\n").rstrip().encode(encoding))
    assert [(each.get("245")[0].ind2, each.first("245", "a")) for each in records] == [
        ("3", "El túnel de 5 $")
    ] * 2


@pytest.mark.parametrize("form", FORMS)
def test_damage_costs_no_neighbour(form):
    whole, chance = FORMS[form].encode(), random.Random(5)
    for _ in range(200):
        damaged = bytearray(whole)
        damaged[chance.randrange(8, len(whole) - 3)] = chance.randrange(32, 256)
        records = read(whole + damaged + whole)
        assert records[0].fields == records[-1].fields == read(whole)[0].fields


@pytest.mark.parametrize(
    ("kind", "lines", "expected"),
    [
        ("Aa", "001A $01:02-03-04;;001B $09:02-03-04", "nam"),
        ("Ab", "001A $01:02-03-04;;001B $09:05-03-04", "cas"),
        ("As", "001E $01:02-03-04", "daa"),
        ("Oa", "002C $btdi", "ngm"),
    ],
)
def test_leader(kind, lines, expected):
    assert one(kind, lines).leader[5:8] == expected


@pytest.mark.parametrize(
    ("kind", "lines", "tag", "start", "expected"),
    [
        ("Aa", "001B $0BSZ:13-04-22$t10:11:12.000", "005", 0, "20220413101112.0"),
        ("Aa", "001A $01:06-11-86;;001B $09:00-00-00", "005", 0, "19861106"),
        ("Aa", "001A $01:06-11-86", "008", 0, "861106"),
        ("Sb", "018@ $am", "006", 0, "sm| m"),
        ("Oa", "", "006", 0, "m     o  d u      "),
        ("Aa", "002D $amicroform;;002E $bhe", "007", 0, "he"),
        ("Ba", "021A $aX$nMicrofiche", "007", 0, "h|"),
        ("Ka", "034M $ain kleur", "007", 0, "a| cu|un"),
        ("Ab", "011@ $a1990$b1995", "008", 6, "d19901995"),
        ("Ab", "011@ $a1990$n1990 - 199X", "008", 6, "d1990199u"),
        ("Ab", "011@ $a1990$n1990-...", "008", 6, "c19909999"),
        ("Ab", "011@ $a19XX", "008", 6, "u19uuuuuu"),
        ("Aa", "011@ $a1990$e1950", "008", 6, "r19901950"),
        ("Aa", "011A $a1990$b1992", "008", 6, "m19901992"),
        ("Aa", "011@ $n0312", "008", 6, "euuuu0312"),
        ("Aa", "011@ $ntussen 1900 en 1910", "008", 6, "q19001910"),
        ("Aa", "011@ $n1990-", "008", 6, "m19909999"),
        ("Aa", "011@ $a1990", "008", 6, "s1990    "),
        ("Aa", "", "008", 6, "nuuuuuuuuxx "),
        ("Aa", "019@ $aXA-DE-HH", "008", 15, "gw "),
        ("Aa", "019@ $anl", "008", 15, "ne "),
        ("Oa", "", "008", 23, "o"),
        ("Aa", "034Q $a2 microfiches", "008", 23, "b"),
        ("Aa", "032@ $aGrote letter", "008", 23, "d"),
        ("Aa", "012@ $0x", "008", 23, "|"),
        ("Aa", "037A $aProefschrift Leiden", "008", 24, "m   "),
        ("Aa", "013@ $0Ca", "008", 28, "o"),
        ("Aa", "013@ $0Fa", "008", 29, "1"),
        ("Aa", "013@ $0Fb", "008", 30, "1"),
        ("Aa", "014@ $0Bf", "008", 31, "1"),
        ("Ba", "", "008", 18, "---"),
        ("Ia", "", "008", 18, "nnn"),
        ("Ma", "", "008", 30, "n  u"),
        ("Ga", "", "008", 20, "nn"),
        ("Sa", "", "008", 26, "u"),
        ("Aa", "010@ $adut", "008", 35, "dut d"),
    ],
)
def test_control_fields(kind, lines, tag, start, expected):
    record = one(kind, lines)
    assert record.control(tag)[start:].startswith(expected)
    assert len(record.control("008")) == 40


def test_a_linked_name_in_a_download():
    [record] = read("002@ ƒ0Aa\n028A ƒ9123456789Berg, Ida$cvon *1900-1980* ; ID: gnd/1-9ƒ4aut".encode())
    expected = [("a", "Berg, Ida von,"), ("d", "1900-1980"), ("4", "aut"), ("0", "(DE-588)1-9")]
    assert record.get("100")[0].subfields == expected


def test_a_linked_body_as_the_dnb_writes_it():
    record = one("Ab", "029A $9123456789$7Tb1$Agnd$01-9$aInstitut")
    assert record.get("110")[0].subfields == [("a", "Institut"), ("0", "(DE-588)1-9")]


def test_a_notation_that_runs_on_from_its_link():
    [record] = read("002@ ƒ0Aa\n045Q/01 ƒ912345678983.48$jHandel".encode())
    assert record.first("084", "a") == "83.48"


def test_a_relation_as_the_dnb_words_it():
    record = one("Ob", "039D $aDruckausg.$9123456789")
    assert record.get("776")[0].subfields == [("i", "Druckausg."), ("w", "123456789")]


def test_authorities_are_set_aside_and_a_missing_type_is_reported():
    assert isinstance(one("Tp1"), SetAside)
    assert "source/type" in [repair.rule for repair in read(b"003@ $01")[0].repairs]


def test_local_data_and_staff_notes_are_not_published():
    record = one("Aa", "021A $aMar;;047A $asecreto;;209A/01 $asecreto")
    graph = marc2rdf.to_graph(record, base="http://example.org/").serialize(format="nt")
    assert "vocab/pica/f021Aa>" in graph
    assert "secreto" not in graph


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("k10plus-download.txt", 373),
        ("k10plus.pica", 6),
        ("normalized.dat", 10),
        ("records.xml", 5),
        ("records.json", 2),
    ],
)
def test_real_files(corpus, name, count):
    assert [len(each.control("008")) for each in read((corpus / "pica" / name).read_bytes())] == [40] * count
