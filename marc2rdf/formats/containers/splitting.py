"""Cuts a stream of bytes into raw records, holding one at a time."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator
from typing import IO

from marc2rdf.formats.reader import ENDS_IN_RECORD, Incomplete, Raw
from marc2rdf.i18n import Text

MAX_RECORD_BYTES = 5_000_000
TOO_LARGE = Text("It is over the limit of 5 MB for a record.", "Supera el límite de 5 MB por registro.")
TOO_DEEP = Text(
    "It is over the limit of 256 levels of nesting.", "Supera el límite de 256 niveles de anidamiento."
)
# What may lie between records: blanks, padding, DOS's end of file, the mark of a file that was appended.
FILLER = b" \t\r\n\x00\x1a"
_CHUNK = 1 << 18
_LONGEST_BOUNDARY = 1 << 12


def split_at(stream: IO[bytes], cuts: Callable[[bytes], Iterable[int]]) -> Iterator[Raw]:
    """Yield the pieces between the places that `cuts` finds, without leading filler.

    Of a piece over the limit, only the start comes out, itself over the limit; the rest is passed over.
    """
    offset, buffer, is_skipping = 0, b"", False
    while chunk := stream.read(_CHUNK):
        buffer += chunk
        start = 0
        for cut in cuts(buffer):
            if start < cut < len(buffer):  # At the very end, a boundary may go on in the next chunk.
                if is_skipping:
                    pass
                elif 0x20 < buffer[start] < 0x80:
                    yield Raw(offset + start, buffer[start:cut])
                elif raw := trimmed(offset + start, buffer[start:cut]):
                    yield raw
                start, is_skipping = cut, False
        if not is_skipping and len(buffer) - start > MAX_RECORD_BYTES + _LONGEST_BOUNDARY:
            raw = trimmed(offset + start, buffer[start:])
            start = raw.offset - offset if raw else len(buffer)
            if raw and is_too_large(raw):
                yield raw
                is_skipping = True
        if is_skipping:
            start = max(start, len(buffer) - _LONGEST_BOUNDARY)
        offset, buffer = offset + start, buffer[start:]
    if not is_skipping and (raw := trimmed(offset, buffer)):
        yield raw


def split_after(stream: IO[bytes], end: re.Pattern[bytes]) -> Iterator[Raw]:
    """Yield the pieces that finish with `end`, and whatever is left."""
    return split_at(stream, lambda buffer: map(re.Match.end, end.finditer(buffer)))


def checking_end(raws: Iterable[Raw], is_cut: Callable[[bytes], bool]) -> Iterator[Raw | Incomplete]:
    """Yield the records, and then an Incomplete if the last one is cut."""
    raw = None
    for raw in raws:
        yield raw
    if raw and is_cut(raw.data):
        yield ENDS_IN_RECORD


def divided(raw: Raw, cuts: Iterable[int]) -> Iterator[Raw]:
    """Yield the parts of a piece that turned out to hold several records."""
    start = 0
    for cut in (*cuts, len(raw.data)):
        if part := trimmed(raw.offset + start, raw.data[start:cut]):
            yield part
        start = cut


def trimmed(offset: int, piece: bytes) -> Raw | None:
    """Return a piece without its leading filler and byte-order mark, or None if nothing is left."""
    data = piece.lstrip(FILLER)
    if data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8).lstrip(FILLER)
    return Raw(offset + len(piece) - len(data), data) if data else None


def is_too_large(raw: Raw) -> bool:
    return len(raw.data) > MAX_RECORD_BYTES
