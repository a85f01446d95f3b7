"""A few N-Triples, indexed so that a page can walk them."""

from collections import defaultdict

import pyoxigraph as ox

from marc2rdf.rdf.iris import EXTERNAL_PREFIXES
from marc2rdf.rdf.serializing import parse_ntriples

_LABELS = ("rdfs:label", "skos:prefLabel", "madsrdf:authoritativeLabel", "madsrdf:variantLabel", "rdf:value")


def expand(name: str) -> str:
    """Return the IRI of a prefixed name. A whole IRI stays as it is."""
    prefix, _, rest = name.partition(":")
    return name if rest.startswith("//") else EXTERNAL_PREFIXES[prefix] + rest


class Triples:
    """A small graph, read by subject and prefixed property.

    Of values in several languages, it gives the reader's.
    """

    def __init__(self, ntriples: bytes, language: str) -> None:
        self._language = language
        self._values: defaultdict[tuple[str, str], list[object]] = defaultdict(list)
        for triple in parse_ntriples(ntriples):
            if isinstance(triple.subject, ox.NamedNode):
                self._values[triple.subject.value, triple.predicate.value].append(triple.object)

    def nodes(self, subject: str, *properties: str) -> list[str]:
        terms = self._terms(subject, properties)
        return list(dict.fromkeys(term.value for term in terms if isinstance(term, ox.NamedNode)))

    def texts(self, subject: str, *properties: str) -> list[str]:
        literals = [term for term in self._terms(subject, properties) if isinstance(term, ox.Literal)]
        preferred = [each for each in literals if each.language == self._language]
        return list(dict.fromkeys(each.value for each in preferred or literals))

    def label(self, node: str) -> str:
        return next((text for name in _LABELS for text in self.texts(node, name)), "")

    def type_name(self, node: str) -> str:
        return next((iri.rpartition("/")[2] for iri in self.nodes(node, "rdf:type")), "")

    def _terms(self, subject: str, properties: tuple[str, ...]) -> list[object]:
        return [term for name in properties for term in self._values.get((subject, expand(name)), ())]
