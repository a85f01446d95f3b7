"""The generations of the embedded graph. A load makes the next one; a finished one never changes."""

import fcntl
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import pyoxigraph as ox

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.stores.interface import Graph, GraphWriter
from marc2rdf.stores.oxigraph.files import READERS_LOCK, allow_more_open_files, link_or_copy
from marc2rdf.stores.oxigraph.writer import OxigraphWriter

_REPLACED = Text("The graph was just replaced. Try again.", "El grafo acaba de cambiar. Vuelva a intentarlo.")


@dataclass(frozen=True)
class OxigraphStore:
    """The store in a catalogue's own folder."""

    is_external: ClassVar[bool] = False
    catalog: Path

    def path(self, generation: int) -> Path:
        return self.catalog / "graph" / str(generation)

    def writer(self, generation: int, *, from_scratch: bool) -> GraphWriter:
        path = self.path(generation)
        path.parent.mkdir(exist_ok=True)
        if not from_scratch:
            link_or_copy(self.path(generation - 1), path)
        return OxigraphWriter(path)

    @contextmanager
    def opened(self, generation: int) -> Iterator[Graph]:
        allow_more_open_files()
        with self._held(generation) as path:
            store = ox.Store.read_only(str(path))
            yield lambda query: store.query(query.text, prefixes=query.prefixes)

    def copy(self, generation: int, catalog: Path) -> None:
        with self._held(generation) as path:
            shutil.copytree(path, OxigraphStore(catalog).path(generation))

    def clean_up(self, generation: int) -> None:
        """The generation that was just replaced stays, for readers that are about to open it."""
        kept = (self.path(generation), self.path(generation - 1))
        for path in self.path(generation).parent.glob("*"):
            if path not in kept:
                _remove_unless_read(path)

    @contextmanager
    def _held(self, generation: int) -> Iterator[Path]:
        """Give a generation's folder, and keep `clean_up` from removing it."""
        path = self.path(generation)
        try:
            lock = (path / READERS_LOCK).open("rb")
        except OSError:
            raise CatalogError(_REPLACED) from None
        with lock:
            fcntl.flock(lock, fcntl.LOCK_SH)
            if not (path / READERS_LOCK).exists():
                raise CatalogError(_REPLACED)
            yield path


def _remove_unless_read(path: Path) -> None:
    if not (path / READERS_LOCK).exists():
        shutil.rmtree(path, ignore_errors=True)
        return
    with (path / READERS_LOCK).open("rb") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return
        shutil.rmtree(path, ignore_errors=True)
