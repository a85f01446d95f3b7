"""Takes from Python what it lacks on Windows. Every process that has this folder on its path runs this."""

import ctypes
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

for name in ("fcntl", "resource", "pwd", "grp", "termios", "tty", "pty", "syslog", "readline"):
    sys.modules[name] = None

OF_OS = """fork forkpty register_at_fork sched_getaffinity sched_setaffinity nice getuid geteuid getgid
    chown fchown lchown fchmod killpg setsid getpgid uname mkfifo statvfs getloadavg O_NOFOLLOW O_DIRECTORY"""
OF_SIGNAL = """SIGHUP SIGQUIT SIGALRM SIGPIPE SIGCHLD SIGUSR1 SIGUSR2 SIGWINCH alarm setitimer pause
    pthread_sigmask pthread_kill sigwait siginterrupt"""
for module, names in ((os, OF_OS), (signal, OF_SIGNAL)):
    for name in names.split():
        with suppress(AttributeError):
            delattr(module, name)

# Process.kill() needs SIGKILL here, and needs none on Windows.
import multiprocessing.popen_fork  # noqa: E402

multiprocessing.popen_fork.signal = SimpleNamespace(SIGKILL=signal.SIGKILL, SIGTERM=signal.SIGTERM)
del signal.SIGKILL

LANGUAGE_ID = int(os.environ.get("WINDOWS_LANGUAGE", "0x0409"), 16)
ctypes.windll = SimpleNamespace(kernel32=SimpleNamespace(GetUserDefaultUILanguage=lambda: LANGUAGE_ID))


def refuse_open_files(event, arguments):
    """Refuse to rename, replace or remove a file that this process, or "another program", has open."""
    if event in ("os.rename", "os.remove"):
        held = {os.path.realpath(each) for each in Path("/proc/self/fd").glob("*")}
        held.add(os.environ.get("OPEN_ELSEWHERE"))
        for path in arguments[: 2 if event == "os.rename" else 1]:
            if os.path.realpath(path) in held:
                raise PermissionError(13, "The file is being used by another process", str(path))


sys.addaudithook(refuse_open_files)
