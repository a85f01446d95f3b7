"""Opens a file or a stream, and sets up the reader that its content calls for."""

import codecs
import importlib
import io
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from marc2rdf.errors import InputError, SettingsError
from marc2rdf.language import Text
from marc2rdf.readers import other_formats
from marc2rdf.readers.charsets.encodings import ISO5426, MARC8
from marc2rdf.readers.containers.streams import Counted, unwrap
from marc2rdf.readers.formats import READERS, detect
from marc2rdf.readers.isis_companions import master_of
from marc2rdf.readers.source import Raw, Reader, ReadOptions, Source, Start

_OWN_ENCODINGS = {"marc8": MARC8, "ansel": MARC8, "iso5426": ISO5426, "utf8sig": "utf-8"}
_IN_FILE = Text("{file}: {cause}", "{file}: {cause}")
_UNKNOWN_FORMAT = Text(
    "this is not MARC 21 in ISO 2709, MARCXML, JSON, MarcEdit text or Aleph sequential, "
    "nor CDS/ISIS or PICA+.",
    "no es MARC 21 en ISO 2709, MARCXML, JSON, texto de MarcEdit ni secuencial de Aleph, "
    "ni CDS/ISIS o PICA+.",
)
_UNKNOWN_ENCODING = Text("There is no encoding {name!r}.", "No existe la codificación {name!r}.")
_UNREADABLE = Text("it cannot be read ({cause}).", "no se puede leer ({cause}).")
_FOR_INDEX = Text(
    "read in place of {index}, which only indexes it.", "se lee en lugar de {index}, que es solo su índice."
)


@contextmanager
def open_source(given: str | Path | BinaryIO, options: ReadOptions) -> Iterator[Source]:
    name = str(given) if isinstance(given, str | Path) else str(getattr(given, "name", "-"))
    encoding = _encoding(options.encoding)
    notices: tuple[Text, ...] = ()
    with ExitStack() as stack:
        with _naming(name):
            if isinstance(given, str | Path):
                if master := master_of(Path(given)):
                    name, notices = str(master), (_FOR_INDEX.format(index=Path(given).name),)
                given = sys.stdin.buffer if name == "-" else stack.enter_context(Path(name).open("rb"))
            counter = Counted(given.read)
            stream, head, encoding = unwrap(io.BufferedReader(counter).read, encoding)
            reader = _reader(Start(name, head, encoding, options))

        def raws() -> Iterator[Raw]:
            with _naming(name):
                yield from reader.split(stream)

        yield Source(
            name, reader.source_format, raws(), reader.parse, lambda: counter.count, notices + reader.notices
        )


def _reader(start: Start) -> Reader:
    module = READERS.get(start.options.format or detect(start.head))
    if not module:
        raise InputError(_UNKNOWN_FORMAT)
    # Imported here, so that a run pays only for its own format.
    reader: Reader = importlib.import_module(f"marc2rdf.readers.{module}").reader(start)
    if reader.source_format == "marc":
        other_formats.refuse(reader.split(io.BytesIO(start.head)), reader.parse)
    return reader


def _encoding(name: str) -> str:
    if not name:
        return ""
    if own := _OWN_ENCODINGS.get("".join(filter(str.isalnum, name.lower()))):
        return own
    try:
        b"\x1e".decode(name, errors="replace")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        raise SettingsError(_UNKNOWN_ENCODING.format(name=name)) from None


@contextmanager
def _naming(file: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(_IN_FILE.format(file=file, cause=error.text)) from None
    except (OSError, EOFError, zlib.error) as error:
        cause = _UNREADABLE.format(cause=getattr(error, "strerror", None) or error)
        raise InputError(_IN_FILE.format(file=file, cause=cause)) from None
