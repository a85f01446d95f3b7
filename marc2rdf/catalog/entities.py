"""Authority control, and the description of each shared entity from the records that mention it."""

import json
import sqlite3
from collections.abc import Iterator

from marc2rdf.catalog.database import read_counts
from marc2rdf.catalog.words import sort_key
from marc2rdf.iris import Iris
from marc2rdf.mapping.description import Entity
from marc2rdf.mapping.links import qualified

_LISTS = {"agent": "authors", "subject": "subjects"}


def path_of(entity: Entity) -> str:
    return f"{entity.kind}/{entity.key}"


def linked_ids(entity: Entity, prefix: str) -> list[str]:
    return [prefix + qualified(link)[1] for link in entity.links]


def controller(db: sqlite3.Connection, entity: Entity, prefix: str) -> tuple[str, list[str]] | None:
    """The path and the labels of the authority that controls a heading."""
    columns = "SELECT a.path, type, label, variants FROM authorities a"
    for link, identifier in zip(entity.links, linked_ids(entity, prefix), strict=True):
        query = f"{columns} JOIN records r ON r.n = a.record WHERE a.id = ? AND ? IN ('', r.agency)"
        for path, kind, label, variants in db.execute(query, (identifier, qualified(link)[0])):
            if kind == entity.type and label.count("--") == entity.label.count("--"):
                return path, [label, *json.loads(variants)]
    query = f"{columns} JOIN controls c USING (record) WHERE c.path = ? LIMIT 2"
    rows = db.execute(query, (path_of(entity),)).fetchall()
    return (rows[0][0], [rows[0][2], *json.loads(rows[0][3])]) if len(rows) == 1 else None


def refresh(db: sqlite3.Connection, path: str, iris: Iris, now: str) -> tuple[str, str]:
    """Describe an entity from the forms that records now give it. Gives its triples before and after."""
    (before,) = db.execute("SELECT triples FROM entities WHERE path = ?", (path,)).fetchone() or ("",)
    db.execute("DELETE FROM variants WHERE target = ? AND mentions = 0", (path,))
    query = (
        "SELECT type, label, triples FROM variants WHERE target = ? ORDER BY mentions DESC, "
        "label DESC, triples"
    )
    variants = db.execute(query, (path,)).fetchall()
    if not variants:
        db.execute("DELETE FROM entities WHERE path = ?", (path,))
        if before:
            db.execute("INSERT OR IGNORE INTO retired VALUES (?, ?)", (path, now))
        return before, ""
    kind, label, _ = variants[0]
    after = "".join(
        dict.fromkeys(_lines(variants, label, f"<{iris.base}{path}> <{iris.namespace('rdfs')}label>"))
    )
    roles = read_counts(db, f"role {path}")
    listed = _LISTS.get(path.partition("/")[0], "series" if "series" in roles else "") if roles else ""
    row = (path, kind, label, roles.get("", 0), sort_key(label), listed, after)
    db.execute("INSERT OR REPLACE INTO entities VALUES (?, ?, ?, ?, ?, ?, ?)", row)
    db.execute("DELETE FROM retired WHERE path = ?", (path,))
    return before, after


def _lines(variants: list[tuple[str, str, str]], label: str, labelling: str) -> Iterator[str]:
    """Every form gives its links, but only the commonest gives the label."""
    for _, own_label, triples in variants:
        for line in triples.split("\n")[:-1]:
            if own_label == label or not line.startswith(labelling):
                yield line + "\n"
