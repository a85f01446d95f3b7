"""`load` beside Oxigraph's bare bulk load, and the cost of an update."""

import shutil
import sys
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path

import scaling
from measuring import MARC2RDF, disk_bytes, measured, ratios, show, spread

import marc2rdf
from marc2rdf.marc.record import Field, Record

UPDATED = 1000
BARE_LOAD = (
    "import sys, pyoxigraph as ox; s = ox.Store(sys.argv[1]); s.bulk_load(path=sys.argv[2]); s.flush()"
)
MERGE = "import sys, pyoxigraph as ox; ox.Store(sys.argv[1]).optimize()"


def load(path: Path, count: int, catalog: Path) -> float:
    ours = measured(MARC2RDF, "load", path, "--catalog", catalog)
    with marc2rdf.Catalog(catalog).view() as view:
        triples, graph = view.statistics().triples, disk_bytes(view.graph_path)
    show(f"load: {ours.seconds:.0f} s, {ours.cpu_seconds:.0f} s of CPU, {ours.all_processes} MB in all")
    sizes = f"{graph / count:,.0f} bytes of graph, {(disk_bytes(catalog) - graph) / count:,.0f} of SQLite"
    show(f"  a record: {triples / count:.0f} triples, {sizes}")
    return ours.seconds


def against_release(path: Path, program: Path, folder: Path) -> None:
    """Time first loads by this checkout and by another installation, in turns."""
    catalog, turns = folder / "compared", []
    for _ in range(3):
        seconds = []
        for command in (MARC2RDF, program):
            seconds.append(measured(command, "load", path, "--catalog", catalog).seconds)
            shutil.rmtree(catalog)
        turns.append((seconds[0], seconds[1]))
    ours, theirs = (spread(list(each), 0) for each in zip(*turns, strict=True))
    show(f"load: {ours} s; by the release: {theirs} s; ratio {ratios(turns, 2)}")


def bare_load(catalog: Path, ours: float, folder: Path) -> None:
    triples, store = folder / "catalog.nt", folder / "bare"
    measured(MARC2RDF, "export", "--catalog", catalog, "-o", triples)
    bare, cpu, *_ = measured(sys.executable, "-c", BARE_LOAD, store, triples)
    triples.unlink()
    show(f"  Oxigraph's bare bulk load: {bare:.0f} s, {cpu:.0f} s of CPU; ratio {ours / bare:.2f}")
    merged = bare + measured(sys.executable, "-c", MERGE, store).seconds
    show(f"  the same, merged for querying as `load` does: {merged:.0f} s; ratio {ours / merged:.2f}")
    shutil.rmtree(store)


def update(path: Path, count: int, catalog: Path, folder: Path) -> None:
    records = list(islice(marc2rdf.read(path), 0, None, max(count // UPDATED, 1)))[:UPDATED]
    times = []
    for night in range(3):
        changes = scaling.write(edited(records, f"Nota {night}"), folder / "update.mrc")
        times.append(measured(MARC2RDF, "load", changes, "--catalog", catalog).seconds)
    show(f"updating {len(records):,} records: {spread(times)} s")


def edited(records: list[Record], text: str) -> Iterator[Record]:
    """Each gains a note and a subject."""
    added = [Field("500", subfields=[("a", text)]), Field("650", " ", "4", [("a", text)])]
    return (replace(record, fields=record.fields + added) for record in records)
