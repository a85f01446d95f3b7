"""MARCXML, bare or inside OAI-PMH or SRU. Each record is parsed alone, so a bad one costs no other."""

import re
from collections.abc import Iterator
from typing import IO

from lxml import etree

from marc2rdf.errors import InputError, RecordError
from marc2rdf.language import Text
from marc2rdf.readers import encodings
from marc2rdf.readers.fields import assemble
from marc2rdf.readers.source import Deletion, Raw
from marc2rdf.readers.splitting import check_size, split_after
from marc2rdf.record import Field, Record, clean_text

_NAME = rb"(?:[\w.-]+:)?"
_END = re.compile(rb"</" + _NAME + rb"record\s*>")
_START = re.compile(rb"<" + _NAME + rb"record[\s>]")
_MARC_CONTENT = re.compile(rb"<" + _NAME + rb"""(?:leader\b|(?:control|data)field\b[^>]*tag=["']\w{3}["'])""")
_PICA_TAG = re.compile(rb"""tag=["']00[23]@""")
_DELETED = re.compile(rb"""header\s[^>]*status=["']deleted["'].*?identifier>([^<]*)<""", re.S)
_EMPTY_ON_PURPOSE = re.compile(rb"<" + _NAME + rb"collection\b[^>]*(/>|>\s*</)|noRecordsMatch|Records>0<")
_PREFIX = re.compile(r"(?<=[</])[\w.-]+:(?=\w+[\s/>])(?=record|leader|controlfield|datafield|subfield)")
_ATTRIBUTE_PREFIX = re.compile(r"\sxsi:\w+=(\"[^\"]*\"|'[^']*')")
_MALFORMED = Text("It is not well-formed XML ({cause}).", "No es XML bien formado ({cause}).")
_NO_RECORDS = Text("this XML holds no MARCXML records.", "este XML no contiene registros MARCXML.")


def split(stream: IO[bytes]) -> Iterator[Raw]:
    understood = False
    for piece in split_after(stream, _END):
        starts = [match.start() for match in _START.finditer(piece.data)]
        for start, end in zip(starts, [*starts[1:], len(piece.data)], strict=False):
            data = piece.data[start:end]
            if _PICA_TAG.search(data):
                raise InputError(_NO_RECORDS)
            if _MARC_CONTENT.search(data) or _DELETED.search(data):
                understood = True
                yield Raw(piece.offset + start, data)
        understood = understood or bool(_EMPTY_ON_PURPOSE.search(piece.data))
    if not understood:
        raise InputError(_NO_RECORDS)


def parse(raw: Raw, encoding: str) -> Record | Deletion:
    check_size(raw)
    if b"deleted" in raw.data and (deleted := _DELETED.search(raw.data)):
        return Deletion(deleted[1].decode(errors="replace").strip().split(":", 2)[-1])
    chosen = encoding or encodings.choose(raw.data, marc8=False)
    text = clean_text(encodings.decode(raw.data, chosen))
    # Prefixes are declared outside the record; with no DTD here, no entity can be expanded or fetched.
    opening, _, rest = _PREFIX.sub("", text).partition(">")
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(f"{_ATTRIBUTE_PREFIX.sub('', opening)}>{rest}", parser)
    except etree.XMLSyntaxError as error:
        raise RecordError(_MALFORMED.format(cause=error.msg)) from None
    leader, fields = "", []
    for element in root:
        name, tag = str(element.tag).rpartition("}")[2], element.get("tag") or "???"
        if name == "leader":
            leader = element.text or ""
        elif name == "controlfield":
            fields.append(Field(tag, data=clean_text(element.text or "")))
        elif name == "datafield":
            subfields = [((each.get("code") or " ")[0], clean_text(each.text or "")) for each in element]
            fields.append(
                Field(tag, (element.get("ind1") or " ")[0], (element.get("ind2") or " ")[0], subfields)
            )
    return assemble(leader, fields, [])
