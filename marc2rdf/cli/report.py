"""`marc2rdf report`: judge the records of a catalogue."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from marc2rdf.cli.options import catalog_option, subcommand
from marc2rdf.cli.reporting import report_options, write_report
from marc2rdf.language import Text
from marc2rdf.settings import Settings


@subcommand(Text("As validate, on the records of a catalogue.", "Como validate, sobre un catálogo."))
@catalog_option
@report_options
def command(catalog: Path, **flags: Any) -> None:
    from marc2rdf.catalog import Catalog
    from marc2rdf.reports.judging import Judging
    from marc2rdf.reports.tally import Entry

    def judge(task: Judging) -> Iterator[Entry]:
        for position, record in enumerate(Catalog(catalog).records(), 1):
            yield Entry(str(catalog), position, record.kind, record.id, task(record))

    settings = Settings.read(catalog)
    settings = replace(settings, shapes=tuple(str(catalog / name) for name in settings.shapes))
    sys.exit(write_report(judge, settings, flags))
