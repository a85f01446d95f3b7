"""Sends a load's changes to the process that builds the next generation."""

import shutil
import subprocess
import sys
from multiprocessing import Pipe
from pathlib import Path

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.stores.oxigraph.files import mark_finished

# The first byte of each message to the builder. Triples follow the first two.
ADD, REMOVE, END = b"+", b"-", b"."
BUILDER = (sys.executable, "-P", "-m", "marc2rdf.stores.oxigraph.builder")
_MESSAGE_BYTES = 1 << 20
_FAILED = Text(
    "The graph could not be written in {path}: {cause}. Nothing was changed.",
    "No se pudo escribir el grafo en {path}: {cause}. No se cambió nada.",
)
_NO_CAUSE = Text(
    "its process ended, perhaps for lack of memory or disk",
    "su proceso terminó, quizá por falta de memoria o disco",
)


class OxigraphWriter:
    """The writer of one generation, whose folder is new or a copy of `source`."""

    def __init__(self, path: Path, source: Path | None) -> None:
        self._path, self._source = path, source
        self._buffers = {ADD: bytearray(), REMOVE: bytearray()}
        self._connection, theirs = Pipe()
        with theirs:
            self._builder = subprocess.Popen(
                [*BUILDER, path, str(theirs.fileno())],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )

    def add(self, triples: bytes) -> None:
        self._buffer(ADD, triples)

    def remove(self, triples: bytes) -> None:
        self._buffer(REMOVE, triples)

    def close(self) -> None:
        for action, buffer in self._buffers.items():
            self._send(action + buffer)
        self._send(END)

    def finish(self) -> None:
        if self._builder.wait():
            raise self._failure()
        self._release()
        mark_finished(self._path, self._source)

    def abandon(self) -> None:
        self._builder.kill()
        self._release()
        shutil.rmtree(self._path, ignore_errors=True)

    def _buffer(self, action: bytes, triples: bytes) -> None:
        buffer = self._buffers[action]
        buffer += triples
        if len(buffer) > _MESSAGE_BYTES:
            self._send(action + buffer)
            buffer.clear()

    def _send(self, message: bytes) -> None:
        try:
            self._connection.send_bytes(message)
        except OSError:
            raise self._failure() from None

    def _failure(self) -> CatalogError:
        output = self._builder.stdout
        cause = output.read().decode(errors="replace").strip() if output else ""
        return CatalogError(_FAILED.format(path=self._path.parent, cause=cause or _NO_CAUSE))

    def _release(self) -> None:
        """Close the pipes to the builder, and wait for it to end."""
        with self._builder, self._connection:
            pass
