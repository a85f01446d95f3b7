"""The pieces that generated Turtle is written with."""

from marc2rdf.i18n import Text
from marc2rdf.rdf.iris import EXTERNAL_PREFIXES, vocabulary_path
from marc2rdf.rdf.ntriples import literal
from marc2rdf.settings import DEFAULT_BASE


def header(*prefixes: str) -> str:
    """Return the base, which is replaced when a file is read, and the prefixes, ours relative to it."""
    lines = (
        f"@prefix {name}: <{EXTERNAL_PREFIXES.get(name) or vocabulary_path(name)}> .\n" for name in prefixes
    )
    return f"@base <{DEFAULT_BASE}> .\n" + "".join(lines)


def bilingual(text: Text) -> str:
    return f"{literal(text.es)}@es, {literal(text.en)}@en"
