"""What a catalogue was built with, and whether the settings and the code still say the same."""

import json
import sqlite3
from dataclasses import asdict, dataclass
from datetime import datetime
from typing import Any

from marc2rdf.catalog.fingerprint import code_fingerprint
from marc2rdf.i18n import Text
from marc2rdf.pipeline.configuration import Configuration
from marc2rdf.settings import OwnFile
from marc2rdf.stores.interface import GraphStore

_NEEDS_REBUILD = Text(
    "The catalogue was built with other settings or another mapping ({names}). Run `marc2rdf rebuild`.",
    "El catálogo se construyó con otros ajustes u otra conversión ({names}). Ejecute `marc2rdf rebuild`.",
)


@dataclass(frozen=True)
class State:
    """What the last commit left.

    `build` is new with each first load or rebuild. `has_graph` is false where the graph is in an external
    store. `configuration` and `fingerprint` are what the derived tables and the graph were made with.
    """

    build: str
    has_graph: bool
    configuration: Configuration
    fingerprint: dict[str, str]

    @classmethod
    def read(cls, db: sqlite3.Connection) -> "State":
        values = {name: json.loads(value) for name, value in db.execute("SELECT name, value FROM state")}
        configuration = _configuration(values["configuration"])
        return cls(values["build"], values["has_graph"], configuration, values["fingerprint"])

    def write(self, db: sqlite3.Connection) -> None:
        rows = [(name, json.dumps(value)) for name, value in asdict(self).items()]
        db.executemany("INSERT OR REPLACE INTO state (name, value) VALUES (?, ?)", rows)

    def rebuild_notice(self, db: sqlite3.Connection, wanted: Configuration, store: GraphStore) -> Text | None:
        """Return the request for a rebuild, if anything that the catalogue was made with has changed."""
        built = self.configuration
        settings = ("base", "waive", "withhold", "publish", "shapes", "rules")
        names = [name for name in settings if getattr(built, name) != getattr(wanted, name)]
        # A table matters only to the records that follow it.
        for (name,) in db.execute("SELECT DISTINCT source_format FROM origins WHERE own_table IS NULL"):
            if table_text(built, name) != table_text(wanted, name):
                names.append(f"{name}-table")
        names += [part for part, digest in code_fingerprint().items() if self.fingerprint.get(part) != digest]
        if not self.has_graph and not store.is_external:
            names.append("endpoint")
        return _NEEDS_REBUILD.format(names=", ".join(dict.fromkeys(names))) if names else None


def last_commit(db: sqlite3.Connection) -> tuple[int, datetime] | None:
    """Return the generation and the time of the last change, or None before the first."""
    row = db.execute("SELECT generation, time FROM loads ORDER BY generation DESC LIMIT 1").fetchone()
    return (row[0], datetime.fromisoformat(row[1])) if row else None


def table_text(configuration: Configuration, source_format: str) -> str:
    table = configuration.tables.get(source_format)
    return table.text if table else ""


def _configuration(values: dict[str, Any]) -> Configuration:
    """Return a configuration from its JSON, which has lists for its tuples."""
    return Configuration(
        base=values["base"],
        withhold=tuple(values["withhold"]),
        publish=tuple(values["publish"]),
        waive=tuple(values["waive"]),
        rules=tuple(OwnFile(*each) for each in values["rules"]),
        shapes=tuple(OwnFile(*each) for each in values["shapes"]),
        tables={name: OwnFile(*each) for name, each in values["tables"].items()},
    )
