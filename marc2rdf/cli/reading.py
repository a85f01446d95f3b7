"""The flags of every command that reads records, and what it tells the user as it reads."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import click

from marc2rdf.cli.console import ShowProgress, progress_bar, say
from marc2rdf.cli.options import jobs_option, option, together
from marc2rdf.cli.output import open_output
from marc2rdf.identity import parse_id_field
from marc2rdf.language import Text, number
from marc2rdf.pipeline import Observer, Outcome, Reading
from marc2rdf.readers.formats import FORMAT_NAMES
from marc2rdf.readers.source import ReadOptions
from marc2rdf.settings import Settings
from marc2rdf.workers import Workers
from marc2rdf.workers.tuning import tune_process

_WARNINGS_SHOWN_PER_RULE = 3
_ABOUT_RECORD = Text("{file}, record {position}{id}: {message}", "{file}, registro {position}{id}: {message}")
_READING = Text("Reading records", "Leyendo registros")
_ABOUT_FIELD = Text("field {tag}. {message}", "campo {tag}. {message}")
_REJECTED = Text("rejected (byte {offset}). {reason}", "rechazado (byte {offset}). {reason}")
_MORE_WARNINGS = Text("{rule}: {count} warnings in all.", "{rule}: {count} advertencias en total.")
_UNUSED = Text("Source fields that no rule used: {tags}.", "Campos de origen que ninguna regla usó: {tags}.")
_SET_ASIDE = Text("Set aside: {count} {reason}.", "Apartados: {count} {reason}.")
_TOTALS = Text(
    "Read {read}: {accepted} accepted, {rejected} rejected, {deleted} deletions, {set_aside} set aside.",
    "Leídos: {read}. Aceptados: {accepted}; rechazados: {rejected}; bajas: {deleted}; "
    "apartados: {set_aside}.",
)

reading_options = together(
    click.argument("files", nargs=-1, required=True, metavar="FILE..."),
    option(
        "--from",
        "input_format",
        type=click.Choice(FORMAT_NAMES),
        help=Text("The input format. Default: detected.", "El formato de entrada. Por omisión, se detecta."),
    ),
    option(
        "--encoding",
        metavar="NAME",
        help=Text("The input encoding. Default: detected.", "La codificación. Por omisión, se detecta."),
    ),
    option(
        "--id-field",
        metavar="TAG",
        help=Text("Read ids here, such as 999c.", "Toma de aquí el identificador, por ejemplo 999c."),
    ),
    option(
        "--id-prefix",
        metavar="TEXT",
        help=Text("Put this before ids and local links.", "Se antepone a identificadores y enlaces locales."),
    ),
    option("--agency", metavar="CODE", help=Text("Fill a missing 003.", "Completa el 003 cuando falta.")),
    option(
        "--cepal-table",
        metavar="FILE",
        help=Text("Your own CEPAL crosswalk rows.", "Filas propias para la conversión de CEPAL."),
    ),
    option(
        "--rejects",
        type=click.Path(path_type=Path, dir_okay=False),
        metavar="FILE",
        help=Text("Keep rejected records here, byte for byte.", "Guarda aquí los rechazados, byte por byte."),
    ),
    jobs_option,
    option(
        "--scheduler",
        metavar="ADDRESS",
        help=Text("Run the batches on this Dask cluster.", "Ejecuta los lotes en este clúster de Dask."),
    ),
)


class Run(Observer):
    """Counts the records of one command, and reports each rejection and the first warnings of each kind."""

    reading: Reading

    def __init__(self, rejects: IO[bytes] | None, show: ShowProgress, total_bytes: int | None) -> None:
        self._rejects, self.show = rejects, show
        self._bytes_done, self._total_bytes = 0, total_bytes
        self.counts: Counter[str] = Counter()
        self._set_aside: Counter[Text | None] = Counter()
        self._warnings: Counter[str] = Counter()
        self._unused: Counter[str] = Counter()

    @property
    def rejected(self) -> int:
        return self.counts["rejected"]

    def opened(self, file: str, notices: tuple[Text, ...]) -> None:
        for notice in notices:
            say(Text("{file}: {notice}", "{file}: {notice}").format(file=file, notice=notice))

    def advanced(self, byte_count: int) -> None:
        self._bytes_done += byte_count
        self.show(_READING, self._bytes_done, self._total_bytes)

    def finished(self, outcome: Outcome[Any], raw: bytes) -> None:
        self.counts[outcome.status] += 1
        if outcome.status == "rejected":
            _say_of(outcome, _REJECTED.format(offset=outcome.offset, reason=outcome.reason))
            if self._rejects:
                self._rejects.write(raw)
        elif outcome.status == "set_aside":
            self._set_aside[outcome.reason] += 1
        for repair in outcome.repairs:
            if repair.rule == "source/unused":
                self._unused[repair.tag] += 1
                continue
            self._warnings[repair.rule] += 1
            if self._warnings[repair.rule] <= _WARNINGS_SHOWN_PER_RULE:
                is_about_field = repair.tag not in ("", "LDR") and repair.rule != "id/generated"
                about_field = _ABOUT_FIELD.format(tag=repair.tag, message=repair.text)
                _say_of(outcome, about_field if is_about_field else repair.text)

    def say_totals(self) -> None:
        for rule, count in self._warnings.most_common():
            if count > _WARNINGS_SHOWN_PER_RULE:
                say(_MORE_WARNINGS.format(rule=rule, count=number(count)))
        if self._unused:
            say(_UNUSED.format(tags=listed(self._unused)))
        for reason, count in self._set_aside.items():
            say(_SET_ASIDE.format(count=number(count), reason=reason))
        counts = {
            name: number(self.counts[name]) for name in ("accepted", "rejected", "deleted", "set_aside")
        }
        say(_TOTALS.format(read=number(self.counts.total()), **counts))


def listed(counts: Counter[str]) -> str:
    return ", ".join(f"{name} ({count})" for name, count in counts.most_common())


@contextmanager
def reading(settings: Settings, folder: Path, **flags: Any) -> Iterator[Run]:
    """A Reading made from the flags of `reading_options`, which override the settings in `folder`."""
    given = {name: flags[name] for name in ("encoding", "id_field", "id_prefix", "agency", "cepal_table")}
    options = ReadOptions.of(settings, folder, format=flags["input_format"], **given)
    if options.id_field:
        parse_id_field(options.id_field)
    tune_process()
    with ExitStack() as stack:
        rejects = stack.enter_context(open_output(flags["rejects"])) if flags["rejects"] else None
        run = Run(rejects, stack.enter_context(progress_bar()), _total_bytes(flags["files"]))
        run.reading = Reading(flags["files"], options, Workers(flags["jobs"], flags["scheduler"] or ""), run)
        yield run
    run.say_totals()


def _total_bytes(files: tuple[str, ...]) -> int | None:
    paths = [Path(file) for file in files]
    return sum(path.stat().st_size for path in paths) if all(path.is_file() for path in paths) else None


def _say_of(outcome: Outcome[Any], message: Text) -> None:
    identifier = f" ({outcome.id})" if outcome.id else ""
    say(_ABOUT_RECORD.format(file=outcome.file, position=outcome.position, id=identifier, message=message))
