"""The dumps that the site offers: the public catalogue as compressed files, with their checksums."""

import gzip
import hashlib
import json
import logging
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Literal, NamedTuple, cast

from marc2rdf.catalog.locking import sole_writer
from marc2rdf.catalog.read import View
from marc2rdf.catalog.results import Dump
from marc2rdf.exchange.export import export
from marc2rdf.exchange.graph_counts import write_graph_counts


class _DumpFormat(NamedTuple):
    to: str
    media_type: str


_FILES = {
    "catalog.nt.gz": _DumpFormat("nt", "application/n-triples"),
    "catalog.marcxml.gz": _DumpFormat("marcxml", "application/marcxml+xml"),
}
DumpState = Literal["none", "current", "outdated", "withdrawn"]
_MANIFEST = "manifest.json"

_log = logging.getLogger(__name__)


def write_dumps(view: View, jobs: int = 1) -> list[Dump]:
    if view.rebuild_notice:
        _log.warning(view.rebuild_notice)
    folder = view.folder / "dumps"
    folder.mkdir(exist_ok=True)
    with sole_writer(view.folder, "dump.lock"):
        partials = {name: folder / f".{name}.partial" for name in _FILES}
        try:
            sums = {name: _write(view, partials[name], each.to, jobs) for name, each in _FILES.items()}
            # Nothing is offered while the files are of two dumps.
            (folder / _MANIFEST).unlink(missing_ok=True)
            for name, partial in partials.items():
                partial.replace(folder / name)
        finally:
            for partial in partials.values():
                partial.unlink(missing_ok=True)
        (folder / "SHA256SUMS").write_text("".join(f"{digest}  {name}\n" for name, digest in sums.items()))
        created = datetime.now(UTC).isoformat(timespec="seconds")
        manifest = {"build": view.build, "generation": view.generation, "created": created, "sums": sums}
        (folder / _MANIFEST).write_text(json.dumps(manifest))
        write_graph_counts(view)
    return current_dumps(view)


def current_dumps(view: View) -> list[Dump]:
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
                media_type=_FILES[name].media_type,
                size=(folder / name).stat().st_size,
                sha256=digest,
                created=datetime.fromisoformat(manifest["created"]),
                generation=manifest["generation"],
            )
            for name, digest in manifest["sums"].items()
        ]
    except (OSError, ValueError):
        return []


def dump_state(view: View) -> DumpState:
    if dumps := current_dumps(view):
        return "current" if dumps[0].generation == view.generation else "outdated"
    return "withdrawn" if any((view.folder / "dumps" / name).exists() for name in _FILES) else "none"


def _write(view: View, path: Path, to: str, jobs: int) -> str:
    """Write one file, and return its SHA-256."""
    with path.open("wb") as file, gzip.GzipFile("", "wb", 4, file, mtime=0) as compressed:
        export(view, cast(IO[bytes], compressed), to, jobs=jobs)
    with path.open("rb") as written:
        return hashlib.file_digest(written, "sha256").hexdigest()
