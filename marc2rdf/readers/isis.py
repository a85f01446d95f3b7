"""CDS/ISIS containers: ISO exports, .id text, and master files with their cross-reference file."""

import re
import struct
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO

from marc2rdf.crosswalks.cepal import crosswalk
from marc2rdf.errors import InputError, RecordError
from marc2rdf.language import Text
from marc2rdf.readers import encodings
from marc2rdf.readers.source import Parser, Raw
from marc2rdf.readers.splitting import check_size, split_after
from marc2rdf.record import Field, Record, clean_text

# A record's number in its database (0 where the file does not say), and its fields.
_Unpacked = tuple[int, list[tuple[int, bytes]]]
Unpack = Callable[[bytes], _Unpacked]

_BEFORE_LEADER = re.compile(rb"(?:\n|##)(?=\d{5}[0 a-z]{5}00\d{5}[0 ]{3}4500)")
_BEFORE_ID = re.compile(rb"\n(?=!ID )")
_ID_FIELD = re.compile(rb"^![vV](\d{1,5})!", re.M)
# MFN, length, base, number of fields and status: packed as on Windows, and aligned as on Linux.
_LAYOUTS = (struct.Struct("<ih6xHHH"), struct.Struct("<ih8xHHH"))
_SAMPLE = 200
_DAMAGED = Text("Its directory does not match its data.", "Su directorio no coincide con sus datos.")
_NO_FIELDS = Text("It has no fields.", "No tiene campos.")
_NO_XRF = Text(
    "a CDS/ISIS master must be an uncompressed file, with its .xrf file beside it.",
    "un archivo maestro de CDS/ISIS debe estar sin comprimir y tener al lado su archivo .xrf.",
)
_SHORT_XRF = Text("its .xrf file is cut short.", "su archivo .xrf está truncado.")
_NOT_CEPAL = Text(
    "it is CDS/ISIS, but its fields are not CEPAL's. It may be BIBUN, LILACS or MARC 21 under Catalis.",
    "es CDS/ISIS, pero sus campos no son los de CEPAL. Puede ser BIBUN, LILACS o MARC 21 de Catalis.",
)


def split_iso(stream: IO[bytes]) -> Iterator[Raw]:
    return split_after(stream, _BEFORE_LEADER)


def split_id(stream: IO[bytes]) -> Iterator[Raw]:
    return split_after(stream, _BEFORE_ID)


def split_master(path: Path) -> Iterator[Raw]:
    """The current version of each record. A deleted one has a negative pointer, and is passed over."""
    index = next(filter(Path.is_file, (path.with_suffix(".xrf"), path.with_suffix(".XRF"))), None)
    if not index or not path.is_file():
        raise InputError(_NO_XRF)
    with path.open("rb") as master, index.open("rb") as pointers:
        control = master.read(16).ljust(16, b"\0")
        remaining, shift = int.from_bytes(control[4:8], "little") - 1, min(control[15], 9)
        while remaining > 0:
            if len(block := pointers.read(512)) < 512:
                raise InputError(_SHORT_XRF)
            for pointer in struct.unpack("<128i", block)[1 : remaining + 1]:
                if pointer > 0:
                    offset = max(((pointer >> (11 - shift)) - 1) * 512 + (pointer << shift & 511), 0)
                    master.seek(offset)
                    start = master.read(6)
                    length = abs(int.from_bytes(start[4:], "little", signed=True))
                    yield Raw(offset, start + master.read(max(length - 6, 0)))
            remaining -= 127


def unpack_iso(data: bytes) -> _Unpacked:
    joined = re.sub(rb"[\r\n]", b"", data)
    # A field may hold line breaks; and once an editor has recoded a file, its lengths count characters.
    for body, as_text in (
        (joined, "latin-1"),
        (re.sub(rb"(?s)(.{80})\r?\n", rb"\1", data), "latin-1"),
        (joined, "utf-8"),
    ):
        text = body.decode(as_text, errors="replace")
        if directory := re.match(r".{24}((?:[0-9]{12})+)#", text):
            fields = []
            for tag, length, start in re.findall("(...)(....)(.....)", directory[1]):
                value = text[directory.end() + int(start) :][: int(length)]
                if len(value) != int(length) or value[-1:] != "#":
                    break
                fields.append((int(tag), value[:-1].encode(as_text)))
            else:
                return 0, fields
    raise RecordError(_DAMAGED)


def unpack_id(data: bytes) -> _Unpacked:
    head, *parts = _ID_FIELD.split(data)
    number = re.match(rb"!ID +(\d{1,10})", head)
    values = (b" ".join(value.rstrip(b"\x1a").splitlines()) for value in parts[1::2])
    return int(number[1]) if number else 0, list(zip(map(int, parts[::2]), values, strict=True))


def unpack_master(data: bytes) -> _Unpacked:
    for layout in _LAYOUTS:
        if len(data) >= layout.size:
            mfn, length, base, count, _ = layout.unpack_from(data)
            if base == layout.size + 6 * count and base <= abs(length) == len(data):
                entries = list(struct.iter_unpack("<HHH", data[layout.size : base]))
                if all(base + start + size <= len(data) for _, start, size in entries):
                    return mfn, [
                        (tag, data[base + start : base + start + size]) for tag, start, size in entries
                    ]
    raise RecordError(_DAMAGED)


def parser(unpack: Unpack, sample: Iterator[Raw], encoding: str, targets: Mapping[str, str]) -> Parser:
    """The first records tell whether this is CEPAL, and the code page, which a short record alone may not."""
    records = []
    for raw in islice(sample, _SAMPLE):
        try:
            records.append(unpack(raw.data)[1])
        except RecordError:
            continue
    if records and 2 * sum(_is_cepal(fields, targets) for fields in records) < len(records):
        raise InputError(_NOT_CEPAL)
    text = b" ".join(value for fields in records for _, value in fields)
    if not encoding and not text.isascii():
        encoding = encodings.choose(text, marc8=False)
    return partial(_parse, unpack, encoding, targets)


def _is_cepal(fields: list[tuple[int, bytes]], targets: Mapping[str, str]) -> bool:
    """LILACS shares CEPAL's title fields, but has its language in 40 and its date in 64 and 65."""
    roles = {targets.get(str(tag), "-"): value for tag, value in fields}
    is_lilacs = any(re.search(rb"\d{4}", roles.get(role, b"")) for role in ("language", "abstract-language"))
    has_title = any(role.startswith("title-") and value[:2] != b"^t" for role, value in roles.items())
    return has_title and not is_lilacs and not any(tag == 245 for tag, _ in fields)


def _parse(unpack: Unpack, encoding: str, targets: Mapping[str, str], raw: Raw) -> Record:
    check_size(raw)
    mfn, values = unpack(raw.data)
    encoding = encoding or encodings.choose(b" ".join(value for _, value in values), marc8=False)
    texts = [(str(tag), clean_text(encodings.decode(value, encoding)).strip()) for tag, value in values]
    fields = [Field(tag, data=text) for tag, text in texts if text]
    if not fields:
        raise RecordError(_NO_FIELDS)
    record = crosswalk(fields, targets, mfn)
    record.repairs += [encodings.unmapped_bytes(tag) for tag, text in texts if "\ufffd" in text]
    return record
