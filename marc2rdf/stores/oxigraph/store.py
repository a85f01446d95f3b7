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
from marc2rdf.stores.folders import READERS_LOCK, remove_unless_read
from marc2rdf.stores.interface import DAMAGED, REPLACED, Graph, GraphWriter
from marc2rdf.stores.oxigraph.files import allow_more_open_files, is_whole, link_or_copy
from marc2rdf.stores.oxigraph.writer import OxigraphWriter
from marc2rdf.stores.standard_query import with_tight_calls


@dataclass(frozen=True)
class OxigraphStore:
    """The store in a catalogue's own folder."""

    is_external: ClassVar[bool] = False
    is_embedded: ClassVar[bool] = True
    catalog: Path

    def path(self, generation: int) -> Path:
        return self.catalog / "graph" / str(generation)

    def writer(self, generation: int, *, from_scratch: bool, records: int = 0) -> GraphWriter:
        path, source = self.path(generation), None if from_scratch else self.path(generation - 1)
        path.parent.mkdir(exist_ok=True)
        try:
            if source:
                link_or_copy(source, path)
            return OxigraphWriter(path, source)
        except BaseException:
            shutil.rmtree(path, ignore_errors=True)
            raise

    @contextmanager
    def opened(self, generation: int) -> Iterator[Graph]:
        allow_more_open_files()
        with self._held(generation) as path:
            try:
                store = ox.Store.read_only(str(path))
            except RuntimeError:
                raise CatalogError(DAMAGED) from None
            yield lambda query: store.query(with_tight_calls(query.text), prefixes=query.prefixes)

    def is_damaged(self, generation: int) -> bool:
        return not (is_whole(self.path(generation)) or self._is_outdated(generation))

    def copy(self, generation: int, catalog: Path) -> None:
        target = OxigraphStore(catalog).path(generation)
        target.mkdir(parents=True)
        with self._held(generation) as path:
            for file in path.iterdir():
                shutil.copyfile(file, target / file.name)
        if not is_whole(target, reading_all=True):
            raise CatalogError(DAMAGED)

    def clean_up(self, generation: int) -> None:
        """The generation that was just replaced stays, for readers that are about to open it."""
        kept = (self.path(generation), self.path(generation - 1))
        for path in self.path(generation).parent.glob("*"):
            if path not in kept:
                remove_unless_read(path)

    @contextmanager
    def _held(self, generation: int) -> Iterator[Path]:
        """Give a generation's folder, and keep `clean_up` from removing it."""
        path = self.path(generation)
        try:
            lock = (path / READERS_LOCK).open("rb")
        except (FileNotFoundError, NotADirectoryError):
            raise self._absent(generation) from None
        with lock:
            fcntl.flock(lock, fcntl.LOCK_SH)
            if not is_whole(path):
                raise self._absent(generation)
            yield path

    def _absent(self, generation: int) -> CatalogError:
        return CatalogError(REPLACED if self._is_outdated(generation) else DAMAGED)

    def _is_outdated(self, generation: int) -> bool:
        """Return whether `clean_up` may have removed a generation, since two have followed it."""
        finished = self.path(generation).parent.glob(f"*/{READERS_LOCK}")
        return any(each.parent.name.isdigit() and int(each.parent.name) > generation + 1 for each in finished)
