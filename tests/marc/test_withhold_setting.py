"""Each item of `withhold` is honoured or refused, and withholding more never publishes more."""

import random

import pytest
from records import iso2709, record

from marc2rdf.marc.privacy import Privacy
from marc2rdf.marc.record import Field

MARC = iso2709(
    record("245 00 $a Visible", "590 ## $a SECRET", "856 40 $u http://example.org/ $l Open access")
)
CEPAL = b"!ID 1\n!v002!c1\n!v005!M\n!v006!m\n!v018!Visible\n!v020!10 p.\n!v072!SECRET\n"
PICA = b"002@ $0Aau\n003@ $0p1\n021A $aVisible\n037A $aSECRET\n\n"
TAGS = ["100", "245", "361", "541", "561", "583", "590", "852", "856", "876", "952", "CAT"]
CODES = "ackl6px"


@pytest.fixture
def convert(cli, tmp_path):
    def run(data, *items):
        (tmp_path / "marc2rdf.toml").write_text(f"withhold = {list(items)}")
        return cli("convert", "-", "--catalog", tmp_path, "--to", "nt", stdin=data)

    return run


@pytest.mark.parametrize(
    ("data", "items"),
    [
        *((MARC, [each]) for each in ("bib:f590", "f590", "bib:f590a", "590a", "590 $a", "59x", "X9X")),
        *((CEPAL, [f"cepal:{each}", "520"]) for each in ("72", "072", "v072", "f72", "7X")),
        *((PICA, [f"pica:{each}", "500"]) for each in ("037A", "037a", "f037A", "037A$a", "03XX")),
    ],
    ids=lambda value: value[0] if isinstance(value, list) else "",
)
def test_each_spelling_is_honoured(convert, data, items):
    assert "SECRET" in convert(data, *items[1:]).stdout
    public = convert(data, *items).stdout
    assert "Visible" in public and "SECRET" not in public


@pytest.mark.parametrize(
    "item",
    [
        "59",
        "LDR",
        "008$a",
        "008/35",
        "245$A",
        "590-599",
        "m:ind1",
        "cepal:72$a",
        "cepal:abstract",
        "pica:37A",
    ],
)
def test_what_could_take_no_effect_is_refused(convert, item):
    result = convert(MARC, item)
    assert (result.exit_code, result.stdout) == (2, "") and repr(item) in result.stderr


def test_a_source_field_whose_text_stays_in_a_marc_field_gives_a_warning(convert):
    assert "also name: 520." in convert(CEPAL, "cepal:072").stderr
    assert "also name" not in convert(CEPAL, "cepal:072", "520").stderr


def test_a_term_of_access_goes_when_its_subfield_is_named(convert):
    assert "Open access" in convert(MARC).stdout and "Open access" not in convert(MARC, "856$l").stdout


def test_naming_880_does_not_uncover_the_twin_of_a_private_field():
    book = record("541 ## $6 880-01 $a SECRET", "880 ## $6 541-01 $a SECRET $c Donación")
    assert "SECRET" not in str(Privacy(["880$c"]).public(book).record)


def random_record(chance):
    """Return a record with twins of each sort, in which no two subfields have the same text."""
    fields = []
    for number in range(1, chance.randint(2, 6)):
        tag = chance.choice(TAGS)
        links = chance.choice(
            [
                [(tag, "")],
                [(tag, f"880-0{number}"), ("880", f"{tag}-0{number}")],
                [("880", f"{tag}-00")],
                [("880", "")],
            ]
        )
        for own_tag, link in links:
            codes = chance.sample(CODES.replace("6", ""), chance.randint(1, 3))
            subfields = [(code, f"{len(fields)}{code}") for code in codes]
            fields.append(Field(own_tag, chance.choice(" 01"), " ", [("6", link)] * bool(link) + subfields))
    return record().with_fields(fields, [])


def random_items(chance):
    tags = chance.choices([*TAGS, *["880"] * 4, "5XX", "8XX", "9XX"], k=chance.randint(0, 3))
    return [tag + chance.choice(["", f"${chance.choice(CODES)}", f"${chance.choice(CODES)}"]) for tag in tags]


def shown(book, withhold, publish):
    fields = Privacy(withhold, publish).public(book).record.fields
    return {(field.tag, *subfield) for field in fields for subfield in field.subfields}


@pytest.mark.parametrize("seed", range(10))
def test_withholding_more_or_publishing_less_never_shows_more(seed):
    chance = random.Random(seed)
    for _ in range(500):
        book, withhold, more, publish = random_record(chance), *(random_items(chance) for _ in range(3))
        before = shown(book, withhold, publish)
        assert shown(book, withhold + more, publish) <= before, (book, withhold, more, publish)
        assert shown(book, withhold, publish[1:]) <= before, (book, withhold, publish)
