"""Which BIBFRAME properties a tag feeds, found by running the mapping, so that the page cannot go stale."""

from functools import lru_cache
from itertools import product
from string import ascii_lowercase

from marc2rdf.iris import Iris
from marc2rdf.mapping import describe
from marc2rdf.record import Field, Record

_LEADER = "00000nam a2200000 a 4500"
# Between them, these pass for text, a language, a country, a number and an address.
_VALUES = ("spa", "ag", "9780306406157", "https://example.org/")
_INDICATORS = ("  ", "00", "11", " 4")
_IRIS = Iris()
_CLASSES = {f"<{_IRIS.work('1')}>": "bf:Work", f"<{_IRIS.instance('1')}>": "bf:Instance"}


@lru_cache(maxsize=1024)
def properties_fed(tag: str) -> list[tuple[str, str]]:
    """Each property's IRI, with the class that has it. Data fields only."""
    if not tag.isdigit() or tag < "010" or tag == "880":
        return []
    lines: set[str] = set()
    for value, indicators in product(_VALUES, _INDICATORS):
        for codes in ("a", "abc", ascii_lowercase):
            lines |= _said([Field(tag, indicators[0], indicators[1], [(code, value) for code in codes])])
    statements = (line.split(" ", 2) for line in lines - _said([]))
    return sorted({(_CLASSES[terms[0]], terms[1][1:-1]) for terms in statements if terms[0] in _CLASSES})


def _said(fields: list[Field]) -> set[str]:
    return set(describe(Record(_LEADER, fields, id="1"), _IRIS).triples.splitlines())
