"""`marc2rdf rebuild`: make everything again from the stored records."""

import sys
from functools import partial
from pathlib import Path

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.changing import logged_progress, warn_of_withdrawn_dumps
from marc2rdf.cli.console import PUBLISHING, log, progress_bar
from marc2rdf.cli.options import base_option, catalog_option, jobs_option, store_option, subcommand
from marc2rdf.i18n import Text, number

_NOT_PUBLISHED = Text("Records that are not published: {count}.", "Registros que no se publican: {count}.")


@subcommand(COMMANDS["rebuild"])
@catalog_option
@base_option
@store_option
@jobs_option
def command(catalog: Path, base: str | None, store: str | None, jobs: int) -> None:
    from marc2rdf.catalog import Catalog

    with progress_bar() as bar, logged_progress(bar) as show:
        totals = Catalog(catalog).rebuild(base, jobs, partial(show, PUBLISHING), store=store)
    for problem in totals.problems:
        log.warning(problem)
    log.info(Text("Catalogue {path} was rebuilt.", "Se reconstruyó el catálogo {path}.").format(path=catalog))
    warn_of_withdrawn_dumps(catalog)
    if totals.problems:
        log.warning(_NOT_PUBLISHED.format(count=number(len(totals.problems))))
        sys.exit(1)
