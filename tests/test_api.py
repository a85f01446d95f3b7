"""The Python API."""

import io

import pymarc
from rdflib import Literal, URIRef
from records import iso2709, record

import marc2rdf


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


def test_released_import_paths_give_the_same_classes():
    from marc2rdf.catalog import View
    from marc2rdf.catalog.view import View as ReleasedView
    from marc2rdf.iris import Iris
    from marc2rdf.language import Text
    from marc2rdf.record import Field, Record

    assert (Field, Record, ReleasedView) == (marc2rdf.Field, marc2rdf.Record, View)
    assert isinstance(marc2rdf.validate(record()).findings[0].advice, Text)
    assert Iris().work("1") == "http://localhost:8000/work/1"
