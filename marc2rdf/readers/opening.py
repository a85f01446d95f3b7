"""Opens a file or a stream, undoes gzip and byte-order marks, and detects its format."""

import codecs
import gzip
import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, BinaryIO

from marc2rdf.errors import InputError, RecordError, SettingsError
from marc2rdf.language import Text
from marc2rdf.readers import crosswalked, iso2709, marc_json, marcxml, text_formats
from marc2rdf.readers.encodings import MARC8, UTF8
from marc2rdf.readers.source import Deletion, Parser, Raw, ReadOptions, Source
from marc2rdf.record import Record, SourceFormat

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_HEAD = 1 << 17
_Split = Callable[[IO[bytes]], Iterator[Raw]]
_FORMATS: dict[str, tuple[bytes, _Split, Callable[[Raw, str], Record | Deletion]]] = {
    "marcxml": (rb"\s*<", marcxml.split, marcxml.parse),
    "json": (rb'[\s\[]*\{\s*"(leader|fields)"|\s*\[\s*\]\s*\Z', marc_json.split, marc_json.parse),
    "mrk": (rb"\s*=\w{3} ", text_formats.split_mrk, text_formats.parse_mrk),
    "aleph": (rb"\s*\d{9} .{5} \w ", text_formats.split_aleph, text_formats.parse_aleph),
    "mrc": (rb"(?s).*?\d{24}\x1e", iso2709.split, iso2709.parse),
}
_IN_FILE = Text("{file}: {cause}", "{file}: {cause}")
_UNKNOWN_FORMAT = Text(
    "this is not MARC 21 in ISO 2709, MARCXML, JSON, MarcEdit text or Aleph sequential, "
    "nor CDS/ISIS or PICA+.",
    "no es MARC 21 en ISO 2709, MARCXML, JSON, texto de MarcEdit ni secuencial de Aleph, "
    "ni CDS/ISIS o PICA+.",
)
_OTHER_TAGS = Text(
    "its tags are not MARC 21's. It may be UNIMARC, BIBUN, LILACS or CEPAL.",
    "sus etiquetas no son las de MARC 21. Puede ser UNIMARC, BIBUN, LILACS o CEPAL.",
)
_UNKNOWN_ENCODING = Text("There is no encoding {name!r}.", "No existe la codificación {name!r}.")
_UNREADABLE = Text("it cannot be read ({cause}).", "no se puede leer ({cause}).")


class _Stream(io.RawIOBase):
    """A file over a function that gives the next bytes. It counts them."""

    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read, self._rest, self.count = read, b"", 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        target = memoryview(buffer)
        data = self._rest or self._read(len(target))
        size = min(len(data), len(target))
        target[:size], self._rest = data[:size], data[size:]
        self.count += size
        return size


@contextmanager
def open_source(given: str | Path | BinaryIO, options: ReadOptions) -> Iterator[Source]:
    name = str(given) if isinstance(given, str | Path) else str(getattr(given, "name", "-"))
    encoding = _encoding(options.encoding)
    with ExitStack() as stack:
        with _naming(name):
            if isinstance(given, str | Path):
                given = sys.stdin.buffer if name == "-" else stack.enter_context(Path(given).open("rb"))
            counter = _Stream(given.read)
            stream, is_unicode = _plain(io.BufferedReader(counter, _HEAD))
            head = stream.peek(_HEAD)
            chosen = options.format or crosswalked.detect(head) or _detect(head)
            encoding = UTF8 if is_unicode else encoding
            source_format: SourceFormat = "marc"
            if chosen in crosswalked.STARTS:
                source_format, split, parse = crosswalked.reader(
                    chosen, name, head, encoding, options.cepal_table
                )
            elif chosen in _FORMATS:
                _, split, parse_as = _FORMATS[chosen]
                parse = partial(_parse, parse_as, encoding)
            else:
                raise InputError(_UNKNOWN_FORMAT)
            if chosen == "mrc":
                _refuse_other_tags(split(io.BytesIO(head)), parse)

        def raws() -> Iterator[Raw]:
            with _naming(name):
                yield from split(stream)

        yield Source(name, source_format, raws(), parse, lambda: counter.count)


def _parse(parse_as: Callable[[Raw, str], Record | Deletion], encoding: str, raw: Raw) -> Record | Deletion:
    return parse_as(raw, encoding)


def _detect(head: bytes) -> str:
    if not head.strip():
        return "mrc"
    return next((name for name, (start, _, _) in _FORMATS.items() if re.match(start, head)), "")


def _plain(stream: "io.BufferedReader[_Stream]") -> tuple["io.BufferedReader[_Stream]", bool]:
    """The stream uncompressed and, if it has a byte-order mark, in UTF-8 without it."""
    if stream.peek(2)[:2] == b"\x1f\x8b":
        stream = io.BufferedReader(_Stream(gzip.GzipFile(fileobj=stream).read), _HEAD)
    start = stream.peek(3)[:3]
    if start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE):
        text = io.TextIOWrapper(stream, "utf-16", errors="replace", newline="")
        return io.BufferedReader(_Stream(lambda size: text.read(size).encode()), _HEAD), True
    if start == codecs.BOM_UTF8:
        stream.read(3)
    return stream, start == codecs.BOM_UTF8


def _refuse_other_tags(raws: Iterator[Raw], parse: Parser) -> None:
    records = []
    for raw in raws:
        try:
            records.append(parse(raw))
        except RecordError:
            continue
    tags = [{field.tag for field in record.fields} for record in records if isinstance(record, Record)]
    if not any(each & {"008", "245", "852"} for each in tags) and len(tags) > 2:
        raise InputError(_OTHER_TAGS)


def _encoding(name: str) -> str:
    if not name or name.lower().replace("-", "") == "marc8":
        return name and MARC8
    try:
        b"\x1e".decode(name, errors="replace")
    except (LookupError, ValueError):
        raise SettingsError(_UNKNOWN_ENCODING.format(name=name)) from None
    return name


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(_IN_FILE.format(file=file, cause=error.text)) from None
    except (OSError, EOFError, zlib.error) as error:
        cause = _UNREADABLE.format(cause=getattr(error, "strerror", None) or error)
        raise InputError(_IN_FILE.format(file=file, cause=cause)) from None
