"""Keeps two processes from changing the same files."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from marc2rdf.errors import BusyError, CatalogError
from marc2rdf.i18n import Text

WRITER_LOCK = "writer.lock"
_READ_ONLY = Text(
    "This user may not write in {path}. Run the command as the catalogue's owner.",
    "Este usuario no puede escribir en {path}. Ejecute la orden como propietario del catálogo.",
)
_BUSY = Text(
    "Another process is changing the catalogue in {path}. Wait for it to finish.",
    "Otro proceso está modificando el catálogo de {path}. Espere a que termine.",
)


@contextmanager
def sole_writer(folder: Path, lock_name: str = WRITER_LOCK) -> Iterator[None]:
    """Hold a lock file in a folder, or refuse at once if another process holds it."""
    try:
        lock = (folder / lock_name).open("ab")
    except PermissionError:
        raise CatalogError(_READ_ONLY.format(path=folder)) from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise BusyError(_BUSY.format(path=folder)) from None
        yield
