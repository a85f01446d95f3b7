"""`marc2rdf delete`: take records out of a catalogue."""

import sys
from pathlib import Path

import click

from marc2rdf.cli import COMMANDS
from marc2rdf.cli.changing import warn_of_withdrawn_dumps
from marc2rdf.cli.console import log
from marc2rdf.cli.options import catalog_option, option, subcommand
from marc2rdf.i18n import Text


@subcommand(COMMANDS["delete"])
@click.argument("ids", nargs=-1, required=True, metavar="ID...")
@catalog_option
@option("--authority", is_flag=True, help=Text("The ids are of authorities.", "Son registros de autoridad."))
def command(ids: tuple[str, ...], catalog: Path, authority: bool) -> None:
    from marc2rdf.catalog import Catalog

    unknown = Catalog(catalog).delete(*ids, authority=authority)
    for identifier in unknown:
        log.warning(Text("There is no record {id}.", "No existe el registro {id}.").format(id=identifier))
    log.info(Text("{count} deleted.", "Eliminados: {count}.").format(count=len(ids) - len(unknown)))
    warn_of_withdrawn_dumps(catalog)
    sys.exit(1 if unknown else 0)
