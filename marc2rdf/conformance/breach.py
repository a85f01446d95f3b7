"""What either engine gives for a shape that is broken, and how a shape words it."""

from collections.abc import Iterable
from typing import NamedTuple, Protocol

from marc2rdf.conformance.shape_graph import Term
from marc2rdf.conformance.verdict import Finding, Severity
from marc2rdf.formats.registry import SOURCE_FORMATS
from marc2rdf.i18n import Text
from marc2rdf.marc.record import Record

_SEVERITIES: dict[Term, Severity] = {"sh:Warning": "warning", "sh:Info": "info"}


class Breach(NamedTuple):
    """A shape that a node does not conform to. `document` is the name of the shapes it came from."""

    document: str
    finding: Finding


class Engine(Protocol):
    def breaches(self, record: Record) -> Iterable[Breach]: ...


def severity_of(name: Term) -> Severity:
    return _SEVERITIES.get(name, "violation")


def advice_of(messages: dict[str | None, str], rule: str) -> Text:
    """From a shape's messages by language. A library's own may have one language, or none."""
    fallback = next(iter(messages.values()), rule)
    return Text(messages.get("en", fallback), messages.get("es", fallback))


def tag_of(rule: str) -> str:
    """Return the tag in a rule's name. That of a source format keeps its prefix."""
    prefix, colon, _ = rule.partition(":")
    if colon and prefix in SOURCE_FORMATS:
        return rule.partition("/")[0]
    return rule.removeprefix("auth:")[:3]
