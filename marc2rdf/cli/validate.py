"""`marc2rdf validate`: judge the records of files."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from marc2rdf.cli.options import base_option, subcommand
from marc2rdf.cli.reading import reading, reading_options
from marc2rdf.cli.reporting import report_options, write_report
from marc2rdf.iris import DEFAULT_BASE
from marc2rdf.language import Text
from marc2rdf.settings import Settings


@subcommand(
    Text(
        "Judge records against the full or minimal level of the Argentine national library.",
        "Evalúa registros según el nivel completo o mínimo de la Biblioteca Nacional argentina.",
    )
)
@report_options
@base_option
@reading_options
def command(base: str | None, **flags: Any) -> None:
    from marc2rdf.reports.judging import Judging
    from marc2rdf.reports.tally import Entry, Tally, entries, totals_of

    def judge(task: Judging) -> Iterator[Entry]:
        with reading(Settings(), Path(), **flags) as run:
            yield from entries(run.reading.run(task))

    def add_up(task: Judging) -> Iterator[Tally]:
        with reading(Settings(), Path(), **flags) as run:
            yield from run.reading.summaries(task, partial(totals_of, task.level))

    sys.exit(write_report(judge, Settings(base=base or DEFAULT_BASE), flags, add_up))
