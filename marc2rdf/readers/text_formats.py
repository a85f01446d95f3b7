"""MARC 21 written a field to a line: MarcEdit's .mrk, and Aleph sequential."""

import re
from collections.abc import Callable, Iterator
from typing import IO

from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.readers import encodings
from marc2rdf.readers.fields import assemble, parse_field
from marc2rdf.readers.source import Deletion, Raw
from marc2rdf.readers.splitting import MAX_RECORD_BYTES, check_size
from marc2rdf.record import Field, Record, Repair, clean_text

_MRK_LINE = re.compile(r"=(\w{3})(?:  ?(.*))?\Z")
_ALEPH_LINE = re.compile(r"(\d{9}) (.{3})(.{2}) \w ?(.*)\Z")
_MNEMONICS = {"{dollar}": "$", "{bsol}": "\\", "{lcub}": "{", "{rcub}": "}", "{copy}": "©"}
_MNEMONIC = re.compile("|".join(map(re.escape, _MNEMONICS)))
_BAD_LINE = Text("Its line {number} is not a field.", "Su línea {number} no es un campo.")


def split_mrk(stream: IO[bytes]) -> Iterator[Raw]:
    return _split_lines(stream, _starts_mrk_record)


def _starts_mrk_record(record: bytearray, line: bytes) -> bool:
    """The leader usually opens a record; where it comes later, a blank line after it ends one."""
    if record[:64].lstrip().startswith((b"=LDR", b"=000")):
        return line.startswith((b"=LDR", b"=000"))
    return not line.strip() and b"=LDR" in record


def split_aleph(stream: IO[bytes]) -> Iterator[Raw]:
    return _split_lines(stream, lambda record, line: line[:9].isdigit() and line[:9] != record[:9])


def parse_mrk(raw: Raw, encoding: str) -> Record:
    leader, fields = "", []
    repairs: list[Repair] = []
    for line in _lines(raw, encoding, _MRK_LINE):
        tag, content = line[1], line[2] or ""
        if tag in ("LDR", "000"):
            leader = content.replace("\\", " ")
            continue
        coded = len(content) if tag.startswith("00") else 2
        content = content[:coded].replace("\\", " ") + content[coded:].replace("$", "\x1f")
        fields.append(parse_field(tag, _MNEMONIC.sub(lambda name: _MNEMONICS[name[0]], content), repairs))
    return assemble(leader, fields, repairs)


def parse_aleph(raw: Raw, encoding: str) -> Record | Deletion:
    leader, fields = "", []
    repairs: list[Repair] = []
    lines = _lines(raw, encoding, _ALEPH_LINE)
    for _, tag, indicators, content in (line.groups() for line in lines):
        if tag == "LDR":
            leader = content.replace("^", " ")
        elif content.startswith("$$"):
            fields.append(parse_field(tag, indicators + content, repairs, "$$"))
        else:
            fields.append(Field(tag, data=content.replace("^", " ")))
    record = assemble(leader, fields, repairs)
    record.id = (record.control("001") or "").strip() or lines[0][1]
    return Deletion(record.id, record.kind) if record.get("DEL") else record


def _split_lines(stream: IO[bytes], starts_record: Callable[[bytearray, bytes], bool]) -> Iterator[Raw]:
    offset, record = 0, bytearray()
    while line := stream.readline(MAX_RECORD_BYTES):
        if starts_record(record, line) or len(record) > MAX_RECORD_BYTES:
            if record.strip():
                yield Raw(offset, bytes(record))
            offset, record = offset + len(record), bytearray()
        record += line
    if record.strip():
        yield Raw(offset, bytes(record))


def _lines(raw: Raw, encoding: str, pattern: re.Pattern[str]) -> list[re.Match[str]]:
    check_size(raw)
    text = clean_text(encodings.decode(raw.data, encoding or encodings.choose(raw.data)))
    matches = []
    for number, line in enumerate(text.split("\n"), 1):
        if match := pattern.match(line.rstrip("\r")):
            matches.append(match)
        elif line.strip(" \t\r\x1a"):
            raise RecordError(_BAD_LINE.format(number=number))
    return matches
