"""The dumps that the site offers: the public catalogue as compressed files, with their checksums."""

import gzip
import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Literal, cast

from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.read import View
from marc2rdf.catalog.results import Dump
from marc2rdf.exchange.export import export
from marc2rdf.exchange.graph_counts import write_graph_counts
from marc2rdf.exchange.push_state import note_dump
from marc2rdf.exchange.tables.files import MEDIA_TYPES, file_names, has_parquet, writing_tables
from marc2rdf.exchange.tables.folder import sha256

_GRAPH, _RECORDS = "catalog.nt.gz", "catalog.marcxml.gz"
# The media type of every file that a dump may have.
_FILES = {
    _GRAPH: "application/n-triples",
    _RECORDS: "application/marcxml+xml",
    **{name: MEDIA_TYPES[suffix] for suffix in ("csv.gz", "parquet") for name in file_names(suffix)},
}
DumpState = Literal["none", "current", "outdated", "withdrawn"]
_MANIFEST = "manifest.json"

_log = logging.getLogger(__name__)


def write_dumps(view: View, jobs: int = 1) -> list[Dump]:
    """Write every file, and return the graph's and the records'."""
    if view.rebuild_notice:
        _log.warning(view.rebuild_notice)
    folder = view.folder / "dumps"
    folder.mkdir(exist_ok=True)
    with sole_writer(view.folder, "dump.lock"):
        partials = {name: folder / f".{name}.partial" for name in _FILES}
        try:
            sums = {name: sha256(partials[name]) for name in _write(view, partials, jobs)}
            # Nothing is offered while the files are of two dumps.
            (folder / _MANIFEST).unlink(missing_ok=True)
            for name, partial in partials.items():
                if name in sums:
                    partial.replace(folder / name)
                else:
                    (folder / name).unlink(missing_ok=True)
        finally:
            for partial in partials.values():
                partial.unlink(missing_ok=True)
        (folder / "SHA256SUMS").write_text("".join(f"{digest}  {name}\n" for name, digest in sums.items()))
        note_dump(view, sums["catalog.nt.gz"])
        created = datetime.now(UTC).isoformat(timespec="seconds")
        manifest = {"build": view.build, "generation": view.generation, "created": created, "sums": sums}
        (folder / _MANIFEST).write_text(json.dumps(manifest))
        write_graph_counts(view)
    return current_dumps(view)


def current_dumps(view: View, *, with_tables: bool = False) -> list[Dump]:
    """Return the dumps that may be offered: none from before a rebuild, or before something was hidden."""
    folder = view.folder / "dumps"
    try:
        manifest = json.loads((folder / _MANIFEST).read_text())
        if (
            manifest["build"] != view.build
            or not view.dumps_valid_from <= manifest["generation"] <= view.generation
        ):
            return []
        return [
            Dump(
                name=name,
                path=(folder / name).resolve(),
                media_type=_FILES[name],
                size=(folder / name).stat().st_size,
                sha256=digest,
                created=datetime.fromisoformat(manifest["created"]),
                generation=manifest["generation"],
            )
            for name, digest in manifest["sums"].items()
            if with_tables or name in (_GRAPH, _RECORDS)
        ]
    except (OSError, ValueError):
        return []


def dump_state(view: View) -> DumpState:
    if dumps := current_dumps(view):
        return "current" if dumps[0].generation == view.generation else "outdated"
    return "withdrawn" if any((view.folder / "dumps" / name).exists() for name in _FILES) else "none"


def _write(view: View, paths: dict[str, Path], jobs: int) -> list[str]:
    """Write each file that this installation can, and return their names."""
    suffixes = ["csv.gz", "parquet"] if has_parquet() else ["csv.gz"]
    with _compressing(paths[_GRAPH]) as output, writing_tables(view, suffixes, paths.__getitem__) as add:
        export(view, output, "nt", jobs=jobs, tabulate=add)
    with _compressing(paths[_RECORDS]) as output:
        export(view, output, "marcxml", jobs=jobs)
    return [_GRAPH, _RECORDS, *(name for suffix in suffixes for name in file_names(suffix))]


@contextmanager
def _compressing(path: Path) -> Iterator[IO[bytes]]:
    with path.open("wb") as file, gzip.GzipFile("", "wb", 4, file, mtime=0) as compressed:
        yield cast(IO[bytes], compressed)
