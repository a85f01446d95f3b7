"""MARCXML, bare and in its envelopes."""

import re
from html import escape

import pytest
from exports import THREE, around, export, only, outcomes, rules, second, titles

from marc2rdf.errors import InputError

RECORD = second("marcxml").decode()
TITLE = THREE["222222"]
PREFIXED = re.sub("<(/?)", r"<\1m:", RECORD)


def oai(*records):
    return f"<OAI-PMH><ListRecords>{''.join(records)}</ListRecords></OAI-PMH>".encode()


def deleted(identifier, metadata=""):
    return (
        f'<record><header status="deleted"><identifier>{identifier}</identifier></header>{metadata}</record>'
    )


@pytest.mark.parametrize(
    "text",
    [
        RECORD,
        RECORD.replace(
            "<record>", '<record xmlns="http://www.loc.gov/MARC21/slim" xsi:schemaLocation="a b">'
        ),
        f'<m:collection xmlns:m="http://www.loc.gov/MARC21/slim">{PREFIXED}</m:collection>',
        f"<z:records><z:record><z:recordData>{RECORD}</z:recordData></z:record></z:records>",
        f"<records><record><recordData>{escape(PREFIXED)}</recordData></record></records>",
        f"<records><record><recordData><![CDATA[{RECORD}]]></recordData></record></records>",
        f"<collection><!-- {RECORD.replace(TITLE, 'Old')} -->{RECORD}</collection>",
        RECORD.replace("el río", "<i>el</i> r&#237;o"),
    ],
)
def test_the_record_is_found_in_any_wrapping(text):
    read = only(text.encode())
    assert (read.fields, read.repairs) == (only(RECORD.encode()).fields, [])


def test_packing_is_undone_only_once():
    assert titles(export("packed-sru", {"1": "a < b &amp; <record>"}).encode()) == ["a < b &amp; <record>"]


@pytest.mark.parametrize("metadata", ["", f"<metadata>{RECORD}</metadata>"])
def test_a_deleted_header_is_a_deletion(metadata):
    results = outcomes(oai(deleted("oai:example.org:7", metadata), second("oai-pmh").decode()))
    assert [(each.status, each.id, each.oai_identifier) for each in results] == [
        ("deleted", "", "oai:example.org:7"),
        ("accepted", "222222", "oai:example.org:222222"),
    ]


def test_an_envelope_that_is_cut_before_its_record_is_a_rejection():
    cut = "<record><header><identifier>oai:example.org:7</ident"
    results = outcomes(oai(cut, second("oai-pmh").decode(), cut))
    assert [each.status for each in results] == ["rejected", "accepted", "rejected"]


def test_a_record_never_takes_the_identifier_of_the_one_before():
    damaged = second("oai-pmh").decode().replace("<header>", "<he_der>")
    for before in (deleted("oai:example.org:7"), second("oai-pmh").decode()):
        assert outcomes(oai(before, damaged))[1].oai_identifier == ""


@pytest.mark.parametrize(
    "data",
    [
        oai("<record><header/><metadata><dc><title>Mar</title></dc></metadata></record>"),
        b'<OAI-PMH><error code="badArgument"/></OAI-PMH>',
        b"<response><numberOfRecords>0</numberOfRecords><diagnostics>Bad query</diagnostics></response>",
    ],
)
def test_a_response_without_marc_never_succeeds(data):
    with pytest.raises(InputError, match="no MARCXML"):
        outcomes(data)


@pytest.mark.parametrize(
    "data",
    [b'<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>', b"<r><numberOfRecords>0</numberOfRecords></r>"],
)
def test_a_response_that_says_it_is_empty_is_fine(data):
    assert outcomes(data) == []


def test_unimarc_is_refused():
    with pytest.raises(InputError, match="UNIMARC"):
        outcomes(RECORD.replace('"245"', '"200"').encode())


@pytest.mark.parametrize("definition", ['SYSTEM "{secret}"', '"SECRET"'])
def test_entities_are_never_expanded(tmp_path, definition):
    (secret := tmp_path / "secret").write_text("SECRET")
    doctype = f"<!DOCTYPE collection [<!ENTITY x {definition.format(secret=secret.as_uri())}>]>"
    data = doctype.encode() + around("marcxml", RECORD.replace(TITLE, "&x;").encode())
    assert [each.status for each in outcomes(data)] == ["accepted", "rejected", "accepted"]


@pytest.mark.parametrize(
    ("written", "expected"), [("A & B", "A & B"), ("A&ntilde;o", "Año"), ("A\x0bB&#x1B;", "AB")]
)
def test_what_exporters_get_wrong_is_mended_with_a_warning(written, expected):
    read = only(RECORD.replace(TITLE, written).encode())
    assert (read.first("245", "a"), rules(read)) == (expected, ["structure/xml"])


@pytest.mark.parametrize(
    ("declared", "true", "title"),
    [("ISO-8859-2", "iso-8859-2", "Łódź"), ("UTF-8", "cp1252", "Año"), ("ISO-8859-1", "utf-8", "Año")],
)
def test_a_declaration_is_believed_only_as_far_as_the_bytes_allow(declared, true, title):
    text = f'<?xml version="1.0" encoding="{declared}"?>{RECORD.replace(TITLE, title)}'
    assert titles(text.encode(true)) == [title]


def test_a_leader_whose_blanks_were_squeezed():
    read = only(RECORD.replace("00000nam a2200000 a 4500", "00000nam 22000007a 4500").encode())
    assert read.leader == "00000nam  22000007a 4500"
