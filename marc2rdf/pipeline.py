"""Reads files in batches, runs a task on each record, and accounts for every record read."""

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import BinaryIO, Generic, Literal, TypeVar

from marc2rdf.errors import InputError, Marc2RdfError, RecordError
from marc2rdf.identity import identify
from marc2rdf.language import Text
from marc2rdf.readers import open_source
from marc2rdf.readers.isis_companions import without_indexes
from marc2rdf.readers.source import Deletion, Parser, Raw, ReadOptions, SetAside, UnreadableError
from marc2rdf.record import Kind, Record, Repair, SourceFormat
from marc2rdf.workers import BATCH_RECORDS, Workers
from marc2rdf.workers.pickling import pickled_as_arguments

Payload = TypeVar("Payload")
Summary = TypeVar("Summary")
Status = Literal["accepted", "rejected", "deleted", "set_aside"]
Input = str | Path | BinaryIO

_BATCH_BYTES = 1_000_000
_HOLDINGS = Text("holdings records", "registros de existencias")
_OTHER_FORMATS = {
    **dict.fromkeys("uvxy", _HOLDINGS),
    "w": Text("classification records", "registros de clasificación"),
    "q": Text("community information records", "registros de información de la comunidad"),
}
_IDENTICAL = Text("identical repeats of a record", "repeticiones idénticas de un registro")
_REPEATED_ID = Text(
    "Its id was already used by another record (record {position} of {file}). Give it another, or see "
    "--id-field and --id-prefix.",
    "Su identificador ya lo usa otro registro (el {position} de {file}). Asígnele otro, o vea --id-field e "
    "--id-prefix.",
)
_UNEXPECTED = Text(
    "It could not be processed ({error}). Please report this fault.",
    "No se pudo procesar ({error}). Por favor, informe de esta falla.",
)
_NOT_RECORDS = Text(
    "{file}: no record could be read. {cause}", "{file}: no se pudo leer ningún registro. {cause}"
)


@pickled_as_arguments
@dataclass(slots=True)
class Outcome(Generic[Payload]):
    """What became of one record. Only an accepted one has a payload; `id` is empty where it is unknown."""

    file: str
    position: int
    offset: int
    status: Status
    source_format: SourceFormat = "marc"
    kind: Kind = "bibliographic"
    id: str = ""
    agency: str = ""
    digest: str = ""
    payload: Payload | None = None
    reason: Text | None = None
    repairs: list[Repair] = field(default_factory=list)

    def reject(self, reason: Text) -> None:
        self.status, self.reason, self.payload = "rejected", reason, None


class Observer:
    """Told of progress, and of each outcome once the consumer has had its chance to reject it."""

    def opened(self, file: str, notices: tuple[Text, ...]) -> None:
        """A file was opened; the notices say what was detected."""

    def advanced(self, byte_count: int) -> None:
        """This many more bytes of input are done."""

    def finished(self, outcome: Outcome[Payload], raw: bytes) -> None:
        """The outcome is final."""


@dataclass(frozen=True)
class _Batch:
    file: str
    source_format: SourceFormat
    parse: Parser
    first_position: int
    # As plain tuples, which pickle in a fifth of the time.
    raws: list[tuple[int, bytes]]


@dataclass(frozen=True)
class _BatchWork(Generic[Payload]):
    """The part that runs in workers, wherever they are."""

    task: Callable[[Record], Payload]
    options: ReadOptions
    needs_digest: bool

    def __call__(self, batch: _Batch) -> list[Outcome[Payload]]:
        outcomes = []
        for position, raw in enumerate(map(Raw._make, batch.raws), batch.first_position):
            outcome: Outcome[Payload] = Outcome(
                batch.file, position, raw.offset, "accepted", batch.source_format
            )
            try:
                self._process(batch.parse(raw), outcome)
            except RecordError as error:
                outcome.reject(error.text)
                if isinstance(error, UnreadableError):
                    outcome.kind = error.kind
                if error.id and not outcome.id and not self.options.id_field:
                    outcome.id = self.options.id_prefix + error.id
            except (Marc2RdfError, OSError, MemoryError):
                raise
            except Exception as error:  # A fault of ours on one record must not cost the library the others.
                outcome.reject(_UNEXPECTED.format(error=repr(error)))
            outcomes.append(outcome)
        return outcomes

    def _process(self, parsed: Record | Deletion | SetAside, outcome: Outcome[Payload]) -> None:
        if isinstance(parsed, SetAside):
            outcome.status, outcome.reason = "set_aside", parsed.reason
        elif isinstance(parsed, Deletion):
            outcome.status, outcome.kind = "deleted", parsed.kind
            outcome.id = self.options.id_prefix + parsed.id if parsed.id else ""
        elif other_format := _OTHER_FORMATS.get(parsed.leader[6:7]):
            outcome.status, outcome.reason = "set_aside", other_format
        else:
            identify(parsed, self.options)
            outcome.kind, outcome.id = parsed.kind, parsed.id
            outcome.agency = "" if parsed.agency_was_filled else (parsed.control("003") or "").strip()
            if parsed.leader[5:6] in (("d", "s", "x") if parsed.kind == "authority" else ("d",)):
                outcome.status = "deleted"
                return
            outcome.repairs = parsed.repairs
            outcome.digest = parsed.digest() if self.needs_digest else ""
            outcome.payload = self.task(parsed)


def _summed_up(
    work: _BatchWork[Payload], summarize: Callable[[list[Outcome[Payload]]], Summary], batch: _Batch
) -> tuple[list[Outcome[Payload]], Summary]:
    summary = summarize(outcomes := work(batch))
    for outcome in outcomes:
        outcome.payload = None
    return outcomes, summary


@dataclass
class Reading:
    """Files to read, and how."""

    inputs: Iterable[Input]
    options: ReadOptions = field(default_factory=ReadOptions)
    workers: Workers = field(default_factory=Workers)
    observer: Observer = field(default_factory=Observer)

    def run(
        self, task: Callable[[Record], Payload], unique_in: Literal["file", "run"] | None = None
    ) -> Iterator[Outcome[Payload]]:
        """One outcome for each record, in order. The task gets the record as read, and must pickle.

        An id repeated within `unique_in` is rejected, or set aside if the record is identical. The consumer
        may `reject` an outcome before it asks for the next.
        """
        in_flight: list[tuple[_Batch, int]] = []
        work = _BatchWork(task, self.options, needs_digest=unique_in is not None)
        with closing(_SeenIds()) as seen:
            for outcomes in self.workers.map(work, self._batches(in_flight)):
                batch, byte_count = in_flight.pop(0)
                _refuse_if_unreadable(batch, outcomes)
                if batch.first_position == 1 and unique_in == "file":
                    seen.clear()
                for outcome, (_, data) in zip(outcomes, batch.raws, strict=True):
                    if unique_in:
                        seen.check(outcome)
                    yield outcome
                    self.observer.finished(outcome, data)
                self.observer.advanced(byte_count)

    def summaries(
        self, task: Callable[[Record], Payload], summarize: Callable[[list[Outcome[Payload]]], Summary]
    ) -> Iterator[Summary]:
        """One for each batch, in order. Workers make them, so the payloads need not travel."""
        in_flight: list[tuple[_Batch, int]] = []
        work = partial(_summed_up, _BatchWork(task, self.options, needs_digest=False), summarize)
        for outcomes, summary in self.workers.map(work, self._batches(in_flight)):
            batch, byte_count = in_flight.pop(0)
            _refuse_if_unreadable(batch, outcomes)
            for outcome, (_, data) in zip(outcomes, batch.raws, strict=True):
                self.observer.finished(outcome, data)
            self.observer.advanced(byte_count)
            yield summary

    def _batches(self, in_flight: list[tuple[_Batch, int]]) -> Iterator[_Batch]:
        for each in without_indexes(self.inputs):
            with open_source(each, self.options) as source:
                self.observer.opened(source.name, source.notices)
                position, counted = 1, 0
                while raws := _take_batch(source.raws):
                    batch = _Batch(source.name, source.source_format, source.parse, position, raws)
                    bytes_read = source.bytes_read()
                    in_flight.append((batch, bytes_read - counted))
                    position, counted = position + len(raws), bytes_read
                    yield batch


def _take_batch(raws: Iterator[Raw]) -> list[tuple[int, bytes]]:
    batch, size = [], 0
    for offset, data in raws:
        batch.append((offset, data))
        size += len(data)
        if len(batch) == BATCH_RECORDS or size >= _BATCH_BYTES:
            break
    return batch


def _refuse_if_unreadable(batch: _Batch, outcomes: list[Outcome[Payload]]) -> None:
    """A first batch that is full, with not one record to be told in it, is some other kind of file."""
    is_full_first = batch.first_position == 1 and len(outcomes) == BATCH_RECORDS
    if is_full_first and all(each.status == "rejected" and not each.id for each in outcomes):
        raise InputError(_NOT_RECORDS.format(file=batch.file, cause=outcomes[0].reason))


class _SeenIds:
    """The ids met so far, in a temporary database that spills to disk so that memory stays flat."""

    def __init__(self) -> None:
        self._db = sqlite3.connect("")
        self._db.execute(
            "CREATE TABLE seen (kind, id, digest, file, position, PRIMARY KEY (kind, id)) WITHOUT ROWID"
        )

    def check(self, outcome: Outcome[Payload]) -> None:
        key = (outcome.kind, outcome.id)
        if outcome.status != "accepted":
            return
        row = (*key, outcome.digest, outcome.file, outcome.position)
        if self._db.execute("INSERT OR IGNORE INTO seen VALUES (?, ?, ?, ?, ?)", row).rowcount:
            return
        query = "SELECT digest, file, position FROM seen WHERE kind = ? AND id = ?"
        digest, file, position = self._db.execute(query, key).fetchone()
        if digest == outcome.digest:
            outcome.status, outcome.reason, outcome.payload = "set_aside", _IDENTICAL, None
        else:
            outcome.reject(_REPEATED_ID.format(position=position, file=file))

    def clear(self) -> None:
        self._db.execute("DELETE FROM seen")

    def close(self) -> None:
        self._db.close()
