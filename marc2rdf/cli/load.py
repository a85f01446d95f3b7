"""`marc2rdf load`: make or update a catalogue."""

import sys
from functools import partial
from pathlib import Path
from typing import Any

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.console import PUBLISHING, log
from marc2rdf.cli.options import base_option, catalog_option, option, subcommand
from marc2rdf.cli.reading import reading, reading_options
from marc2rdf.i18n import Text, number

_TOTALS = Text(
    "Catalogue {path}: {new} new, {changed} changed, {unchanged} unchanged, {deleted} deleted.",
    "Catálogo {path}. Nuevos: {new}; modificados: {changed}; sin cambios: {unchanged}; "
    "eliminados: {deleted}.",
)


@subcommand(COMMANDS["load"])
@catalog_option
@base_option
@option(
    "--replace",
    is_flag=True,
    help=Text(
        "The files are a full export: delete what they lack.",
        "Es una exportación completa: elimina lo que falte.",
    ),
)
@option(
    "--force",
    is_flag=True,
    help=Text(
        "Let --replace delete more than a tenth.", "Permite que --replace elimine más de la décima parte."
    ),
)
@reading_options
def command(catalog: Path, base: str | None, replace: bool, force: bool, **flags: Any) -> None:
    from marc2rdf.catalog import Catalog

    target = Catalog(catalog)
    with reading(target.settings(), catalog, **flags) as run:
        progress = partial(run.show, PUBLISHING)
        totals = target.load(run.reading, base=base, replace=replace, force=force, progress=progress)
    for problem in totals.problems:
        log.warning(problem)
    counts = {name: number(getattr(totals, name)) for name in ("new", "changed", "unchanged", "deleted")}
    log.info(_TOTALS.format(path=catalog, **counts))
    sys.exit(1 if run.rejected or totals.problems else 0)
