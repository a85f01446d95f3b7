"""Reading, converting and judging records from Python."""

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path

import pymarc
import rdflib

from marc2rdf.conformance import validator_for
from marc2rdf.conformance.verdict import Verdict
from marc2rdf.errors import SettingsError
from marc2rdf.formats.marc21.from_pymarc import from_pymarc
from marc2rdf.formats.opening import read_options
from marc2rdf.i18n import Text
from marc2rdf.marc.privacy import Privacy
from marc2rdf.marc.record import Record
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.pipeline.conversion import Conversion
from marc2rdf.pipeline.prepare import Origin, Prepared, prepare
from marc2rdf.pipeline.publish import LAYERS
from marc2rdf.pipeline.reading import Input, Reading
from marc2rdf.settings import DEFAULT_BASE, LEVELS, Settings

_REJECTED = Text("{file}, record {position}: {reason}", "{file}, registro {position}: {reason}")
_UNKNOWN_LEVEL = Text(
    "The level is full, minimal or declared, not {level!r}.",
    "El nivel es full, minimal o declared, no {level!r}.",
)


def read(path: Input, **options: str) -> Iterator[Record]:
    """Yield the records of a file, in MARC 21. Each that cannot be read gives a warning instead.

    The options are the flags of `convert`: `format`, `encoding`, `id_field`, `id_prefix`, `agency`, and a
    format's table, such as `cepal_table`.
    """
    for outcome in Reading([path], read_options(Settings(), Path(), **options)).run(lambda each: each.marc):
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
    """Return the triples that `convert` gives for one record."""
    names = tuple(layers.split(",") if isinstance(layers, str) else layers)
    conversion = Conversion("nt", Configuration(base), names, include_private)
    converted = conversion(_prepared(record, conversion.privacy))
    graph = rdflib.Graph()
    for prefix, namespace in conversion.configuration.iris.prefixes().items():
        graph.bind(prefix, namespace)
    return graph.parse(data=converted.own + b"".join(converted.shared), format="nt")


def validate(record: Record | pymarc.Record, level: str = "full") -> Verdict:
    """Judge one record at the level `full`, `minimal` or `declared`."""
    if level not in LEVELS:
        raise SettingsError(_UNKNOWN_LEVEL.format(level=level))
    return validator_for(Configuration()).judge(_prepared(record, None).whole, level)


def _prepared(given: Record | pymarc.Record, privacy: Privacy | None) -> Prepared:
    record = given if isinstance(given, Record) else from_pymarc(given)
    return prepare(record, Origin(), privacy, record.id)
