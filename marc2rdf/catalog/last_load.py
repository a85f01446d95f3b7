"""How the last load ended. It is kept beside the database, since a load that fails commits nothing."""

import fcntl
import json
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal, NamedTuple

from marc2rdf.catalog import database
from marc2rdf.catalog.results import Totals
from marc2rdf.errors import BusyError, Marc2RdfError
from marc2rdf.i18n import Text

FILE_NAME = "last-load.json"
COUNTS = ("new", "changed", "unchanged", "deleted", "rejected")
# `warning` is a load that was made, though some record was rejected or could not be published.
Outcome = Literal["ok", "warning", "failed", "interrupted", "running"]
_ALL_REJECTED = Text("Every record was rejected.", "Se rechazaron todos los registros.")


class LastLoad(NamedTuple):
    """`time` is when it ended or, if that is not known, when it started."""

    time: datetime
    outcome: Outcome
    counts: dict[str, int]
    error: Text | None


class LoadLog:
    """Notes that a load runs, and then how it ended."""

    def __init__(self, folder: Path, *, is_off: bool = False) -> None:
        self._folder, self._is_off = folder, is_off
        self._totals = Totals()
        self._files = ExitStack()

    def __enter__(self) -> "LoadLog":
        return self

    def start(self, totals: Totals) -> None:
        self._totals = totals
        self._write("running")

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        with self._files:
            if error is None and self._totals.is_all_rejected:
                self._write("failed", error=_ALL_REJECTED)
            elif error is None:
                counts = {name: getattr(self._totals, name) for name in COUNTS}
                self._write(
                    "warning" if self._totals.rejected or self._totals.problems else "ok", counts=counts
                )
            elif not isinstance(error, Exception):
                self._write("interrupted")
            # The load that has the lock is the last one.
            elif not isinstance(error, BusyError):
                cause = error.text if isinstance(error, Marc2RdfError) else Text(str(error), str(error))
                self._write("failed", error=cause)

    def _write(self, outcome: Outcome, **details: Any) -> None:
        if self._is_off or not (self._folder / database.FILE_NAME).exists():
            return
        note = {"time": datetime.now(UTC).isoformat(timespec="seconds"), "outcome": outcome, **details}
        partial = (self._folder / FILE_NAME).with_suffix(".partial")
        # A full disk must not hide the load's own error.
        with suppress(OSError):
            file = self._files.enter_context(partial.open("w"))
            # The lock ends with this process, which tells a load that runs from one that was killed.
            fcntl.flock(file, fcntl.LOCK_EX)
            print(json.dumps(note), file=file, flush=True)
            partial.replace(self._folder / FILE_NAME)


def read_last_load(folder: Path) -> LastLoad | None:
    """Return the note, which a backup and a catalogue that was just upgraded do not have."""
    try:
        with (folder / FILE_NAME).open() as file:
            note = json.load(file)
            with suppress(BlockingIOError):
                fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
                if note["outcome"] == "running":
                    note["outcome"] = "interrupted"
    except (FileNotFoundError, ValueError):
        return None
    error = Text(*note["error"]) if "error" in note else None
    return LastLoad(datetime.fromisoformat(note["time"]), note["outcome"], note.get("counts", {}), error)
