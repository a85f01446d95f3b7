"""`marc2rdf validate`: judge the records of files."""

import sys
from collections.abc import Iterator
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
    from marc2rdf.reports.tally import Entry, unreadable

    def judge(task: Judging) -> Iterator[Entry]:
        with reading(Settings(), Path(), **flags) as run:
            for each in run.reading.run(task):
                if judged := unreadable(each.reason) if each.status == "rejected" else each.payload:
                    yield Entry(each.file, each.position, each.kind, each.id, judged)

    sys.exit(write_report(judge, Settings(base=base or DEFAULT_BASE), flags))
