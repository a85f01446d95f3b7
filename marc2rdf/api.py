"""Reading, converting and judging records from Python."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

import pymarc
import rdflib

from marc2rdf.conformance import Validator
from marc2rdf.conformance.verdict import Verdict
from marc2rdf.convert import LAYERS, Conversion
from marc2rdf.errors import SettingsError
from marc2rdf.identity import identify
from marc2rdf.iris import DEFAULT_BASE, Iris
from marc2rdf.language import Text
from marc2rdf.pipeline import Input, Reading
from marc2rdf.privacy import Privacy
from marc2rdf.readers.from_pymarc import from_pymarc
from marc2rdf.readers.source import ReadOptions
from marc2rdf.record import Record
from marc2rdf.settings import LEVELS

_REJECTED = Text("{file}, record {position}: {reason}", "{file}, registro {position}: {reason}")
_UNKNOWN_LEVEL = Text(
    "The level is full, minimal or declared, not {level!r}.",
    "El nivel es full, minimal o declared, no {level!r}.",
)


def read(path: Input, **options: str) -> Iterator[Record]:
    """The records of a file, one at a time. Each that cannot be read gives a warning instead.

    The options are `format`, `encoding`, `id_field`, `id_prefix`, `agency` and `cepal_table`.
    """
    for outcome in Reading([path], ReadOptions(**options)).run(lambda record: record):
        if outcome.payload:
            yield outcome.payload
        elif outcome.status == "rejected":
            message = _REJECTED.format(file=outcome.file, position=outcome.position, reason=outcome.reason)
            warnings.warn(str(message), stacklevel=2)


def to_graph(
    record: Record | pymarc.Record,
    *,
    base: str = DEFAULT_BASE,
    layers: str | Iterable[str] = LAYERS,
    include_private: bool = False,
) -> rdflib.Graph:
    """What `convert` says of one record."""
    iris = Iris(base)
    names = tuple(layers.split(",") if isinstance(layers, str) else layers)
    converted = Conversion("nt", iris, names, None if include_private else Privacy())(_identified(record))
    graph = rdflib.Graph()
    for prefix, namespace in iris.prefixes().items():
        graph.bind(prefix, namespace)
    return graph.parse(data=converted.own + b"".join(converted.shared), format="nt")


def validate(record: Record | pymarc.Record, level: str = "full") -> Verdict:
    """Judge one record at the level `full`, `minimal` or `declared`."""
    if level not in LEVELS:
        raise SettingsError(_UNKNOWN_LEVEL.format(level=level))
    return _validator().judge(_identified(record).tidied(), level)


@cache
def _validator() -> Validator:
    return Validator()


def _identified(given: Record | pymarc.Record) -> Record:
    record = given if isinstance(given, Record) else from_pymarc(given)
    if not record.id:
        record = replace(record, repairs=list(record.repairs))
        identify(record, ReadOptions())
    return record
