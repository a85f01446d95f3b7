"""Cuts a stream of bytes into raw records, holding one at a time."""

import re
from collections.abc import Iterator
from typing import IO

from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.readers.source import Raw

MAX_RECORD_BYTES = 5_000_000
_CHUNK = 1 << 18
_FILLER = b" \t\r\n\x00\x1a"
_TOO_LARGE = Text("It is over the limit of 5 MB for a record.", "Supera el límite de 5 MB por registro.")


def split_after(stream: IO[bytes], end: re.Pattern[bytes]) -> Iterator[Raw]:
    """The pieces that finish with `end`, and whatever is left. An endless piece comes out in parts."""
    offset, buffer = 0, b""
    while chunk := stream.read(_CHUNK):
        buffer += chunk
        start = 0
        for match in end.finditer(buffer):
            yield from _trimmed(offset + start, buffer[start : match.end()])
            start = match.end()
        if len(buffer) - start > MAX_RECORD_BYTES:
            yield Raw(offset + start, buffer[start:])
            start = len(buffer)
        offset, buffer = offset + start, buffer[start:]
    yield from _trimmed(offset, buffer)


def check_size(raw: Raw) -> None:
    if len(raw.data) > MAX_RECORD_BYTES:
        raise RecordError(_TOO_LARGE)


def _trimmed(offset: int, piece: bytes) -> Iterator[Raw]:
    if data := piece.lstrip(_FILLER):
        yield Raw(offset + len(piece) - len(data), data)
