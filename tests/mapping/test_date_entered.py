"""008/00-05 has a year of two digits. MARC dates from 1968, so an earlier one is of the next century."""

import pytest
from rdflib import URIRef
from records import record

import marc2rdf

CREATION_DATE = URIRef("http://id.loc.gov/ontologies/bibframe/creationDate")


@pytest.mark.parametrize(
    ("digits", "day"),
    [
        ("680101", "1968-01-01"),
        ("991231", "1999-12-31"),
        ("000101", "2000-01-01"),
        ("000229", "2000-02-29"),  # 1900 had no such day.
        ("240315", "2024-03-15"),
        ("671231", "2067-12-31"),
    ],
)
def test_the_century_of_the_day_a_record_was_entered(digits, day):
    graph = marc2rdf.to_graph(record(f"008 {digits}s1948####ag############000#0#spa#d", "245 00 $a Uno"))
    assert [str(each) for each in graph.objects(None, CREATION_DATE)] == [day]
