"""Runs Virtuoso until nobody uses it, or a query runs away with it. `server.py` starts this in its folder.

It is a process of its own, so that Virtuoso outlasts the user that started it, and ends with the last even
if that one is killed. Every change ends in a checkpoint, so ending Virtuoso loses nothing.
"""

import ctypes
import fcntl
import json
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_PR_SET_PDEATHSIG = 1
_PAUSE_SECONDS = 0.5
# Virtuoso drops most queries within three seconds of their client's leaving.
_MOST_SECONDS_ABANDONED = 5
# In /proc/net/tcp, the state of a connection that only its client has closed.
_CLOSE_WAIT = "08"


class Orders(NamedTuple):
    """Users hold `readers_lock` as shared. Whoever changes the graph holds `graph_lock` alone."""

    command: list[str]
    readers_lock: str
    graph_lock: str
    http_port: int
    most_bytes: int


def _main(orders: Orders) -> None:
    # A query worker may have started this, under its own limit.
    _, hard = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (hard, hard))
    # It inherits the lock which shows that it runs.
    server = subprocess.Popen(orders.command, close_fds=False, preexec_fn=_die_with_parent)
    signal.signal(signal.SIGTERM, lambda *_: server.kill())
    for watch in (_end_when_unused, _end_runaways):
        threading.Thread(target=watch, args=(server, orders), daemon=True).start()
    server.wait()


def _die_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _end_when_unused(server: subprocess.Popen[bytes], orders: Orders) -> None:
    with Path(orders.readers_lock).open("rb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        server.kill()
        # The next user waits for the lock, and so never finds a server that is ending.
        threading.Event().wait()


def _end_runaways(server: subprocess.Popen[bytes], orders: Orders) -> None:
    """Some regular expressions and paths heed no limit of Virtuoso's, and end only with its process."""
    abandoned_since: dict[str, float] = {}
    while True:
        time.sleep(_PAUSE_SECONDS)
        now = time.monotonic()
        with suppress(OSError):
            abandoned_since = {each: abandoned_since.get(each, now) for each in _abandoned(orders.http_port)}
            is_overdue = now - min(abandoned_since.values(), default=now) > _MOST_SECONDS_ABANDONED
            if is_overdue or _resident_bytes(server.pid) > orders.most_bytes:
                # A change that is being applied may finish first.
                with Path(orders.graph_lock).open("rb") as lock:
                    fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
                    server.kill()


def _abandoned(port: int) -> list[str]:
    """Return the addresses of the clients that have left while the server still works for them."""
    rows = (line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:])
    return [row[2] for row in rows if row[3] == _CLOSE_WAIT and row[1].endswith(f":{port:04X}")]


def _resident_bytes(pid: int) -> int:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


if __name__ == "__main__":
    _main(Orders(*json.loads(sys.argv[1])))
