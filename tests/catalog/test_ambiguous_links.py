"""A number that several records have names none, unless just one of them has the same prefix."""

from records import book, file

from marc2rdf import Catalog

NUMBER = "035 ## $a (OCoLC)123"
LINK = "773 0# $t Sur $w (OCoLC)123"


def hosts(catalog):
    """The id of each work that is tied to a loaded record, with the id of that record."""
    pairs = catalog.query("SELECT ?part ?host { ?part bf:relation/bf:associatedResource ?host }")
    ids = ([term.value.partition("/work/")[2] for term in pair] for pair in pairs)
    return {part: host for part, host in ids if "#" not in host}


def test_a_link_holds_only_while_one_record_has_the_number(tmp_path):
    catalog = Catalog(tmp_path)
    catalog.load(file(book("part", LINK), book("first", NUMBER), book("second", NUMBER)))
    assert hosts(catalog) == {}
    catalog.delete("first")
    assert hosts(catalog) == {"part": "second"}
    catalog.load(file(book("third", NUMBER)))
    assert hosts(catalog) == {}


def test_the_record_under_the_same_prefix_is_the_one_meant(tmp_path):
    catalog = Catalog(tmp_path)
    for prefix in ("a-", "b-"):
        catalog.load(file(book("part", LINK), book("host", NUMBER)), id_prefix=prefix)
    catalog.load(file(book("part", LINK)), id_prefix="c-")
    assert hosts(catalog) == {"a-part": "a-host", "b-part": "b-host"}
