"""Finds the records in JSON, be they lines, an array or inside objects, and parses each alone."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any

from marc2rdf.errors import RecordError
from marc2rdf.formats.charsets.encodings import Decoder
from marc2rdf.formats.containers.splitting import TOO_DEEP, TOO_LARGE, is_too_large, split_at
from marc2rdf.formats.reader import Raw
from marc2rdf.i18n import Text

MAX_DEPTH = 256
_DECODER = json.JSONDecoder(strict=False)
_PUNCTUATION = re.compile(r"[\s,\[\]}\x00\x1a]*")
_KEY = re.compile(rb'"\s*:')
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.S)
_MALFORMED = Text("It is not well-formed JSON ({cause}).", "No es JSON bien formado ({cause}).")


def split(start: re.Pattern[bytes], content: re.Pattern[bytes], stream: IO[bytes]) -> Iterator[Raw]:
    """Yield the records, cutting before each `start` so that a damaged one cannot swallow the next.

    Only a record has `start`. What follows a record is another, damaged one if it shows `content` or is not
    the syntax of a wrapper.
    """
    for raw in split_at(stream, lambda buffer: map(re.Match.start, start.finditer(buffer))):
        text = raw.data.decode("latin-1")
        index = 0 if start.match(raw.data) else _after_punctuation(text, 0)
        while index < len(text):
            end = _end_of_value(text, index) if not is_too_large(raw) else None
            piece = raw.data[index:end]
            if end or start.match(piece) or content.search(piece) or not _KEY.search(piece):
                yield Raw(raw.offset + index, piece)
            index = _after_punctuation(text, end or len(text))


def parse(raw: Raw, decoder: Decoder) -> Any:
    if is_too_large(raw):
        raise RecordError(TOO_LARGE)
    text = decoder.text(raw.data)
    if _is_too_deep(text):
        raise RecordError(TOO_DEEP)
    try:
        return _DECODER.decode(text)
    except ValueError as error:
        raise RecordError(_MALFORMED.format(cause=getattr(error, "msg", error))) from None


def scalar(value: object) -> str:
    """Return a JSON value as text.

    Some writers give a number for an indicator or a year, and null for nothing.
    """
    if isinstance(value, dict | list):
        raise TypeError
    return "" if value is None else str(value)


def _after_punctuation(text: str, index: int) -> int:
    skipped = _PUNCTUATION.match(text, index)
    return skipped.end() if skipped else index


def _end_of_value(text: str, index: int) -> int | None:
    if text[index] not in "{[":
        return None
    try:
        return _DECODER.raw_decode(text, index)[1]
    except (ValueError, RecursionError):
        return None


def _is_too_deep(text: str) -> bool:
    if text.count("[") + text.count("{") <= MAX_DEPTH:
        return False
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        if token[0] in ("[", "{"):
            depth += 1
        elif token[0] in ("]", "}"):
            depth -= 1
        if depth > MAX_DEPTH:
            return True
    return False
