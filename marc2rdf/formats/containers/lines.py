"""Gathers the lines of a text format into records, whatever an editor did to its blank lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple

from marc2rdf.formats.containers.splitting import MAX_RECORD_BYTES, split_at
from marc2rdf.formats.reader import Raw
from marc2rdf.i18n import Text

BAD_LINE = Text("Its line {number} is not a field.", "Su línea {number} no es un campo.")
_TAG_BYTES = 6
_BLANK_LINE = re.compile(rb"\n[ \t\r]*\n|\r[ \t]*\r")
_LINE_BREAK = re.compile(r"[\r\n][\s\ufeff\x1a\0]*")


class LineLayout(NamedTuple):
    """How a format's lines show where its records begin, as patterns for the start of a line."""

    line: bytes
    key: bytes
    """The tags that a record has only once."""
    openers: tuple[bytes, ...]
    """The keys that cannot be in a record twice even by a cataloguer's slip; first, its usual start."""
    first_line: bytes
    """A record's first line, to be found also in the middle of a line that was cut short."""


@dataclass
class RecordBuffer:
    """The runs of lines of one record. Past the limit on size, no more are kept."""

    runs: list[Raw] = field(default_factory=list)
    size: int = 0

    def add(self, run: Raw) -> None:
        if self.size <= MAX_RECORD_BYTES:
            self.runs.append(run)
            self.size += len(run.data)

    def take(self, count: int | None = None) -> Iterator[Raw]:
        """Remove the first `count` runs, or all, and yield them as one record."""
        taken = self.runs[:count]
        del self.runs[:count]
        if taken:
            data = b"".join(run.data for run in taken)
            self.size -= len(data)
            yield Raw(taken[0].offset, data)


def split(layout: LineLayout, stream: IO[bytes]) -> Iterator[Raw]:
    """Yield the records. One ends where a key comes again: at the last blank line between the two, if any."""
    line_start, key_start = re.compile(layout.line), re.compile(layout.key)
    record = RecordBuffer()
    keys: dict[bytes, int] = {}  # The index of the run in which each key came first.
    gap = 0  # The index of the run that follows the last blank line.
    is_after_blank = True
    is_mid_line = False
    is_stray = False  # Whether the buffer holds a paragraph that does not start as a field.
    for run in _runs(layout, stream):
        key = found[0] if (found := key_start.match(run.data)) else b""
        if is_after_blank:
            gap = len(record.runs)
        starts_stray = is_after_blank and not line_start.match(run.data)
        ends_stray = is_after_blank or is_mid_line or key == layout.openers[0] or record.size <= _TAG_BYTES
        if starts_stray or (is_stray and ends_stray):
            # A paragraph that does not start as a field must not spoil the records around it.
            yield from record.take()
            keys, gap, is_stray = {}, 0, starts_stray
        elif key in keys:
            opens_again = key == layout.openers[0] and not keys[key]
            if gap > keys[key] and not opens_again:
                yield from record.take(gap)
                keys, gap = {each: place - gap for each, place in keys.items() if place >= gap}, 0
            elif key in layout.openers and key in (next(iter(keys)), layout.openers[0]):
                yield from record.take()
                keys, gap, is_stray = {}, 0, False
        record.add(run)
        if key:
            keys.setdefault(key, len(record.runs) - 1)
        is_mid_line = run.data[-1:] not in b" \t\r\n"
        is_after_blank = bool(_BLANK_LINE.search(run.data, len(run.data.rstrip())))
    yield from record.take()


def _runs(layout: LineLayout, stream: IO[bytes]) -> Iterator[Raw]:
    """Yield runs of lines, cut only where a record could begin: line by line is several times slower."""
    line_end = re.compile(rb"(?:\r\n?+|\n)[ \t]*+(?:[\r\n]\s*|(?=%b))" % layout.key)
    first_line = re.compile(layout.first_line)

    def cuts(buffer: bytes) -> list[int]:
        return sorted(
            (*map(re.Match.end, line_end.finditer(buffer)), *map(re.Match.start, first_line.finditer(buffer)))
        )

    return split_at(stream, cuts)


def text_lines(text: str) -> list[str]:
    """Return the lines that are not blank. Unicode's other line separators are data."""
    return [line for line in _LINE_BREAK.split(text.rstrip("\x1a\0")) if line]
