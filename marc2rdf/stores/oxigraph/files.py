"""The files of one generation of the embedded graph."""

import os
import resource
import shutil
from contextlib import suppress
from pathlib import Path

# It marks a finished generation, and readers hold a shared lock on it.
READERS_LOCK = "readers.lock"


def allow_more_open_files() -> None:
    """Raise this process's soft limit, since a large graph has hundreds of files."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = min(hard, 1 << 16) if hard > 0 else 1 << 13
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))


def link_or_copy(source: Path, target: Path) -> None:
    """Copy a generation. RocksDB never changes a table file, so those are hard links where they can be."""
    target.mkdir(parents=True)
    for file in source.iterdir():
        if file.suffix == ".sst":
            try:
                (target / file.name).hardlink_to(file)
            except OSError:
                shutil.copyfile(file, target / file.name)
        elif not file.name.startswith("LOG") and file.name != READERS_LOCK:
            shutil.copyfile(file, target / file.name)


def mark_finished(path: Path) -> None:
    """Let readers open a generation, and make sure that a power cut will not lose it."""
    (path / READERS_LOCK).touch()
    for each in (*path.iterdir(), path, path.parent):
        descriptor = os.open(each, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
