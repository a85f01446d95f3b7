"""`marc2rdf dump`: write the files that /dumps offers."""

from pathlib import Path

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.console import log
from marc2rdf.cli.options import catalog_option, jobs_option, subcommand


@subcommand(COMMANDS["dump"])
@catalog_option
@jobs_option
def command(catalog: Path, jobs: int) -> None:
    from marc2rdf.catalog import Catalog

    with Catalog(catalog).view() as view:
        view.write_dumps(jobs)
        dumps = view.dumps(with_tables=True)
    for dump in dumps:
        log.info("%s  %s", dump.sha256, dump.path)
