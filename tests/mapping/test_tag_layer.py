"""The tag layer, term by term."""

from records import authority, record

from marc2rdf.iris import Iris
from marc2rdf.mapping.tag_layer import tag_layer


def lines(given):
    return set(tag_layer(given.tidied(), Iris("http://x/")).decode().replace("http://x/", "").splitlines())


def test_fields_positions_and_odd_codes():
    coded = "008 850101s1948####ag############000#1#spa|d"
    said = lines(record(coded, "006 m#####o", "007 cr", "040 ## $$ x", "650 #4 $a A", "650 #4 $a B $x "))
    assert said >= {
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
        line for line in said for absent in ("ind1", "f008-38", "f008-books-22", "f650x") if absent in line
    ]


def test_an_authority_has_its_own_terms():
    said = lines(authority("008 260105nn#aznnnaabn###########a#ana#####d"))
    assert said >= {'<authority/1> <vocab/auth/leader-06> "z" .', '<authority/1> <vocab/auth/f008-09> "a" .'}
