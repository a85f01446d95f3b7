"""Sets up a process or a thread for bulk work. Only its speed depends on any of this."""

import atexit
import gc
import os
import struct
import sys

_LARGE_BLOCK = 30 << 20
# Python has no `sched_setattr`, and the call's number depends on the processor.
_SCHED_SETATTR = {"x86_64": 314, "aarch64": 274}
_ATTRIBUTES = struct.Struct("IIQiIQQQ")
_KEEP_POLICY = 0x08
_SHORT_TURN_NANOSECONDS, _LONG_TURN_NANOSECONDS = 100_000, 100_000_000


def tune_process() -> None:
    """For one that does nothing but batches."""
    # Once it has freed a block this large, glibc keeps a batch's buffers for the next, and faults in no more.
    bytes(_LARGE_BLOCK)
    # Records are many small, short-lived objects, which Python's collector would scan far too often.
    gc.set_threshold(400_000)
    # Nor need it go through the caches once more at exit.
    atexit.register(gc.freeze)
    take_long_turns()


def take_long_turns() -> None:
    """Where busy threads outnumber cores, every turn starts by filling the processor's cache again."""
    _ask_for_turns_of(_LONG_TURN_NANOSECONDS)


def take_only_idle_time() -> None:
    """For this thread and those that it starts, for good. It raises OSError where that is not allowed."""
    # It waits some hundred times as long as its last turn took, and may hold a lock meanwhile.
    _ask_for_turns_of(_SHORT_TURN_NANOSECONDS)
    os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))


def _ask_for_turns_of(nanoseconds: int) -> None:
    """For this thread and those that it starts, on Linux 6.12 or later. Its share of the CPU is the same."""
    if sys.platform == "linux" and sys.maxsize > 1 << 32 and (call := _SCHED_SETATTR.get(os.uname().machine)):
        from ctypes import CDLL, c_long

        attributes = (_ATTRIBUTES.size, 0, _KEEP_POLICY, os.nice(0), 0, nanoseconds, 0, 0)
        CDLL(None).syscall(c_long(call), c_long(0), _ATTRIBUTES.pack(*attributes), c_long(0))
