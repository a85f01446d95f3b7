"""MARC 21 in ISO 2709. Terminators are trusted over lengths, which exports often get wrong."""

import re
import unicodedata
from collections.abc import Iterator
from typing import IO

from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.readers import encodings
from marc2rdf.readers.fields import assemble, parse_field
from marc2rdf.readers.source import Raw
from marc2rdf.readers.splitting import check_size, split_after
from marc2rdf.record import Record, Repair, clean_text

_END = re.compile(b"\x1d")
_LEADER = re.compile(rb"\d{5}[a-z ][a-z][a-z ].{2}22\d{5}.{3}45[0 ][0 ](?:\w{3}\d{9})+\x1e")
_DIRECTORY = re.compile(rb"(?:[\x20-\x7e]{12})+\Z")
_ODD = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1d\ud800-\udfff\ufffd-\uffff]")
_CUT = Text("It is cut short: it has no record terminator.", "Está truncado: le falta el fin de registro.")
_BAD_DIRECTORY = Text(
    "Its directory is damaged, or does not match its fields.",
    "Su directorio está dañado o no coincide con sus campos.",
)
_LENGTHS = Text(
    "The length or base address in the leader is wrong. The record was read by its terminators.",
    "La longitud o la dirección base de la cabecera es errónea. El registro se leyó por sus terminadores.",
)


def split(stream: IO[bytes]) -> Iterator[Raw]:
    for raw in split_after(stream, _END):
        start = 0
        if raw.data[:5] != b"%05d" % len(raw.data):
            # A record that lost its end must not take the next one with it.
            for leader in _LEADER.finditer(raw.data, 1):
                yield Raw(raw.offset + start, raw.data[start : leader.start()])
                start = leader.start()
        yield Raw(raw.offset + start, raw.data[start:]) if start else raw


def parse(raw: Raw, encoding: str) -> Record:
    check_size(raw)
    data = raw.data
    base = data.find(b"\x1e", 24) + 1
    directory, body = data[24 : max(base - 1, 0)], data[base:].removesuffix(b"\x1d").removesuffix(b"\x1e")
    if not data.endswith((b"\x1d", b"\x1e")):
        raise RecordError(_CUT)
    if not _DIRECTORY.match(directory) or body.count(b"\x1e") + 1 != len(directory) // 12:
        raise RecordError(_BAD_DIRECTORY)
    leader = data[:24].decode("ascii", errors="replace")
    repairs = []
    if leader[:5] != f"{len(data):05}" or leader[12:17] != f"{base:05}":
        repairs.append(Repair("structure/length", _LENGTHS, "LDR"))
    if not encoding:
        encoding = encodings.choose(body)
        claimed = encodings.UTF8 if leader[9] == "a" else encodings.MARC8
        if encoding != claimed and not body.isascii():
            repairs.append(encodings.guessed(encoding))
    text = encodings.decode(body, encoding)
    entries = directory.decode()
    tags = [entries[index : index + 3] for index in range(0, len(entries), 12)]
    contents = _in_directory_order(entries, text.split("\x1e"))
    if _ODD.search(text) or not unicodedata.is_normalized("NFC", text):
        if damaged := [tag for tag, content in zip(tags, contents, strict=True) if "\ufffd" in content]:
            repairs.append(encodings.unmapped_bytes(damaged[0]))
        contents = [_cleaned(content) for content in contents]
    fields = [parse_field(tag, content, repairs) for tag, content in zip(tags, contents, strict=True)]
    return assemble(clean_text(leader), fields, repairs)


def _in_directory_order(entries: str, contents: list[str]) -> list[str]:
    starts = [entries[index : index + 5] for index in range(7, len(entries), 12)]
    ordered = sorted(starts)
    if ordered == starts or ordered[0] != "00000" or len(set(starts)) < len(starts):
        return contents
    content_at = dict(zip(ordered, contents, strict=True))
    return [content_at[start] for start in starts]


def _cleaned(content: str) -> str:
    # Code and value apart, so that a leading accent does not join the code.
    return "\x1f".join(clean_text(part[:1]) + clean_text(part[1:]) for part in content.split("\x1f"))
