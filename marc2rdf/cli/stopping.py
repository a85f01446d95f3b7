"""Makes SIGTERM, and the closing of the terminal, unwind a command as Ctrl-C does."""

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from types import FrameType

# Windows has no SIGHUP, and only Windows has SIGBREAK.
_SIGNALS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)
]
# `timeout` sends its signal twice, and people press Ctrl-C again. Neither may cut the cleaning up short.
_SECONDS_TO_CLEAN_UP = 10


@dataclass
class Stop:
    """The handler of the signals. `received` is the number of the one that stopped the command, or 0."""

    received: int = 0
    _when: float = 0.0

    def __call__(self, number: int, _frame: FrameType | None) -> None:
        if self.received and time.monotonic() - self._when < _SECONDS_TO_CLEAN_UP:
            return
        self.received, self._when = number, time.monotonic()
        # Or a writer might close its document, which would then pass for whole.
        discard_output()
        raise KeyboardInterrupt

    @property
    def exit_status(self) -> int:
        """The status that a shell gives for the signal: 130 for Ctrl-C, 143 for SIGTERM."""
        return 128 + (self.received or signal.SIGINT)


def discard_output() -> None:
    """Send the rest of standard output nowhere, so that flushing it neither fails nor waits for a reader."""
    with suppress(AttributeError, OSError, ValueError):  # It may be closed, or not be a file.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def stopping_on_signals() -> Iterator[Stop]:
    """Raise KeyboardInterrupt on each of the signals, unless it was set aside, as by `nohup`."""
    stop, before = Stop(), {}
    if threading.current_thread() is threading.main_thread():
        for number in _SIGNALS:
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                before[number] = signal.signal(number, stop)
    try:
        yield stop
    finally:
        # After a signal the process is ending, and still has workers to end as it does.
        for number, handler in before.items():
            signal.signal(number, signal.SIG_IGN if stop.received else handler)
