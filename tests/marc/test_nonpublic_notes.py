"""The $x that MARC 21 defines as a non-public note is withheld, and the rest of its field is not."""

import pytest
from records import authority, iso2709, record

import marc2rdf
from marc2rdf.marc.privacy import Privacy
from marc2rdf.vocab import elements

BIBLIOGRAPHIC = [
    "046",
    "361",
    "363",
    "526",
    "583",
    "754",
    "852",
    "856",
    "857",
    *map(str, range(863, 869)),
    "885",
]
NOTES = [
    *(pytest.param(record, tag, id=tag) for tag in BIBLIOGRAPHIC),
    *(pytest.param(authority, tag, id=f"auth:{tag}") for tag in ("046", "361", "856", "857", "885")),
]


@pytest.mark.parametrize(("make", "tag"), NOTES)
def test_a_nonpublic_note_is_withheld(cli, make, tag):
    data = iso2709(make("100 1# $a Paz, Ana", f"{tag} 1# $z VISIBLE $x SECRET"))
    for to in ("nt", "marcxml"):
        public = cli("convert", "-", "--to", to, stdin=data).stdout
        assert "VISIBLE" in public and "SECRET" not in public
        assert "SECRET" in cli("convert", "-", "--to", to, "--include-private", stdin=data).stdout


def test_it_is_withheld_in_another_script_too():
    book = record("866 ## $6 880-01 $a v. 1", "880 ## $6 866-01 $a VISIBLE $x SECRET")
    public = marc2rdf.to_graph(book).serialize(format="nt")
    assert "VISIBLE" in public and "SECRET" not in public


@pytest.mark.parametrize("field", ["650 #4 $a Agua $x VISIBLE", "830 #0 $a Cuadernos $x VISIBLE"])
def test_an_x_with_another_meaning_is_public(field):
    assert "VISIBLE" in marc2rdf.to_graph(record(field)).serialize(format="nt")


@pytest.mark.parametrize(("schema", "make"), [("bib", record), ("auth", authority)])
def test_no_other_x_of_the_vocabulary_is_withheld(schema, make):
    for element in elements(schema):
        if element.element == "$x":
            lost = Privacy().public(make(f"{element.tag} 1# $a Uno $x Dos")).withheld
            assert bool(lost) == (element.label.es == "Nota sin exhibición pública"), element.name
