"""A rule, and how it is written as one flat, named shape."""

from typing import NamedTuple

from marc2rdf.i18n import Text
from marc2rdf.rdf.ntriples import literal
from tools.turtle import bilingual

RECORDS = "sh:targetClass m:BibliographicRecord"


class ShapeRule(NamedTuple):
    """A rule of conformance. `target` and `constraint` are Turtle."""

    name: str
    target: str
    constraint: str
    message: Text
    severity: str = "Violation"

    def turtle(self, document: str) -> str:
        kind = "PropertyShape" if self.constraint.startswith("sh:path") else "NodeShape"
        fragment = self.name.replace("$", "").replace("/", "-").replace(":", "-")
        return (
            f"\n<shapes/{document}#{fragment}> a sh:{kind} ; rdfs:label {literal(self.name)} ;\n"
            f"    {self.target} ; sh:severity sh:{self.severity} ;\n"
            f"    {self.constraint} ;\n    sh:message {bilingual(self.message)} .\n"
        )


def fields(tag: str, prefix: str = "bib") -> str:
    """Return the target for every field with this tag."""
    return f"sh:targetObjectsOf {prefix}:f{tag}"


def any_of(*properties: str) -> str:
    """Return the path to the values of any of these properties."""
    return properties[0] if len(properties) == 1 else f"[ sh:alternativePath ( {' '.join(properties)} ) ]"


def one_of(values: str) -> str:
    """Return the constraint that a value is one of these characters."""
    return f"sh:in ( {' '.join(map(literal, values))} )"
