"""What every reader provides: a cheap split into raw records, and a parser for worker processes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, NamedTuple

from marc2rdf.errors import RecordError
from marc2rdf.language import Text
from marc2rdf.record import Kind, Record, SourceFormat
from marc2rdf.settings import Settings


class Raw(NamedTuple):
    """One record's bytes, as `--rejects` gives them back, and where they start in the file."""

    offset: int
    data: bytes


class Deletion(NamedTuple):
    """A notice that a record is gone, where the source gives no more than its id."""

    id: str
    kind: Kind = "bibliographic"


class SetAside(NamedTuple):
    """A sound record of a sort that is not published, such as a PICA+ authority."""

    reason: Text


class UnreadableError(RecordError):
    """A rejection that also knows the record's kind, since authorities have their own series of ids."""

    def __init__(self, text: Text, id: str = "", leader: str = "") -> None:
        super().__init__(text, id.strip() if id.isprintable() and "\ufffd" not in id else "")
        self.kind: Kind = "authority" if leader[6:7] == "z" else "bibliographic"


Parser = Callable[[Raw], Record | Deletion | SetAside]
Splitter = Callable[[IO[bytes]], Iterator[Raw]]


@dataclass(frozen=True)
class ReadOptions:
    """The flags that every command which reads records shares. An empty value means detect, or none."""

    format: str = ""
    encoding: str = ""
    id_field: str = ""
    id_prefix: str = ""
    agency: str = ""
    cepal_table: str = ""

    @classmethod
    def of(cls, settings: Settings, folder: Path, **given: str | None) -> "ReadOptions":
        """Those of the catalogue in `folder`, where no other is given."""
        table = settings.cepal_table and str(folder / settings.cepal_table)
        stored = cls("", "", settings.id_field, settings.id_prefix, settings.agency, table)
        return replace(stored, **{name: value for name, value in given.items() if value is not None})


class Start(NamedTuple):
    """What is known of a file when its reader is set up. `encoding` is empty unless it is certain."""

    name: str
    head: bytes
    encoding: str
    options: ReadOptions


class Reader(NamedTuple):
    """How to read one file. Each format's module makes it, with `reader(start)`."""

    split: Splitter
    parse: Parser
    notices: tuple[Text, ...] = ()
    source_format: SourceFormat = "marc"


@dataclass
class Source:
    """An open file. `parse` can be pickled, depends on nothing but its Raw, and may raise RecordError."""

    name: str
    source_format: SourceFormat
    raws: Iterator[Raw]
    parse: Parser
    bytes_read: Callable[[], int]
    notices: tuple[Text, ...] = ()
