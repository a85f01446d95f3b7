"""The files of one generation of the embedded graph."""

import json
import resource
import shutil
import zlib
from contextlib import suppress
from pathlib import Path

from marc2rdf.stores.folders import READERS_LOCK, sync

_BLOCK_BYTES = 1 << 20


def allow_more_open_files() -> None:
    """Raise this process's soft limit, since a large graph has hundreds of files."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = min(hard, 1 << 16) if hard > 0 else 1 << 13
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def link_or_copy(source: Path, target: Path) -> None:
    """Copy a generation. RocksDB never changes a table file, so those are hard links where they can be."""
    target.mkdir(parents=True)
    for file in _data_files(source):
        if file.suffix == ".sst":
            try:
                (target / file.name).hardlink_to(file)
            except OSError:
                shutil.copyfile(file, target / file.name)
        else:
            shutil.copyfile(file, target / file.name)


def mark_finished(path: Path, source: Path | None) -> None:
    """Let readers open a generation, and make sure that a power cut will not lose it.

    The readers' lock marks it as finished, and lists the size and the CRC-32 of each file, as JSON.
    The table files that it has from the generation in `source` are not read again.
    """
    known = {name: sums for name, sums in _listed(source).items() if name.endswith(".sst")} if source else {}
    listed = {
        file.name: known.get(file.name) or [file.stat().st_size, _crc(file)] for file in _data_files(path)
    }
    (path / READERS_LOCK).write_text(json.dumps(listed))
    sync(*path.iterdir(), path, path.parent)


def is_whole(path: Path, *, reading_all: bool = False) -> bool:
    """Return whether a generation has each of its files at its size and, if `reading_all`, with its CRC."""
    try:
        return all(
            (path / name).stat().st_size == size and not (reading_all and _crc(path / name) != crc)
            for name, (size, crc) in _listed(path).items()
        )
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return False


def _data_files(path: Path) -> list[Path]:
    return [file for file in path.iterdir() if not file.name.startswith("LOG") and file.name != READERS_LOCK]


def _listed(path: Path) -> dict[str, list[int]]:
    return dict(json.loads((path / READERS_LOCK).read_text()))


def _crc(path: Path) -> int:
    crc = 0
    with path.open("rb") as file:
        while block := file.read(_BLOCK_BYTES):
            crc = zlib.crc32(block, crc)
    return crc
