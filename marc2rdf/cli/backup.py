"""`marc2rdf backup`: copy a catalogue."""

from pathlib import Path

import click

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.console import log
from marc2rdf.cli.options import catalog_option, subcommand
from marc2rdf.i18n import Text


@subcommand(COMMANDS["backup"])
@click.argument("target", type=click.Path(path_type=Path, file_okay=False))
@catalog_option
def command(target: Path, catalog: Path) -> None:
    from marc2rdf.catalog import Catalog

    Catalog(catalog).backup(target)
    log.info(Text("The copy is in {path}.", "La copia está en {path}.").format(path=target))
