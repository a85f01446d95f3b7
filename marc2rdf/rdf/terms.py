"""The properties and classes that rules may name, and their IRIs.

A name is BIBFRAME's (`mainTitle`), has a prefix (`bflc_simpleDate`), or is a whole IRI in angle brackets.
"""

import difflib
import re
from functools import cache

from marc2rdf.i18n import Text
from marc2rdf.rdf.iris import EXTERNAL_PREFIXES, vocabulary_path
from marc2rdf.rdf.values import BASE
from marc2rdf.vocab import table

_SHORT_NAMES = {"label": "rdfs_label", "value": "rdf_value", "type": "rdf_type"}
_NAMESPACES = EXTERNAL_PREFIXES | {"m": BASE + vocabulary_path("m")}
_WHOLE_IRI = re.compile(r"<https?://[A-Za-z0-9.-]+(:[0-9]+)?/[\w.~/-]*(#[\w.~/-]*)?>")
_KINDS = {"property": Text("property", "propiedad"), "class": Text("class", "clase")}
_UNKNOWN = Text(
    "There is no {kind} {name!r}; the nearest is {nearest!r}.",
    "No existe la {kind} {name!r}; la más parecida es {nearest!r}.",
)


class UnknownTermError(ValueError):
    """A name that no ontology has. The code that ran the rule says which rule it was."""

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.text = text


def curie(name: str) -> str:
    """Return a name as SPARQL and Turtle write it: `bf:mainTitle`."""
    if name.startswith("<"):
        return name
    name = _SHORT_NAMES.get(name, name)
    return name.replace("_", ":") if "_" in name else f"bf:{name}"


@cache
def property_term(name: str) -> str:
    """Return a property's IRI in angle brackets."""
    return _term(name, "property")


@cache
def class_term(name: str) -> str:
    """Return the IRI of a class or a datatype in angle brackets."""
    return _term(name, "class")


def _term(name: str, kind: str) -> str:
    if _WHOLE_IRI.fullmatch(name):
        return name
    known = _names()[kind]
    if name.removeprefix("bf_") not in known:
        nearest = difflib.get_close_matches(name, known, n=1, cutoff=0)[0]
        raise UnknownTermError(_UNKNOWN.format(kind=_KINDS[kind], name=name, nearest=nearest))
    prefix, _, local = curie(name).partition(":")
    return f"<{_NAMESPACES[prefix]}{local}>"


@cache
def _names() -> dict[str, set[str]]:
    names = {"property": set(_SHORT_NAMES), "class": set[str]()}
    for row in table("ontology-terms"):
        names[row["kind"]].add(f"{row['prefix']}_{row['name']}".removeprefix("bf_"))
    for row in table("terms"):
        names["property" if row["type"] == "Property" else "class"].add(f"m_{row['name']}")
    return names
