"""Passes batches and results in files in memory. A pipe would wake both its ends for every 64 KB."""

import os
import pickle
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any

# The pickle itself, or the size of the one in the tray.
Parcel = bytes | int
# It only holds the descriptor, and can be handed to a new process.
Tray = Connection
_MOST_TRAYS = 64


def new_trays(count: int) -> list[Tray]:
    """Perhaps fewer, or none: what has no tray goes through the pipe."""
    trays = []
    with suppress(AttributeError, OSError):
        for _ in range(min(count, _MOST_TRAYS)):
            trays.append(Tray(os.memfd_create("marc2rdf")))
    return trays


def put(value: object, tray: Tray | None) -> Parcel:
    data = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
    with suppress(OSError):
        if tray and os.pwrite(tray.fileno(), data, 0) == len(data):
            return len(data)
    return data


def take(parcel: Parcel, tray: Tray | None) -> Any:
    if isinstance(parcel, bytes):
        return pickle.loads(parcel)
    assert tray
    return pickle.loads(os.pread(tray.fileno(), parcel, 0))
