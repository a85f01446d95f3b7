"""The folders in a catalogue's `graph`, of whichever store."""

import fcntl
import os
import shutil
from pathlib import Path

# Whoever reads a folder holds a shared lock on this file in it.
READERS_LOCK = "readers.lock"


def remove_unless_read(path: Path) -> None:
    if not (path / READERS_LOCK).exists():
        shutil.rmtree(path, ignore_errors=True)
        return
    with (path / READERS_LOCK).open("rb") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return
        shutil.rmtree(path, ignore_errors=True)


def sync(*paths: Path) -> None:
    """Make sure that a power cut will not lose these files and folders."""
    for path in paths:
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
