"""The Virtuoso of one database folder. Any process may start it, and all share it through file locks."""

import fcntl
import json
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from marc2rdf.errors import CatalogError
from marc2rdf.i18n import Text
from marc2rdf.stores.folders import READERS_LOCK
from marc2rdf.stores.interface import DAMAGED
from marc2rdf.stores.virtuoso import configuration, keeper
from marc2rdf.stores.virtuoso.configuration import (
    DATABASE,
    ERROR_LOG,
    INI,
    LOG,
    LOOPBACK,
    STARTUP_SCRIPT,
    Running,
)

# Queries hold it as shared, and whoever changes the graph holds it alone.
GRAPH_LOCK = "graph.lock"
# The server holds the first while it runs, and it has the id of the keeper's process.
_SERVER_LOCK, _STARTING_LOCK = "server.lock", "starting.lock"
_OUTPUT, _ONLINE = "output.log", "Server online"
_SERVER_NAMES, _CLIENT_NAMES = ("virtuoso-t",), ("isql-vt", "isql-v")
_CLIENT_OPTIONS = ("VERBOSE=OFF", "BANNER=OFF", "PROMPT=OFF", "ECHO=OFF", "ERRORS=STDOUT")
_BEGIN, _END = "SCRIPT-BEGINS", "SCRIPT-ENDS"
_PAUSE_SECONDS, _CONNECT_SECONDS = 0.02, 5
# What Virtuoso writes in its error log as it stops at a damaged page.
_DAMAGE = re.compile(r"GPF: .*(page read|bad parent|corrupt)", re.IGNORECASE)
_NOT_INSTALLED = Text(
    "This catalogue's store is Virtuoso, and {program} is not installed. On Debian or Ubuntu, run "
    "`apt install virtuoso-opensource-7-bin`.",
    "El almacén de este catálogo es Virtuoso, y {program} no está instalado. En Debian o Ubuntu, ejecute "
    "`apt install virtuoso-opensource-7-bin`.",
)
_NOT_STARTED = Text(
    "Virtuoso did not start in {path}: {cause}. If it happens again, run `marc2rdf rebuild`.",
    "Virtuoso no se inició en {path}: {cause}. Si vuelve a ocurrir, ejecute `marc2rdf rebuild`.",
)
_FAILED = Text(
    "Virtuoso failed in {path}: {cause}. If it happens again, run `marc2rdf rebuild`.",
    "Virtuoso falló en {path}: {cause}. Si vuelve a ocurrir, ejecute `marc2rdf rebuild`.",
)
_ENDED = Text("its process ended", "su proceso terminó")


def programs() -> tuple[str, str]:
    """Return the paths of the server and of its SQL client, or say what to install."""
    found = []
    for names in (_SERVER_NAMES, _CLIENT_NAMES):
        if not (path := next(filter(None, map(shutil.which, names)), None)):
            raise CatalogError(_NOT_INSTALLED.format(program=names[0]))
        found.append(path)
    return found[0], found[1]


@contextmanager
def locked(path: Path, mode: int) -> Iterator[IO[bytes]]:
    with path.open("ab") as file:
        fcntl.flock(file, mode)
        yield file


def _printing(word: str) -> str:
    """Return a statement that prints a word and does not contain it, since the client echoes some."""
    return f"select upper('{word.lower()}')"


class Server:
    """It may be started only inside `in_use`."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Keep the server from being stopped. Its last user waits for it to end."""
        try:
            with locked(self.folder / READERS_LOCK, fcntl.LOCK_SH):
                yield
        finally:
            with suppress(OSError), locked(self.folder / READERS_LOCK, fcntl.LOCK_EX | fcntl.LOCK_NB):
                self.stop()
            # The keeper may have taken the lock first, and has it until the server has ended.
            with suppress(OSError), locked(self.folder / READERS_LOCK, fcntl.LOCK_SH):
                pass

    def start(self, more_bytes: int = 0) -> Running:
        """Start the server unless it runs, with room for a database that grows by so many bytes."""
        with locked(self.folder / _STARTING_LOCK, fcntl.LOCK_EX):
            if not self.is_running():
                self._launch(self.buffers_wanted(more_bytes))
            while _ONLINE not in (output := self._output()):
                if not self.is_running():
                    cause = " ".join(self._output().splitlines()[-3:]) or _ENDED
                    raise self._failure(_NOT_STARTED, cause)
                time.sleep(_PAUSE_SECONDS)
            if failed := [line for line in output.splitlines() if f"Error in {STARTUP_SCRIPT}" in line]:
                self.stop()  # It may have its default passwords.
                raise CatalogError(_NOT_STARTED.format(path=self.folder, cause=failed[0]))
            return configuration.running(self.folder)

    def stop(self) -> None:
        """End the server at once. What it has not written in a checkpoint is lost."""
        while self.is_running():
            with suppress(ProcessLookupError, ValueError):
                os.kill(int((self.folder / _SERVER_LOCK).read_text()), signal.SIGTERM)
            time.sleep(_PAUSE_SECONDS)

    def is_running(self) -> bool:
        try:
            with locked(self.folder / _SERVER_LOCK, fcntl.LOCK_SH | fcntl.LOCK_NB):
                return False
        except BlockingIOError:
            return True

    def has_found_damage(self) -> bool:
        log = self.folder / ERROR_LOG
        return log.exists() and bool(_DAMAGE.search(log.read_text(errors="replace")))

    def has_ended(self, started: Running) -> bool:
        """Return whether the server of one start is gone. Its lock outlasts its connections by a moment."""
        try:
            socket.create_connection((LOOPBACK, started.http_port), _CONNECT_SECONDS).close()
        except ConnectionError:
            while self.is_running() and configuration.running(self.folder) == started:
                time.sleep(_PAUSE_SECONDS)
            return True
        return False

    def buffers_wanted(self, more_bytes: int) -> int:
        database = self.folder / DATABASE
        return configuration.buffers_for(more_bytes + (database.stat().st_size if database.exists() else 0))

    def run(self, statements: list[str], *, holding: IO[bytes] | None = None) -> list[str]:
        """Run SQL as the owner, and return its lines. It never starts the server, which may have lost work.

        A lock that it is `holding` lasts until the statements end, even if this process is killed.
        """
        address = f"{LOOPBACK}:{configuration.running(self.folder).sql_port}"
        script = "".join(f"{each};\n" for each in (_printing(_BEGIN), *statements, _printing(_END)))
        # With no terminal, the client asks for the password on its input, where no other user sees it.
        done = subprocess.run(
            [programs()[1], address, "dba", *_CLIENT_OPTIONS],
            input=f"{configuration.passwords(self.folder).owner}\n{script}",
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
            pass_fds=[holding.fileno()] if holding else [],
            check=False,
        )
        output, has_ended, _ = done.stdout.partition(_BEGIN)[2].partition(_END)
        lines = [line.strip() for line in output.splitlines() if line.strip()]
        errors = [line for line in lines if line.startswith("*** Error")]
        if errors or not has_ended:
            cause = errors[0][:300] if errors and self.is_running() else _ENDED
            raise self._failure(_FAILED, cause)
        return lines

    def _launch(self, buffers: int) -> None:
        program = programs()[0]
        configuration.write_configuration(self.folder, buffers)
        # Changes are not logged, so the log has only what a killed server did on its own.
        for name in ("virtuoso.lck", LOG):
            (self.folder / name).unlink(missing_ok=True)
        orders = keeper.Orders(
            [program, "+foreground", "+configfile", INI],
            READERS_LOCK,
            GRAPH_LOCK,
            configuration.running(self.folder).http_port,
            configuration.most_bytes(buffers),
        )
        with (
            (self.folder / _OUTPUT).open("wb") as output,
            locked(self.folder / _SERVER_LOCK, fcntl.LOCK_EX) as lock,
        ):
            lock.truncate(0)
            process = subprocess.Popen(
                [sys.executable, "-I", keeper.__file__, json.dumps(orders)],
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                pass_fds=[lock.fileno()],
                start_new_session=True,
            )
            lock.write(str(process.pid).encode())
        threading.Thread(target=process.wait, daemon=True).start()

    def _failure(self, text: Text, cause: Text | str) -> CatalogError:
        return CatalogError(
            DAMAGED if self.has_found_damage() else text.format(path=self.folder, cause=cause)
        )

    def _output(self) -> str:
        return (self.folder / _OUTPUT).read_text(errors="replace")
