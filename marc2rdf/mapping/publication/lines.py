"""The lines of a publication's description, such as its edition and its extent, and its notes."""

from collections.abc import Iterator
from typing import NamedTuple

from marc2rdf.i18n import Text
from marc2rdf.mapping.publication.catalogued import one_line
from marc2rdf.mapping.publication.copies import ONLINE_TAGS, addresses
from marc2rdf.mapping.publication.imprint import IMPRINT_PROPERTIES
from marc2rdf.mapping.publication.statements import FieldStatements, TagAndIndicators, texts_at, values_at
from marc2rdf.mapping.publication.wording import in_words, phrase
from marc2rdf.marc.record import Field
from marc2rdf.rdf.values import ADMIN, Code, Value

_CONTENT_PROPERTIES = ("content", "carrier")
_UNSPECIFIED = ("contentTypes/zzz", "carriers/zu")
# Coded or commercial fields, among those of the description.
_NOT_DESCRIPTIVE = ("263", "270", "334", "335", "336", "337", "338", "363", "365", "366", "377")
# What these properties hold has a place of its own in the Publication, or is no text for a reader.
_ELSEWHERE = (
    *("title", "responsibilityStatement", "contribution", "provisionActivity", "language", "type"),
    *("identifiedBy", "classification", "hasItem", "itemOf", "heldBy", "enumerationAndChronology"),
    *("electronicLocator", *_CONTENT_PROPERTIES),
)


class FieldText(NamedTuple):
    """What one field says, in a line. `label` is the name that a library's own rule gives to a note."""

    field: TagAndIndicators
    text: Text
    addresses: tuple[str, ...] = ()
    label: Text | None = None


def is_description(tag: str) -> bool:
    """Return whether a field is of the edition, the imprint or the physical description."""
    return tag.isdigit() and "250" <= tag < "400" and tag not in _NOT_DESCRIPTIVE


def is_note(tag: str) -> bool:
    return tag.startswith("5")


def description(sources: list[FieldStatements]) -> Iterator[FieldText]:
    for source in sources:
        if is_description(source.field.tag):
            yield _imprint_line(source) or _line(source)


def notes(sources: list[FieldStatements]) -> Iterator[FieldText]:
    """Yield the notes, and whatever a library's own rule says that has no other place."""
    for source in sources:
        tag = source.field.tag
        if is_note(tag) or (source.is_own_rule and not is_description(tag) and tag not in ONLINE_TAGS):
            yield _line(source)


def content_and_carrier(sources: list[FieldStatements]) -> list[Text]:
    """Return the names of the types that data fields state. `unspecified` tells a reader nothing."""
    stating = (source for source in sources if source.field.data is None)
    values = (each for source in stating for name in _CONTENT_PROPERTIES for each in source.values(name))
    known = (each for each in values if not (isinstance(each, Code) and each.path in _UNSPECIFIED))
    return list(dict.fromkeys(map(in_words, known)))


def catalogued_line(field: Field, text: str) -> FieldText:
    return FieldText(TagAndIndicators(field.tag, field.ind1, field.ind2), Text(text, text))


def _imprint_line(source: FieldStatements) -> FieldText | None:
    statements = [text for name in IMPRINT_PROPERTIES for text in texts_at(source.values(name))]
    if not statements or one_line(source):
        return None
    # After its publisher, a 260 may have a plate number, and a printer in brackets.
    numbers = texts_at(source.values("identifiedBy"), "value")
    text = phrase([statements[0], *numbers], ". ") + "".join(f" ({each})" for each in statements[1:])
    materials = texts_at(source.values("provisionActivity"), "bflc_appliesTo", "label")
    return catalogued_line(source.field, phrase([*materials, text], ": "))


def _line(source: FieldStatements) -> FieldText:
    values: list[Value] = [
        value
        for subject, name, value in source.statements
        if subject != ADMIN and name not in _ELSEWHERE and (name != "relation" or is_note(source.field.tag))
    ]
    text = one_line(source)
    kinds = values_at(values, "noteType") if source.is_own_rule else []
    return FieldText(
        source.tag_and_indicators,
        Text(text, text) if text else in_words(values),
        tuple(addresses([*values_at(values, "electronicLocator"), *values_at(values, "associatedResource")])),
        in_words(kinds) if kinds else None,
    )
