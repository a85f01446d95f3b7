"""What an element of each format becomes, found by running the rules, so that its page cannot go stale."""

from collections.abc import Iterator
from functools import lru_cache
from string import ascii_lowercase, digits

from marc2rdf.crosswalks import cepal, cepal_table, pica
from marc2rdf.iris import Iris
from marc2rdf.record import Field
from marc2rdf.vocab import Element, find
from marc2rdf.web.display.triples import Triples
from marc2rdf.web.published import vocabularies

# Between them, these pass for text, a language, a country, a year, a number and an address.
_VALUES = ("spa", "es", "AR", "1948", "9780306406157", "https://example.org/")
# The titles that make a CEPAL record a monograph, an article, a chapter, a collection or a serial.
_CEPAL_LEVELS = (("18",), ("12", "30"), ("12", "18"), ("25",), ("30",))


def becomes(element: Element, iris: Iris) -> list[str]:
    """IRIs: of BIBFRAME and SKOS properties for MARC, and of MARC fields for the crosswalked formats."""
    if element.schema in ("bib", "auth"):
        iri = iris.namespace(element.schema) + element.term
        triples = Triples(vocabularies(iris.base)[element.schema].get(iri, ""), "en")
        return triples.nodes(iri, iris.namespace("m") + "feeds")
    targets = (find(tag) for tag in _marc_tags(element.schema, element.tag))
    return [iris.namespace("bib") + each.term for each in targets if each]


@lru_cache(maxsize=512)
def _marc_tags(source_format: str, tag: str) -> list[str]:
    return sorted(
        {each.tag for without, whole in _probes(source_format, tag) for each in whole if each not in without}
    )


def _probes(source_format: str, tag: str) -> Iterator[tuple[list[Field], list[Field]]]:
    """The MARC fields of a record without the field, and with it."""
    targets = cepal_table.targets()
    for value in _VALUES:
        if source_format == "pica":
            probe = Field(tag, subfields=[(code, value) for code in ascii_lowercase + digits + "A"])
            yield pica.crosswalk([]).fields, pica.crosswalk([probe]).fields
            continue
        for titles in _CEPAL_LEVELS:
            rest = [Field(each, data="Title") for each in titles]
            if tag in titles:
                changed = [Field(each, data=value if each == tag else "Title") for each in titles]
                yield cepal.crosswalk(rest, targets).fields, cepal.crosswalk(changed, targets).fields
            elif not any(tag in each for each in _CEPAL_LEVELS):
                probe = Field(tag, data=value)
                yield cepal.crosswalk(rest, targets).fields, cepal.crosswalk([*rest, probe], targets).fields
