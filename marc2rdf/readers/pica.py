"""PICA+ in its normalized, plain, WinIBW, XML and JSON forms."""

import json
import re
from collections.abc import Callable, Iterator
from typing import IO

from lxml import etree

from marc2rdf.crosswalks.pica import crosswalk
from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.readers import encodings
from marc2rdf.readers.source import Raw, SetAside
from marc2rdf.readers.splitting import check_size, split_after
from marc2rdf.record import Field, Record, Repair, clean_text

_Read = Callable[[str, list[Repair]], list[Field]]
_TAG = r"[012][0-9]{2}[A-Z@](?:/[0-9]{2,3})?"
_LINE = re.compile(rf"({_TAG}) ([$ƒŸ\x1f])(.*)", re.S)
_DOWNLOAD_HEADING = ("SET:", "Eingabe:", "Warnung:", "Ingevoerd:", "#")
_DUMP_HEADING = re.compile(r"\A[^\x1e\x1f]{0,30}\x1e")
_PLAIN_SUBFIELD = re.compile(r"\$([^$])((?:[^$]+|\$\$)*)")
_WINDOWS_MARK = re.compile(rb"(?m)^%b \x83" % _TAG.encode())
_END_OF_LINE = re.compile(rb"[\n\x1d]")
_BLANK_LINE = re.compile(rb"\n[ \t\r]*\n")
_BEFORE_SET = re.compile(rb"\n(?=SET: )")
_XML_START = re.compile(rb"<(?:[\w.-]+:)?record[\s>]")
_XML_END = re.compile(rb"</(?:[\w.-]+:)?record\s*>")
_JSON_START = re.compile(rb'\[\s*\[\s*"[012]\d\d[A-Z@]"')
_JSON_NEXT = re.compile(rb"[\s,:\]\[](?=" + _JSON_START.pattern + rb")")
_AUTHORITY = Text("PICA+ authority record", "registro de autoridad PICA+")
_NO_FIELDS = Text("It has no PICA+ fields.", "No tiene campos PICA+.")
_MALFORMED = Text("It is not well-formed PICA XML or JSON.", "No es XML ni JSON de PICA bien formado.")
_STRAY = Text(
    "A line that is not a PICA+ field was left out.", "Se omitió una línea que no es un campo PICA+."
)


def reader(head: bytes) -> tuple[Callable[[IO[bytes]], Iterator[Raw]], _Read]:
    """How to split and to read the form that the file starts in."""
    start = head.lstrip()[:1]
    if start == b"<":
        return _split_xml, _from_xml
    if start in (b"[", b"{"):
        return _split_json, _from_json
    end = _END_OF_LINE if b"\x1e" in head else _BEFORE_SET if start == b"S" else _BLANK_LINE
    return lambda stream: (raw for raw in split_after(stream, end) if raw.data.strip(b"\x1d")), _from_lines


def parse(read: _Read, encoding: str, raw: Raw) -> Record | SetAside:
    check_size(raw)
    repairs: list[Repair] = []
    if not encoding and _WINDOWS_MARK.search(raw.data):
        encoding = "cp1252"
    text = encodings.decode(raw.data, encoding or encodings.choose(raw.data, marc8=False))
    fields = [field for field in read(text, repairs) if field.subfields]
    if not fields or not all(re.fullmatch(_TAG, field.tag) for field in fields):
        raise RecordError(_NO_FIELDS)
    for field in fields:
        field.tag = field.tag.removesuffix("/00")
        field.subfields = [
            (code, clean_text(value)) for code, value in field.subfields if re.fullmatch("[0-9A-Za-z]", code)
        ]
        if any("\ufffd" in value for _, value in field.subfields):
            repairs.append(encodings.unmapped_bytes(field.tag))
    if any(field.tag == "002@" and (field.first("0") or "").startswith("T") for field in fields):
        return SetAside(_AUTHORITY)
    record = crosswalk(fields)
    record.repairs += repairs
    return record


def _from_lines(text: str, repairs: list[Repair]) -> list[Field]:
    fields = []
    for line in re.split("[\r\n\x1d\x1e]", _DUMP_HEADING.sub("", text)):
        if not (found := _LINE.match(line)):
            if line.strip() and not line.startswith(_DOWNLOAD_HEADING):
                repairs.append(Repair("structure/field", _STRAY))
        elif found[2] == "$":
            pairs = _PLAIN_SUBFIELD.findall(f"${found[3]}")
            fields.append(
                Field(found[1], subfields=[(code, value.replace("$$", "$")) for code, value in pairs])
            )
        else:
            fields.append(
                Field(found[1], subfields=[(part[:1], part[1:]) for part in found[3].split(found[2])])
            )
    return fields


def _split_xml(stream: IO[bytes]) -> Iterator[Raw]:
    for piece in split_after(stream, _XML_END):
        starts = [match.start() for match in _XML_START.finditer(piece.data)]
        for start, end in zip(starts, [*starts[1:], len(piece.data)], strict=False):
            if b"tag" in piece.data[start:end]:
                yield Raw(piece.offset + start, piece.data[start:end])


def _from_xml(text: str, _: list[Repair]) -> list[Field]:
    # Prefixes are declared outside the record; with no DTD here, no entity can be expanded or fetched.
    bare = "<record>" + re.sub(r"(</?)[\w.-]+:", r"\1", text).partition(">")[2]
    try:
        root = etree.fromstring(clean_text(bare), etree.XMLParser(resolve_entities=False))
    except etree.XMLSyntaxError:
        raise RecordError(_MALFORMED) from None
    return [
        Field(
            _tag(element.get("tag", ""), element.get("occurrence")),
            subfields=[(each.get("code", ""), each.text or "") for each in element.iter("{*}subfield")],
        )
        for element in root.iter("{*}datafield")
    ]


def _split_json(stream: IO[bytes]) -> Iterator[Raw]:
    """Each record from its first field on, be it in a line, an array or an object."""
    for piece in split_after(stream, _JSON_NEXT):
        if _JSON_START.match(piece.data) or re.search(rb'"[012]\d\d[A-Z@]"', piece.data):
            yield piece


def _from_json(text: str, _: list[Repair]) -> list[Field]:
    try:
        rows = json.JSONDecoder().raw_decode(text)[0]
        return [
            Field(
                _tag(tag, occurrence),
                subfields=[
                    (code + "", value + "") for code, value in zip(rest[::2], rest[1::2], strict=True)
                ],
            )
            for tag, occurrence, *rest in rows
        ]
    except (ValueError, TypeError, RecursionError):
        raise RecordError(_MALFORMED) from None


def _tag(tag: str, occurrence: str | None) -> str:
    return f"{tag}/{occurrence:0>2}" if occurrence else str(tag)
