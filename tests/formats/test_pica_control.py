"""The leader and 005-008 of PICA+ records: a case for each condition of OCLC's table, in its order."""

import pytest
from exports import only

from marc2rdf.formats.crosswalking import to_marc
from marc2rdf.formats.reader import source_record
from marc2rdf.marc.record import Field

MICROFORM = "002D $amicroform"
LENGTHS = {"005": {16}, "006": {18}, "007": {8, 13, 14}, "008": {40}}


def made(kind, *lines):
    fields = [line.split("$") for line in (f"002@ $0{kind}", *lines)]
    record = to_marc(
        source_record(
            "pica",
            [Field(tag.strip(), subfields=[(each[0], each[1:]) for each in rest]) for tag, *rest in fields],
        )
    )
    assert all(len(field.data) in LENGTHS[field.tag] for field in record.get(*LENGTHS))
    return record


def coded(tag, kind, *lines):
    return [field.data for field in made(kind, *lines).get(tag)]


def at(position, expected, kind, *lines):
    return coded("008", kind, *lines)[0][position : position + len(expected)]


@pytest.mark.parametrize(
    ("lines", "status"),
    [
        (["001A $01:02-03-04", "001B $09:02-03-04", "001E $01:05-03-04"], "d"),
        (["001A $01:02-03-04", "001B $0BSZ:02-03-04"], "n"),
        (["001A $01:02-03-04", "001B $01:05-03-04"], "c"),
    ],
)
def test_record_status(lines, status):
    assert made("Aa", *lines).leader[5] == status


@pytest.mark.parametrize(
    ("kind", "contents", "expected"),
    [
        ("Aa", "", "am"), ("Af", "", "am"), ("Ac", "", "am"), ("Ab", "", "as"), ("Ad", "", "as"),
        ("As", "", "aa"), ("Oa", "", "am"), ("Ba", "", "gm"), ("Ga", "", "jm"), ("Ha", "txt", "tm"),
        ("Ka", "", "em"), ("Ma", "txt", "cm"), ("Sa", "", "mm"), ("Va", "", "rm"), ("Za", "", "om"),
        ("Oa", "tdi", "gm"), ("Ba", "spw", "im"), ("Sa", "txt", "am"), ("Aa", "sti txt", "am"),
    ],
)  # fmt: skip
def test_type_and_level(kind, contents, expected):
    assert made(kind, *(f"002C $b{code}" for code in contents.split())).leader[6:8] == expected


def test_the_leaders_constants():
    assert made("Aau", "001U $0utf8").leader[8:] == " a2200000ui 4500"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["001A $01:06-11-86", "001B $0BSZ:13-04-22$t10:11:12.000"], ["20220413101112.0"]),
        (["001A $01:06-11-86", "001B $09999:00-00-00"], ["19861106000000.0"]),
        ([], []),
    ],
)
def test_005(lines, expected):
    assert coded("005", "Aa", *lines) == expected


@pytest.mark.parametrize(
    ("kind", "lines", "expected"),
    [
        ("Bb", [], ["s|| m  |||||0    0"]),
        ("Bb", ["018@ $am", "012@ $0x", "013@ $0Ca", "013@ $0Fa", "026@ $aTitel"], ["sm| m |||||o1   |0"]),
        ("Bb", ["016E $ax", "020F $aMaandelijks"], ["s|| m ||||||0    0"]),
        ("Ab", [], []),
        ("Tb", [], []),
        ("Ba", [], []),
        ("Ob", [], ["m     o  d u      "]),
        ("Oa", [], ["m     o  d u      "]),
    ],
)
def test_006(kind, lines, expected):
    assert coded("006", kind, *lines) == expected


@pytest.mark.parametrize(
    ("kind", "lines", "expected"),
    [
        ("Aa", [MICROFORM], ["h| ||||||||||"]),
        ("Aa", [MICROFORM, "002E $bhe"], ["he ||||||||||"]),
        ("Aa", ["002D $aMikroform$bh", "002E $bhd", "016E $ax"], ["hd ||||||||||"]),
        ("Ba", ["021A $aMar$nMicrofiche"], ["h| ||||||||||"]),
        ("Aa", ["021A $aMar$nMicrofiche"], []),
        ("Aa", ["016H $aaa"], ["a| |u|un"]),
        ("Aa", ["016H $aab"], []),
        ("Ka", [], ["a| |u|un"]),
        ("Ka", ["034M $ain kleur"], ["a| cu|un"]),
        ("Ka", ["016D $ax", "016E $ax"], ["a| |||un"]),
        ("Oa", [], ["cr |||||||||||"]),
    ],
)
def test_007(kind, lines, expected):
    assert coded("007", kind, *lines) == expected


@pytest.mark.parametrize(
    ("subfields", "expected"),
    [
        ("$a1990$b1995", "d19901995"),
        ("$a1990$n1990 - 1995", "d19901995"),
        ("$a1990$n1990 - 199X", "d1990199u"),
        ("$a1990$n1990 - 19XX", "d199019uu"),
        ("$a1990$n1990-...", "c19909999"),
        ("$a19XX", "u19uuuuuu"),
        ("$a1990", "c19909999"),
    ],
)
def test_dates_of_a_continuing_resource(subfields, expected):
    assert at(6, expected, "Ab", f"011@ {subfields}") == expected


@pytest.mark.parametrize("tag", ["011@", "011A"])
@pytest.mark.parametrize(
    ("subfields", "expected"),
    [
        ("$a1990$e1950", "r19901950"),
        ("$a1990$r1950", "r19901950"),
        ("$e1950", "ruuuu1950"),
        ("$a1990$b1992", "m19901992"),
        *((f"$n{day}", f"euuuu{day}") for day in ("0312", "1012", "1112", "1212")),
        *((f"$n{word} 1900 & 1910", "q19001910") for word in ("tussen", "between", "zwischen", "entre")),
        ("$n1990...", "m19909999"),
        ("$n1990-", "m19909999"),
        ("$n1990-1992", "m19901992"),
        ("$a1990$n[ca. 1990]", "s1990    "),
        ("$a199X", "s199u    "),
    ],
)
def test_dates_of_anything_else(tag, subfields, expected):
    assert at(6, expected, "Aa", f"{tag} {subfields}") == expected


@pytest.mark.parametrize(
    ("position", "expected", "kind", "lines"),
    [
        (0, "861106", "Aa", ["001A $01:06-11-86"]),
        (6, "s1990", "Aa", ["011A $a1950", "011@ $a1990"]),
        (6, "m19819999", "Ac", ["011@ $a1981$n1981-"]),
        (6, "nuuuuuuuu", "Aa", []),
        (6, "uuuuuuuuu", "Ab", []),
        (15, "ne ", "Aa", ["019@ $anl"]),
        (15, "gw ", "Aa", ["019@ $aXA-DE-HH"]),
        (15, "gw ", "Aa", ["019@ $aXA-DDDE"]),
        (15, "xx ", "Aa", []),
        (35, "dut d", "Aa", ["010@ $aned"]),
        (35, "ger d", "Aa", ["010@ $ager$aeng"]),
        (35, "||| d", "Aa", []),
    ],
)
def test_all_materials(position, expected, kind, lines):
    assert at(position, expected, kind, *lines) == expected


@pytest.mark.parametrize(
    ("kind", "lines", "expected"),
    [
        ("Aa", [], "||||| |||||00| ||"),
        ("Aa", ["014@ $0Aa", "015@ $0x"], "||||| |||||000 ||"),
        ("Aa", ["013@ $0Da", "013@ $0Ba"], "||||| |||||00| ||"),
        ("Aa", ["013@ $0Ca"], "||||| ||||o00| ||"),
        ("Aa", ["013@ $0Fa"], "||||| |||||10| ||"),
        ("Aa", ["013D $aKonferenzschrift"], "||||| |||||10| ||"),
        ("Aa", ["013@ $0Fb"], "||||| |||||01| ||"),
        ("Aa", ["014@ $0Bf"], "||||| |||||001 ||"),
        ("Da", [], "||||| |||||00| ||"),
        *(
            ("Aa", [f"037A $a{word}. Leiden"], "||||| m   |00| ||")
            for word in ("Proefschr", "Dissertat", "Academische Diss")
        ),
        ("Ab", [], "|| p   ||||0    0"),
        ("Ad", ["018@ $aq", "020F $aElk kwartaal"], "q| m   ||||0    0"),
        ("Ab", ["018@ $0n", "013@ $0Aa"], "|| p   ||||0    0"),
        ("Ab", ["013@ $0Ca", "013@ $0Fa", "026@ $aTitel"], "|| p   |||o1   |0"),
        ("Ba", [], "--- |     |    |u"),
        ("Ba", ["013@ $0Ca", "002D $bv"], "--- |     o    vu"),
        ("Ia", [], "nnn |     |    |n"),
        ("Ma", ["013@ $0Ma", "016A $0x"], "|||u|       n  u "),
        ("Ga", [], "||nn|          n "),
        ("Sa", [], "        u |      "),
        ("Sa", ["013@ $0Ca"], "        u o      "),
        ("Ka", ["016D $ax"], "|||||| |  |  |   "),
        ("Ka", ["013@ $0Ca"], "|||||| |  o  |   "),
    ],
)
def test_each_material(kind, lines, expected):
    assert at(18, expected, kind, *lines) == expected


@pytest.mark.parametrize(("kind", "position"), [("Aa", 23), ("Ab", 23), ("Ma", 23), ("Ia", 29), ("Ka", 29)])
@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ([MICROFORM, "002E $amicrofiche"], "b"),
        ([MICROFORM, "002E $amicrofilm reel"], "a"),
        ([MICROFORM, "002E $bhg"], "c"),
        (["012@ $0x"], "|"),
        (["016E $ax"], "|"),
        ([], " "),
    ],
)
def test_form_of_item(kind, position, lines, expected):
    assert at(position, expected, kind, *lines) == expected


@pytest.mark.parametrize(
    ("kind", "line", "position", "expected"),
    [
        ("Oa", "002C $btxt", 23, "o"),
        ("Ob", "002C $btxt", 23, "o"),
        ("Oa", "002C $btdi", 29, "o"),
        ("Aa", "034Q $a1 film", 23, "a"),
        ("Aa", "034Q $a2 fiches", 23, "b"),
        ("Aa", "034Q $a1 affiche", 23, " "),
        ("Aa", "034D $a90 p. (large print)", 23, "d"),
        ("Aa", "034K $a3 microfiches", 23, "b"),
        ("Aa", "037A $aOp microfilm", 23, "a"),
        ("Aa", "037A $aBoek bij de film", 23, " "),
        ("Aa", "037A $aOp fiches", 23, "b"),
        ("Aa", "037A $aMet affiche", 23, " "),
        ("Aa", "037A $aLarge print", 23, "d"),
        *(
            ("Aa", f"{tag} $a{words}", 23, "d")
            for tag in ("020A", "032@")
            for words in ("Grote letter", "Large print")
        ),
        ("Ia", "034Q $a1 film", 29, "a"),
        ("Ia", "034Q $a1 fiche", 29, "b"),
        ("Ia", "037A $aOp microfiche", 29, "b"),
        ("Ia", "037A $aAffiche", 29, " "),
        ("Ab", "037A $aRegister op microfiche", 23, " "),
    ],
)
def test_form_of_item_from_the_description(kind, line, position, expected):
    assert at(position, expected, kind, line) == expected


def test_a_missing_type_is_reported():
    assert ("source/type", "002@") in [(each.rule, each.tag) for each in only(b"003@ $01").repairs]
