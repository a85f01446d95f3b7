"""The tag layer, term by term."""

import pytest
from records import authority, record

from marc2rdf.rdf.iris import Iris
from marc2rdf.rdf.tag_layer import tag_layer


def lines(given):
    return set(tag_layer(given.tidied(), Iris("http://x/")).decode().replace("http://x/", "").splitlines())


def test_fields_positions_and_odd_codes():
    coded = "008 850101s1948####ag############000#1#spa|d"
    written = lines(record(coded, "006 m#####o", "007 cr", "040 ## $$ x", "650 #4 $a A", "650 #4 $a B $x "))
    assert written >= {
        '<record/1> <vocab/bib/leader-06> "a" .',
        '<record/1> <vocab/bib/f006-computer-06> "o" .',
        '<record/1> <vocab/bib/f007-c-01> "r" .',
        '<record/1> <vocab/bib/f008-35-37> "spa" .',
        '<record/1> <vocab/bib/f008-books-33> "1" .',
        '<record/1#040> <vocab/bib/f040_24> "x" .',
        "<record/1> <vocab/bib/f650> <record/1#650-2> .",
        '<record/1#650-2> <vocab/ind2> "4" .',
    }
    assert not [
        line for line in written for absent in ("ind1", "f008-38", "f008-books-22", "f650x") if absent in line
    ]


def test_an_authority_has_its_own_terms():
    written = lines(authority("008 260105nn#aznnnaabn###########a#ana#####d"))
    assert written >= {
        '<authority/1> <vocab/auth/leader-06> "z" .',
        '<authority/1> <vocab/auth/f008-09> "a" .',
    }


def test_text_and_base_are_never_taken_for_a_form():
    given = record('500 %# $a 100%s "de" \\ %(x)d', "500 %# $a otra %")
    assert set(tag_layer(given, Iris("http://x/a%20b/")).decode().splitlines()) >= {
        r'<http://x/a%20b/record/1#500> <http://x/a%20b/vocab/bib/f500a> "100%s \"de\" \\ %(x)d" .',
        '<http://x/a%20b/record/1#500-2> <http://x/a%20b/vocab/bib/f500a> "otra %" .',
        '<http://x/a%20b/record/1#500> <http://x/a%20b/vocab/ind1> "%" .',
    }


@pytest.mark.parametrize("order", [1, -1])
def test_a_field_owes_nothing_to_an_earlier_one_with_its_codes(order):
    cases = {
        "$a A $x B $x C": {'bib/f650a> "A"', 'bib/f650x> "B"', 'bib/f650x> "C"'},
        "$a A $x B $x B": {'bib/f650a> "A"', 'bib/f650x> "B"', 'repeats> "x"'},
        "$x A $a B $x C": {'bib/f650a> "B"', 'bib/f650x> "A"', 'bib/f650x> "C"'},
        "$x D $a E $x F": {'bib/f650a> "E"', 'bib/f650x> "D"', 'bib/f650x> "F"'},
    }
    for subfields, expected in list(cases.items())[::order]:
        written = {line for line in lines(record(f"650 ## {subfields}")) if line.startswith("<record/1#650>")}
        assert written == {f"<record/1#650> <vocab/{each} ." for each in expected}
