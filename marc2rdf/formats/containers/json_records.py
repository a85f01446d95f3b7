"""Finds the records in JSON, be they lines, an array or inside objects, and parses each alone."""

import json
import re
from collections.abc import Iterator
from typing import IO, Any

from marc2rdf.errors import RecordError
from marc2rdf.formats.charsets.encodings import Decoder
from marc2rdf.formats.containers.json_outline import JsonOutline
from marc2rdf.formats.containers.splitting import TOO_DEEP, TOO_LARGE, is_too_large, split_at
from marc2rdf.formats.containers.wrappers import Wrapped, with_flags
from marc2rdf.formats.reader import Incomplete, Piece, Raw
from marc2rdf.i18n import Text

MAX_DEPTH = 256
_DECODER = json.JSONDecoder(strict=False)
_PUNCTUATION = re.compile(r"[\s,\[\]}\x00\x1a]*")
_KEY = re.compile(rb'"\s*:')
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.S)
_NOT_CLOSED = Text(
    "its JSON is cut short: an array or an object is never closed.",
    "su JSON está truncado: una lista o un objeto queda sin cerrar.",
)
_MALFORMED = Text("It is not well-formed JSON ({cause}).", "No es JSON bien formado ({cause}).")


def split(start: re.Pattern[bytes], content: re.Pattern[bytes], stream: IO[bytes]) -> Iterator[Piece]:
    """Yield the records, cutting before each `start` so that a damaged one cannot swallow the next.

    Only a record has `start`. What follows a record is another, damaged one if it shows `content` or is not
    the syntax of a wrapper.
    """
    return with_flags(_pieces(start, content, stream))


def _pieces(
    start: re.Pattern[bytes], content: re.Pattern[bytes], stream: IO[bytes]
) -> Iterator[Piece | Wrapped]:
    outline, damaged_end = JsonOutline(), ""
    for raw in split_at(stream, lambda buffer: map(re.Match.start, start.finditer(buffer))):
        text, damaged_end = raw.data.decode("latin-1"), ""
        index = 0 if start.match(raw.data) else _after_punctuation(text, 0)
        outline.read(text[:index])
        while index < len(text):
            end = _end_of_value(text, index) if not is_too_large(raw) else None
            piece = raw.data[index:end]
            if end or start.match(piece) or content.search(piece) or not _KEY.search(piece):
                record, wrapper = Raw(raw.offset + index, piece), outline.wrapper()
                if not end:
                    # Its brackets cannot be trusted, nor can the flags that it has run into.
                    damaged_end = text[index:]
                    if wrapper:
                        wrapper.is_damaged = True
                yield Wrapped(record, wrapper) if wrapper else record
            else:
                outline.read(text[index:])
            index = _after_punctuation(text, end or len(text))
            outline.read(text[end or index : index])
    # A last record that is damaged has run into whatever closes the file.
    outline.read(damaged_end)
    if not outline.is_closed:
        yield Incomplete(_NOT_CLOSED)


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
