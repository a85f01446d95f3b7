"""The elements of every vocabulary: MARC 21's two, and that of each crosswalked format."""

from functools import cache

from marc2rdf import vocab
from marc2rdf.formats.registry import SOURCE_FORMATS
from marc2rdf.formats.tables import format_table
from marc2rdf.i18n import Text
from marc2rdf.vocab.elements import MARC_SCHEMAS, Element

# The prefix of each vocabulary of tags.
SCHEMAS = (*MARC_SCHEMAS, *SOURCE_FORMATS)


@cache
def elements(schema: str) -> list[Element]:
    """Return the elements of one of SCHEMAS, in the order of their table."""
    if schema in MARC_SCHEMAS:
        return vocab.elements(schema)
    return [
        Element(
            tag=row["tag"],
            material="",
            element="",
            label=Text(row["en"], row["es"]),
            source=schema if SOURCE_FORMATS[schema].labelled_by else "model",
            levels={"full": "", "minimal": ""},
            repeatable=row.get("repeatable", ""),
            indicators=("", ""),
            errata=[],
            schema=schema,
            values={},
            definition=None,
            alternative_label="",
            is_obsolete=False,
        )
        for row in format_table(schema, "fields")
    ]


def find(name: str, schema: str) -> Element | None:
    """Return the element that cataloguers call `245`, `245$a` or `008/books/33`."""
    return _by_name(schema).get(name)


@cache
def _by_name(schema: str) -> dict[str, Element]:
    return {element.name: element for element in elements(schema)}
