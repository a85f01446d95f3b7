"""Points a record's triples to the authorities and the other records that a catalogue has for them."""

import sqlite3
from collections.abc import Iterator, Mapping

from marc2rdf.iris import Iris, work_path
from marc2rdf.mapping.description import Entity

# An entity's path gives its authority's; a citation's fragment gives the cited work's path.
Targets = Mapping[str, str]
_CITED = "cited-"


def path_of(entity: Entity) -> str:
    return f"{entity.kind}/{entity.key}"


def targets_of(db: sqlite3.Connection, n: int) -> dict[str, str]:
    """Those that the record was entered with."""
    targets = dict(db.execute("SELECT path, target FROM mentions WHERE record = ?", (n,)))
    cited = db.execute("SELECT fragment, id FROM record_links WHERE record = ?", (n,))
    return targets | {fragment: work_path(identifier) for fragment, identifier in cited}


def resolved(triples: bytes, targets: Targets, iris: Iris) -> bytes:
    """No literal ends as an IRI does, so the text of a record is never touched."""
    given = triples
    for path, target in targets.items():
        if path == target:
            continue
        pointer = f"> <{iris.base}{target}> .\n".encode()
        if path.startswith(_CITED):
            mark = f"#{path}".encode()
            triples = b"".join(_without_citation(triples.splitlines(keepends=True), mark, pointer))
        else:
            triples = triples.replace(f"> <{iris.base}{path}> .\n".encode(), pointer)
    if triples is given:
        return triples
    # Two headings may have one authority.
    return b"\n".join(dict.fromkeys(triples.split(b"\n")))


def _without_citation(lines: list[bytes], mark: bytes, pointer: bytes) -> Iterator[bytes]:
    """What the citation says of the other work goes, and what pointed to it points to the work."""
    for line in lines:
        if mark not in line:
            yield line
        elif mark not in line.partition(b" ")[0]:
            start, _, value = line.rpartition(b"> <")
            yield start + pointer if mark in value and value.endswith(b"> .\n") else line
