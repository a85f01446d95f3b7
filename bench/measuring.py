"""Runs commands and servers, and measures them."""

import os
import re
import statistics
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

MARC2RDF = str(Path(sys.executable).with_name("marc2rdf"))


class Cost(NamedTuple):
    """Of a whole command, start-up and workers included. Memory is the peak, in megabytes."""

    seconds: float
    cpu_seconds: float
    largest_process: int
    all_processes: int


def measured(*command: object, cores: int = 0) -> Cost:
    """With `cores`, the command may use only that many."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    start, peaks, ended = time.perf_counter(), [(0, 0)], threading.Event()
    process = subprocess.Popen(
        list(map(str, command)),
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=(lambda: os.sched_setaffinity(0, allowed)) if cores else None,
    )
    threading.Thread(target=_watch_memory, args=(process.pid, peaks, ended), daemon=True).start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    ended.set()
    process.returncode = os.waitstatus_to_exitcode(status)
    # Ours exits with 1 when a record misses the level.
    if process.returncode not in ((0, 1) if command[0] == MARC2RDF else (0,)):
        raise SystemExit(f"failed: {command}")
    return Cost(seconds, usage.ru_utime + usage.ru_stime, *map(max, zip(*peaks, strict=True)))


def _watch_memory(pid: int, peaks: list[tuple[int, int]], ended: threading.Event) -> None:
    """Seldom, since looking takes a core's time from the command."""
    while not ended.wait(2):
        with suppress(psutil.Error):
            watched = psutil.Process(pid)
            sizes = [each.memory_info().rss >> 20 for each in (watched, *watched.children(recursive=True))]
            peaks.append((max(sizes), sum(sizes)))


def spread(values: list[float], decimals: int = 1) -> str:
    """Return the median, with the least and the most where there are several."""
    middle, least, most = (
        f"{each:,.{decimals}f}" for each in (statistics.median(values), min(values), max(values))
    )
    return f"{middle} (from {least} to {most})" if len(values) > 1 else middle


def ratios(pairs: list[tuple[float, float]], decimals: int = 1) -> str:
    return spread([first / second for first, second in pairs], decimals)


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def disk_bytes(folder: Path) -> int:
    return sum(file.stat().st_size for file in folder.rglob("*") if file.is_file())


def show(text: str) -> None:
    print(f"  {text}", flush=True)


@contextmanager
def served(catalog: Path, *flags: str) -> Iterator[str]:
    log = catalog / "server.log"
    command = [MARC2RDF, "serve", "--catalog", str(catalog), "--port", "0", *flags]
    with log.open("w") as output, subprocess.Popen(command, stderr=output) as server:
        try:
            while not (address := re.search(r"http://\S+/", log.read_text())):
                if server.poll() is not None:
                    raise SystemExit(log.read_text())
                time.sleep(0.1)
            yield address[0]
        finally:
            server.terminate()
