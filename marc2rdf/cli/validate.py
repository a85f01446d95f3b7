"""`marc2rdf validate`: judge the records of files."""

import sys
from collections.abc import Generator
from pathlib import Path
from typing import Any

from marc2rdf.cli.options import base_option, settings_option, subcommand
from marc2rdf.cli.reading import borrowed_settings, reading, reading_options
from marc2rdf.cli.reporting import report_options, write_report
from marc2rdf.conformance.reports.judging import Judging
from marc2rdf.conformance.reports.tally import JudgedRecord, judged_records
from marc2rdf.i18n import Text
from marc2rdf.marc.privacy import Privacy


@subcommand(
    Text(
        "Judge records against the full or minimal level of the Argentine national library.",
        "Evalúa registros según el nivel completo o mínimo de la Biblioteca Nacional argentina.",
    )
)
@report_options
@base_option
@settings_option
@reading_options
def command(base: str | None, catalog: Path | None, **flags: Any) -> None:
    settings, folder = borrowed_settings(catalog, base), catalog or Path()

    def judge(task: Judging, privacy: Privacy | None) -> Generator[JudgedRecord, None, None]:
        with reading(settings, folder, **flags) as run:
            yield from judged_records(run.reading.run(task, privacy))

    sys.exit(write_report(judge, settings, folder, flags))
