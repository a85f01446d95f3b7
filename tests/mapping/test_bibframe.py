"""What the BIBFRAME layer says, asked in SPARQL."""

import pytest
from records import record

import marc2rdf
from marc2rdf.mapping.keys import heading_key

CODED = "008 850101{}ag############000#0#spa#d"
TOLSTOY = ["100 1# $6 880-01 $a Tolstoy, Leo", "880 1# $6 100-01/(N $a Толстой, Лев"]
RELATORS = "http://id.loc.gov/vocabulary/relators/"
LANGUAGES = "http://id.loc.gov/vocabulary/languages/"
TITLE, AGENT, ROLE = "bf:title/bf:mainTitle", "bf:contribution/bf:agent/rdfs:label", "bf:contribution/bf:role"
PROVISION, NUMBER = "bf:hasInstance/bf:provisionActivity/", "bf:hasInstance/bf:identifiedBy/"


def values(path, *fields, id="1"):
    graph = marc2rdf.to_graph(record(*fields, id=id), layers=["bibframe"])
    return sorted(
        str(value) for (value,) in graph.query(f"SELECT ?v {{ <http://localhost:8000/work/{id}> {path} ?v }}")
    )


@pytest.mark.parametrize(
    ("fields", "path", "expected"),
    [
        (["245 10 $a Desolación / $c Gabriela Mistral."], TITLE, ["Desolación"]),
        (["245 10 $a <<El>> túnel"], TITLE, ["El túnel"]),
        (["245 10 $a <<El>> túnel"], "bf:title/bflc:nonSortNum", ["3"]),
        (['245 10 $a "a\\b" <c> .'], TITLE, ['"a\\b" <c>']),
        (["100 1# $a Pérez, José Á."], AGENT, ["Pérez, José Á."]),
        (
            ["260 ## $b Losada S.A., $b Andina Ltda.,"],
            PROVISION + "bflc:simpleAgent",
            ["Andina Ltda.", "Losada S.A."],
        ),
        (["700 1# $a Paz, Ana, $e directora, $e guionista."], ROLE, [RELATORS + "aus", RELATORS + "drt"]),
        (["700 1# $a Paz, Ana, $e ed. y trad."], ROLE, [RELATORS + "edt", RELATORS + "trl"]),
        (["700 1# $a Paz, Ana, $e composer (expression)"], ROLE, [RELATORS + "cmp"]),
        (["700 1# $a Paz, Ana, $e payadora"], ROLE + "/rdfs:label", ["payadora"]),
        (["700 1# $a Paz, Ana"], ROLE, [RELATORS + "ctb"]),
        (
            ["600 10 $a Mistral, G. $1 http://example.org/Q1"],
            "bf:subject/owl:sameAs",
            ["http://example.org/Q1"],
        ),
        (
            ["650 #7 $a Irish $2 fast $0 (OCoLC)fst00978933"],
            "bf:subject/madsrdf:isIdentifiedByAuthority",
            ["http://id.worldcat.org/fast/978933"],
        ),
        (TOLSTOY, AGENT, ["Tolstoy, Leo", "Толстой, Лев"]),
        (TOLSTOY, ROLE, [RELATORS + "ctb"]),
        (["041 ## $a engger"], "bf:language", [LANGUAGES + "eng", LANGUAGES + "ger"]),
        ([CODED.format("s1948####"), "041 1# $a spa $h eng"], "bf:language", [LANGUAGES + "spa"]),
        ([CODED.format("s192u####")], PROVISION + "(bf:date|m:year)", ["192X"]),
        ([CODED.format("c19909999")], PROVISION + "(bf:date|m:year)", ["1990", "1990/.."]),
        ([CODED.format("15s2023####"), "260 ## $c [1850]"], PROVISION + "m:year", ["1850"]),
        (["020 ## $a 031242230X (rúst.)"], NUMBER + "(rdf:value|bf:qualifier)", ["031242230X", "rúst."]),
        (
            ["830 #0 $a Cuadernos, $x 1457-6589 ; $v 2."],
            "bf:relation/(bf:seriesEnumeration|bf:associatedResource/bf:identifiedBy/rdf:value)",
            ["1457-6589", "2"],
        ),
        (
            ["856 40 $u http://example.org/a. b $u javascript:alert(1)"],
            "bf:hasInstance/bf:electronicLocator",
            ["http://example.org/a.%20b"],
        ),
    ],
)
def test_a_field_says(fields, path, expected):
    assert values(path, *fields) == expected


def test_a_name_is_one_agent_as_author_and_as_subject():
    author = values("bf:contribution/bf:agent", "100 1# $a García, Ana,")
    assert len(author) == 1 and author == values("bf:subject", "600 14 $a GARCIA,  Ana.")


def test_translations_share_a_hub():
    hubs = [
        values("bf:expressionOf", "100 1# $a Shakespeare, W.", f"240 10 $a Hamlet. $l {each}")
        for each in ("Español", "Francés")
    ]
    assert len(hubs[0]) == 1 and hubs[0] == hubs[1]


def test_what_tells_keys_apart():
    assert heading_key("Peña", is_name=True) != heading_key("Pena", is_name=True)
    assert heading_key("Papá", "Topic") != heading_key("Papa", "Topic") != heading_key("Papa", "Place")


def test_keys_are_frozen():
    # BLAKE2b-40 of "borges jorge luis 1899-1986", a unit separator and "Person", by `b2sum -l 40`.
    assert (
        heading_key("Borges, Jorge Luis, 1899-1986.", "Person", is_name=True)
        == "borges-jorge-luis-1899-1986-e510580c83"
    )


def test_a_new_note_moves_no_other_iri():
    fields = ["500 ## $a Otra", "700 1# $a Paz, Ana"]
    before, after = (
        marc2rdf.to_graph(record(*each), layers=["bibframe"])
        for each in (fields, ["500 ## $a Nueva", *fields])
    )
    assert set(before) < set(after)
