"""What every reader provides: a cheap split into raw records, and a parser for worker processes."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from marc2rdf.language import Text
from marc2rdf.record import Kind, Record, SourceFormat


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


Parser = Callable[[Raw], Record | Deletion | SetAside]


@dataclass(frozen=True)
class ReadOptions:
    """The flags that every command which reads records shares. An empty value means detect, or none."""

    format: str = ""
    encoding: str = ""
    id_field: str = ""
    id_prefix: str = ""
    agency: str = ""
    cepal_table: str = ""


@dataclass
class Source:
    """An open file. `parse` can be pickled, depends on nothing but its Raw, and may raise RecordError."""

    name: str
    source_format: SourceFormat
    raws: Iterator[Raw]
    parse: Parser
    bytes_read: Callable[[], int]
    notices: tuple[Text, ...] = ()
