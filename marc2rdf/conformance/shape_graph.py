"""A SHACL document, indexed by subject, with our IRIs as CURIEs."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import pyoxigraph as ox

from marc2rdf.rdf.iris import Iris


class ShapeLiteral(NamedTuple):
    """A literal. Any other term is a str: a CURIE, an IRI or a blank node's label."""

    text: str
    language: str | None


ShapeTerm = str | ShapeLiteral


class ShapeGraph:
    def __init__(self, turtle: str, iris: Iris) -> None:
        self._prefixes = {namespace: prefix for prefix, namespace in iris.prefixes().items()}
        self._name = cache(self._curie)
        self.subjects: defaultdict[ShapeTerm, defaultdict[str, list[ShapeTerm]]] = defaultdict(
            lambda: defaultdict(list)
        )
        for quad in ox.parse(turtle, ox.RdfFormat.TURTLE, base_iri=iris.base):
            self.subjects[self._term(quad.subject)][self._name(quad.predicate.value)].append(
                self._term(quad.object)
            )

    def get(self, subject: ShapeTerm, predicate: str) -> list[ShapeTerm]:
        return self.subjects[subject].get(predicate, []) if subject in self.subjects else []

    def members(self, head: ShapeTerm) -> list[ShapeTerm]:
        """Return the members of the RDF list that starts at `head`."""
        found: list[ShapeTerm] = []
        seen = set()
        while head not in seen and (first := self.get(head, "rdf:first")):
            seen.add(head)
            found += first
            head = next(iter(self.get(head, "rdf:rest")), head)
        return found

    def _term(self, term: object) -> ShapeTerm:
        if isinstance(term, ox.Literal):
            return ShapeLiteral(term.value, term.language)
        return self._name(term.value) if isinstance(term, ox.NamedNode) else str(term)

    def _curie(self, iri: str) -> str:
        cut = max(iri.rfind("#"), iri.rfind("/")) + 1
        prefix = self._prefixes.get(iri[:cut])
        return f"{prefix}:{iri[cut:]}" if prefix else iri


def text_of(term: ShapeTerm) -> str:
    return term if isinstance(term, str) else term.text
