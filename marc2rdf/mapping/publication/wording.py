"""Puts the values of statements into words."""

import re
from collections.abc import Iterable
from functools import cache

from marc2rdf.i18n import Text
from marc2rdf.mapping.common.codes import rows
from marc2rdf.mapping.publication.statements import listed, texts_at
from marc2rdf.rdf.values import Code, Part, Typed, Value

# These properties say what sort of thing a part is, or who vouches for it. They are not its text.
_NOT_TEXT = (
    "type",
    "noteType",
    "status",
    "source",
    "assigner",
    "relationship",
    "bflc_nonSortNum",
    "bflc_appliesTo",
    "bflc_applicableInstitution",
)
_DURATION = re.compile("PT([0-9]{2})H([0-9]{2})M([0-9]{2})S")


def in_words(value: Value, separator: str = ", ") -> Text:
    """Return all the text of a value, in each language. Only the names of codes differ between the two."""
    english, spanish = (phrase(_pieces(value, language), separator) for language in ("en", "es"))
    return Text(english, spanish)


def phrase(pieces: Iterable[str], separator: str = ", ") -> str:
    """Join texts, with the separator between those that have no punctuation of their own."""
    text = ""
    for piece in filter(None, pieces):
        is_closed = text.endswith((",", ";", ":")) or (text.endswith(".") and separator != " : ")
        text += (" " if is_closed else separator) + piece if text else piece
    return text


def title_in_words(title: Value) -> str:
    """Return a title with its qualifier, its subtitle, its parts and its date."""
    text = " ".join(texts_at(title, "mainTitle"))
    marks = {"subtitle": " : ", "partNumber": ". ", "partName": ". ", "qualifier": " ", "date": ", "}
    for name, mark in marks.items():
        text = phrase([text, *(each for each in texts_at(title, name) if each != text)], mark)
    return text


def code_of(value: Code) -> str:
    """Return a code without the name of its list: `spa`, for `languages/spa`."""
    return value.path.rpartition("/")[2]


def _pieces(value: Value, language: str) -> list[str]:
    pieces = (piece for each in listed(value) for piece in _pieces_of_one(each, language))
    return list(dict.fromkeys(pieces))


def _pieces_of_one(value: Value, language: str) -> list[str]:
    if isinstance(value, str):
        return [value]
    if isinstance(value, Text):
        return [value.to(language)]
    if isinstance(value, Typed):
        time = _DURATION.fullmatch(value.text)
        return [":".join(time.groups()) if time else value.text]
    if isinstance(value, Code):
        return [_code_names(value.path.rpartition("/")[0], language).get(code_of(value)) or code_of(value)]
    # The number of a term in its thesaurus is no text either.
    if isinstance(value, Part) and not (value.types == "Identifier" and "source" in value.properties):
        return _pieces_of_part(value, language)
    return []


def _pieces_of_part(part: Part, language: str) -> list[str]:
    """Return the materials that a part applies to, its label, and whatever the label does not say."""
    label = " ".join(_pieces(part.properties.get("label"), language))
    rest = [value for name, value in part.properties.items() if name not in _NOT_TEXT]
    pieces = [
        each for each in (label, *(each for each in _pieces(rest, language) if each not in label)) if each
    ]
    materials = ", ".join(texts_at(part, "bflc_appliesTo", "label"))
    return [f"{materials}: {pieces[0]}", *pieces[1:]] if materials and pieces else pieces


@cache
def _code_names(scheme: str, language: str) -> dict[str, str]:
    return {row["code"].rpartition("/")[2]: row.get(language, "") for row in rows(scheme)} if scheme else {}
