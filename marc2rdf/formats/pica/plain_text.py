"""PICA+ as text: normalized, PICA Plain, and WinIBW downloads, which differ only in their marks."""

import re
from collections.abc import Iterator
from functools import partial
from typing import IO

from marc2rdf.formats.charsets.encodings import Decoder
from marc2rdf.formats.containers import lines
from marc2rdf.formats.containers.splitting import FILLER, checking_end, divided, split_after
from marc2rdf.formats.reader import Raw, Splitter
from marc2rdf.i18n import Text
from marc2rdf.marc.record import Field, Repair

TAG = r"[012][0-9]{2}[A-Z@](?:/[0-9]{2,3})?"
_TAG = TAG.encode()
_LINE = re.compile(rf"({TAG}) ([$ƒŸ\x1f])(.*)", re.S)
# What WinIBW writes before a record, in German, Dutch, French and English; and PICA Plain's comments.
_HEADING = r"(?:SET|Eingabe|Warnung|Ingevoerd|Waarschuwing|Créé|Entered|Warning) ?:|#|\[[^\]]*\]"
_LAYOUT = lines.LineLayout(
    line=rb"%b |%b" % (_TAG, _HEADING.encode()),
    # A title with $T is one of two, in different scripts.
    key=rb"SET:|00[123][@AB]|021A(?! .{1,2}T\d)",
    openers=(b"SET:", b"001@", b"001A", b"002@", b"003@"),
    first_line=rb"SET: S\d|00(?:1[@A]|[23]@) (?:[$\x83\x9f]|\xc6\x92)0",
)
_MARKED_LINE = re.compile(rb"(?<![^\r\n])%b ([\x83\x9f])[^\r\n]*" % _TAG)
_PLAIN_SUBFIELD = re.compile(r"\$([^$])((?:[^$]++|\$\$)*+)")
_KEY = re.compile(rb"00(?:1[@A]|[23]@) \x1f")
# The German National Library's dumps start with the record's number.
_DUMP_HEADING = re.compile(r"\A[^\x1e\x1f]{0,30}\x1e")
_STRAY = Text(
    "A line that is not a PICA+ field was left out.", "Se omitió una línea que no es un campo de PICA+."
)


def is_text(head: bytes) -> bool:
    return bool(re.search(rb"(?<![^\r\n\x1e])%b [^ ]" % _TAG, head))


def splitter(head: bytes) -> Splitter:
    """Return the function that splits this form of text into records."""
    is_one_field = b"\x1f" in head and not re.search(rb"[\r\n]", head)  # Cut before it could show more.
    if not (is_one_field or re.search(rb"\x1e\s?%b \x1f" % _TAG, head)):
        return partial(lines.split, _LAYOUT)
    # Where records have a terminator of their own, line breaks mean nothing.
    has_terminator = b"\x1d" in head and not re.search(rb"\x1e[\r\n]", head)
    end = re.compile(rb"\x1d" if has_terminator else rb"[\r\n]")
    # In the import format that mark opens a record, and the last one ends as any of its lines does.
    is_marked_at_end = has_terminator and not re.search(rb"\x1d[\r\n]+\x1e", head)
    ending = re.compile(rb"\x1d" if is_marked_at_end else rb"[\x1d\r\n]")

    def is_cut(data: bytes) -> bool:
        return not ending.search(data, len(data.rstrip(FILLER)) - 1)

    return lambda stream: checking_end(_split_normalized(end, stream), is_cut)


def with_standard_marks(data: bytes) -> bytes:
    """Return a download with each ƒ as the standard subfield mark, which takes no part in the encoding."""
    if b" \x83" not in data and b" \x9f" not in data:
        return data
    return _MARKED_LINE.sub(lambda line: line[0].replace(line[1], b"\x1f"), data)


def fields(raw: Raw, decoder: Decoder, repairs: list[Repair]) -> list[Field]:
    text = _DUMP_HEADING.sub("", decoder.text(with_standard_marks(raw.data)))
    found_fields = []
    for line in lines.text_lines(text.replace("\x1d", "\n").replace("\x1e", "\n")):
        if not (found := _LINE.match(line.rstrip(" \t"))):
            if line.strip() and not re.match(_HEADING, line) and not repairs:
                repairs.append(Repair("structure/field", _STRAY))
            continue
        if found[2] == "$":
            pairs = _PLAIN_SUBFIELD.findall(f"${found[3]}")
            subfields = [(code, value.replace("$$", "$")) for code, value in pairs]
        else:
            subfields = [(part[:1], part[1:]) for part in found[3].split(found[2])]
        found_fields.append(Field(found[1], subfields=subfields))
    return found_fields


def _split_normalized(end: re.Pattern[bytes], stream: IO[bytes]) -> Iterator[Raw]:
    for raw in split_after(stream, end):
        if raw.data.strip(FILLER + b"\x1d\x1e"):
            yield from divided(raw, _restarts(raw.data))


def _restarts(data: bytes) -> Iterator[int]:
    """Yield where a record follows one that lost its end: at a first field that recurs or is mid-field."""
    seen: set[bytes] = set()
    for key in _KEY.finditer(data):
        if key[0] in seen or (key.start() and data[key.start() - 1] not in b"\x1e\n"):
            yield key.start()
            seen.clear()
        seen.add(key[0])
