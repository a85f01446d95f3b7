"""IRIs, privacy, settings and the Python API."""

import io

import pymarc
import pytest
from rdflib import Literal, URIRef
from records import authority, iso2709, record

import marc2rdf
from marc2rdf.errors import SettingsError
from marc2rdf.iris import decode_id, encode_id
from marc2rdf.privacy import Privacy
from marc2rdf.settings import Settings


@pytest.mark.parametrize(
    ("identifier", "segment"),
    [
        ("ab 12", "ab%2012"),
        ("a/b", "a~2Fb"),
        ("00123.01", "00123.01"),
        ("..", "~2E~2E"),
        ("x.ttl", "x~2Ettl"),
        ("a~2Fb", "a~7E2Fb"),
        ("ñ", "%C3%B1"),
    ],
)
def test_an_id_is_one_reversible_segment(identifier, segment):
    assert (encode_id(identifier), decode_id(segment)) == (segment, identifier)


PRIVATE = [
    "361 0# $a SECRET",
    "541 ## $a SECRET",
    "355 0# $a SECRET",
    "852 ## $a BN $p SECRET $x SECRET",
    "876 ## $a SECRET",
    "856 40 $u http://example.org/ $l SECRET $k SECRET",
    "952 ## $a SECRET",
    "CAT ## $a SECRET",
    "561 0# $6 880-01 $a SECRET",
    "880 1# $6 561-01 $a SECRET",
    "880 ## $6 541-00 $a SECRET",
]


def test_private_data_is_withheld_unless_asked_for():
    book = record("245 00 $a Uno", "541 1# $a Donación pública", "590 ## $a Nota local", *PRIVATE)
    public = marc2rdf.to_graph(book).serialize(format="nt")
    assert "SECRET" not in public
    assert "Donación pública" in public and "Nota local" in public
    assert "SECRET" in marc2rdf.to_graph(book, include_private=True).serialize(format="nt")
    assert Privacy().public(book).withheld == len(PRIVATE)


def test_settings_change_what_is_withheld():
    privacy = Privacy(withhold=["59X", "auth:670"], publish=["952$o"])
    shown = privacy.public(record("590 ## $a a", "952 ## $o 863 $p 123")).record
    assert [(field.tag, field.subfields) for field in shown.fields[1:]] == [("952", [("o", "863")])]
    assert not privacy.public(authority("670 ## $a a", "667 ## $a b")).record.get("670", "667")


def test_a_suppressed_record_gives_nothing():
    assert len(marc2rdf.to_graph(record("245 00 $a Uno", "942 ## $n 1"))) == 0


def test_settings_round_trip_and_name_a_slip(tmp_path):
    settings = Settings(title='La "bibliografía"', waive=("003",), query_timeout=2.5)
    (tmp_path / "marc2rdf.toml").write_text(settings.to_toml())
    assert Settings.read(tmp_path) == settings
    (tmp_path / "marc2rdf.toml").write_text("query-timout = 3")
    with pytest.raises(SettingsError, match="nearest is 'query-timeout'"):
        Settings.read(tmp_path)


def test_the_api_takes_a_pymarc_record():
    given = next(pymarc.MARCReader(io.BytesIO(iso2709(record("245 10 $a Tala /", id="7")))))
    graph = marc2rdf.to_graph(given, base="https://example.org/", layers=["marc"])
    field, subfield = (
        URIRef("https://example.org/record/7#245"),
        URIRef("https://example.org/vocab/bib/f245a"),
    )
    assert (field, subfield, Literal("Tala /")) in graph
    verdict = marc2rdf.validate(given, "minimal")
    assert (verdict.passed, verdict.reached) == (False, None)
    assert {each.rule for each in verdict.findings if each.severity == "violation"} == {
        "003",
        "005",
        "008",
        "040",
        "300",
    }
