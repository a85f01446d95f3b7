"""A worker process that can be killed and replaced in milliseconds.

Starting Python takes longer than most queries, and every runaway would make the queue wait for that. So a
parent process imports the code once, and forks each worker. The server cannot fork, since it has threads.
"""

import os
import signal
import subprocess
import sys
import weakref
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from multiprocessing.reduction import recv_handle, send_handle


class Worker:
    """The server's side: a parent process, and the connection to its present child."""

    def __init__(self, megabytes: int) -> None:
        self._control, theirs = Pipe()
        # A new interpreter, not multiprocessing, which would import the caller's main module again.
        command = [sys.executable, "-P", "-m", "marc2rdf.sparql.worker", str(theirs.fileno()), str(megabytes)]
        with theirs:
            quiet = subprocess.DEVNULL
            self._parent = subprocess.Popen(
                command, pass_fds=[theirs.fileno()], stdin=quiet, stdout=quiet, stderr=quiet
            )
        weakref.finalize(self, _end, self._control, self._parent)
        self._connection: Connection | None = None

    def is_alive(self) -> bool:
        """Return whether an idle worker can be used. An idle child sends nothing but the end of its file."""
        return self._parent.poll() is None and not (self._connection and self._connection.poll())

    def connection(self) -> Connection:
        """Return the connection to the child, which is forked if there is none."""
        if not self._connection:
            self._connection, theirs = Pipe()
            with theirs:
                send_handle(self._control, theirs.fileno(), self._parent.pid)
        return self._connection

    def kill(self) -> int:
        """Kill the child, and return its exit code: its own, if it had already died."""
        if self._connection:
            self._connection.close()
            self._connection = None
        try:
            self._control.send(None)
            return int(self._control.recv())
        except (EOFError, OSError):
            return self._parent.wait()


def _end(control: Connection, parent: subprocess.Popen[bytes]) -> None:
    control.close()
    parent.wait()


def fork_workers(control: Connection, serve: Callable[[Connection], None]) -> None:
    """The parent's side: run `serve` in one child after another, until the server closes or dies."""
    with suppress(EOFError, ConnectionError):
        while True:
            with Connection(recv_handle(control)) as connection:
                if not (child := os.fork()):
                    try:
                        control.close()
                        serve(connection)
                    finally:
                        os._exit(1)
            try:
                control.recv()
            finally:
                os.kill(child, signal.SIGKILL)
                status = os.waitpid(child, 0)[1]
            control.send(os.waitstatus_to_exitcode(status))
