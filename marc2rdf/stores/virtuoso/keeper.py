"""Runs Virtuoso until nobody uses it: `python keeper.py PROGRAM INI LOCK`, in the database's folder.

It is a process of its own, so that Virtuoso outlasts the user that started it, and ends with the last even
if that one is killed.
"""

import ctypes
import fcntl
import signal
import subprocess
import sys
import threading
from pathlib import Path

_PR_SET_PDEATHSIG = 1


def _die_with_parent() -> None:
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def _end_when_unused(server: subprocess.Popen[bytes], lock: str) -> None:
    """Every change ends in a checkpoint, so there is nothing to save."""
    with Path(lock).open("rb") as users:
        fcntl.flock(users, fcntl.LOCK_EX)
        server.kill()
        # The next user waits for the lock, and so never finds a server that is ending.
        threading.Event().wait()


def _main(program: str, ini: str, lock: str) -> None:
    command = [program, "+foreground", "+configfile", ini]
    # It inherits the lock which shows that it runs.
    server = subprocess.Popen(command, close_fds=False, preexec_fn=_die_with_parent)
    signal.signal(signal.SIGTERM, lambda *_: server.kill())
    threading.Thread(target=_end_when_unused, args=(server, lock), daemon=True).start()
    server.wait()


if __name__ == "__main__":
    _main(*sys.argv[1:])
